// What a click on an element with `data-action` does. One listener serves them all, which keeps redraws cheap.
(function (srgm) {
  const actions = (srgm.actions = {
    request(wanted) {
      const analysis = srgm.analysis();
      const source = ["file", "link"].includes(wanted.what) ? analysis.source : null;
      srgm.set("request", { data: { ...wanted, ...analysis, source, path: window.location.pathname, at: Date.now() } });
    },
    take({ settings, path }) {
      srgm.change(settings, { redraw: true });
      if (path) srgm.go(path);
    },
    send: ({ store, ...data }) => srgm.set(store, { data: { ...data, at: Date.now() } }),
    clear: ({ store }) => srgm.set(store, { data: null }),
    sample: ({ name }) => actions.send({ store: "sample-request", name }),
    choose: ({ name, value }) => srgm.set({ role: "value", name, as: "is" }, { value }),
    reset: ({ names }) => srgm.change(Object.fromEntries(names.map((name) => [name, null])), { redraw: true }),
    addRow: ({ name }) => srgm.change({ [name]: [...srgm.rows(name), {}] }, { redraw: true }),
    removeRow: ({ name, row }) => srgm.change({ [name]: srgm.rows(name).toSpliced(row, 1) }, { redraw: true }),
    unfold({ name }) {
      const open = srgm.state.unfolded;
      srgm.update({ unfolded: open.includes(name) ? open.filter((other) => other !== name) : [...open, name] });
    },
    skip: () => document.getElementById("results").focus(),
  });

  // Menus close, and so remove their items, before a click has bubbled up.
  document.addEventListener(
    "click",
    (event) => {
      const element = event.target.closest("[data-action]");
      if (element) actions[element.dataset.action](JSON.parse(element.dataset.arguments ?? "{}"));
    },
    { capture: true },
  );

  function takeRowsOffer(event) {
    const row = event.target.closest(".ag-row.offering");
    if (!row || (event.type === "click" && !window.getSelection().isCollapsed)) return;
    const grid = window.dash_ag_grid.getApi(row.closest("[id^=grid-]").id);
    actions.take(grid.getDisplayedRowAtIndex(Number(row.getAttribute("row-index"))).data.offer);
  }
  document.addEventListener("click", takeRowsOffer);
  document.addEventListener("keydown", (event) => event.key === "Enter" && takeRowsOffer(event), { capture: true });

  srgm.toast = function (title, message, color = "blue") {
    const shown = { action: "show", id: `toast${Date.now()}`, title, message, color, autoClose: color === "blue" && 7000 };
    srgm.set("toasts", { sendNotifications: [{ ...shown, closeButtonProps: { "aria-label": "Close" } }] });
  };

  srgm.copyLink = async function ({ fragment }) {
    const link = `${window.location.origin}${window.location.pathname}#analysis=${fragment}`;
    try {
      await navigator.clipboard.writeText(link);
      srgm.toast("Link copied", "The link holds your data and settings, so share it as carefully as the file.");
    } catch {
      // Browsers keep the clipboard from pages that are served without TLS.
      window.prompt("Copy this link. It holds your data and settings.", link);
    }
  };
})(window.srgm);
