// Passing messages, and the one that offers a way back.
(function (srgm) {
  const SHOWN_MS = 7000;
  const UNDO_MS = 15000;
  let offered = null;

  function show(toast) {
    const id = `toast-${srgm.newId()}`;
    srgm.set("toasts", { sendNotifications: [{ action: "show", id, closeButtonProps: { "aria-label": "Close" }, ...toast }] });
    return id;
  }

  function withdraw() {
    if (offered) srgm.set("toasts", { hideNotifications: [offered.id] });
    offered = null;
  }

  srgm.toast = (title, message, color = "blue") => show({ title, message, color, autoClose: color === "blue" && SHOWN_MS });

  /** One offer stands at a time. A `lasting` one stays until it is closed. */
  srgm.offerUndo = function (title, text, undo, { lasting = false } = {}) {
    const html = (type, props) => ({ namespace: "dash_html_components", type, props });
    const button = html("Button", { children: "Undo", className: "button undo", "data-action": "undo" });
    const message = html("Div", { children: [html("Span", { children: text }), button], className: "undoable" });
    withdraw();
    offered = { id: show({ title, message, color: "gray", autoClose: !lasting && UNDO_MS }), undo };
  };

  srgm.actions.undo = function () {
    const undo = offered?.undo;
    withdraw();
    undo?.();
  };
})(window.srgm);
