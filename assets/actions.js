// What a click on an element with `data-action` does. One listener serves them all, which keeps redraws cheap.
(function (srgm) {
  const actions = (srgm.actions = {
    request(wanted) {
      const analysis = srgm.analysis();
      const source = ["file", "link", "contents"].includes(wanted.what) ? analysis.source : null;
      if (wanted.what === "file") srgm.saved();
      srgm.set("request", { data: { ...wanted, ...analysis, source, path: window.location.pathname, at: Date.now() } });
    },
    lift({ settings }) {
      srgm.change(settings, { redraw: true });
      keepFocus();
    },
    take({ label, settings, path }) {
      srgm.overwrite(label, settings);
      if (path) srgm.go(path);
      keepFocus();
    },
    send: ({ store, ...data }) => srgm.set(store, { data: { ...data, at: Date.now() } }),
    clear: ({ store }) => srgm.set(store, { data: null }),
    sample: ({ name }) => actions.send({ store: "sample-request", name }),
    choose: ({ name, value }) => srgm.set({ role: "value", name, as: "is" }, { value }),
    reset: ({ names }) => srgm.overwrite("The settings were reset", Object.fromEntries(names.map((name) => [name, null]))),
    addRow: ({ name }) => srgm.change({ [name]: [...srgm.rows(name), {}] }, { redraw: true }),
    removeRow: ({ name, row }) => srgm.overwrite("A row was removed", { [name]: srgm.rows(name).toSpliced(row, 1) }),
    unfold({ name }) {
      const open = srgm.state.unfolded;
      srgm.update({ unfolded: open.includes(name) ? open.filter((other) => other !== name) : [...open, name] });
    },
    toggleSettings() {
      const toggle = document.querySelector(".settings-toggle");
      toggle.ariaExpanded = toggle.ariaExpanded !== "true";
    },
    editTitle() {
      srgm.set("title-box", { value: srgm.state.dataset.name });
      srgm.set("title-dialog", { opened: true });
    },
    retitle() {
      srgm.retitle(document.getElementById("title-box").value.toWellFormed().trim().replace(/\s+/g, " "));
      srgm.set("title-dialog", { opened: false });
    },
    saveChanges() {
      if (srgm.unsavedWhere(srgm.state) === "team") return actions.library({ what: "form" });
      srgm.showStart(false);
      // The menu would take this click for one outside it, and close again.
      setTimeout(() => document.querySelector(".button.share[aria-expanded=false]")?.click());
    },
    scrollTo: ({ id }) => document.getElementById(id)?.scrollIntoView({ block: "start" }),
    skip: () => document.getElementById("results").focus(),
  });

  /** A button that has done its work goes, and would leave the keyboard at the top of the page. */
  function keepFocus() {
    if (document.activeElement.matches("button")) document.getElementById("results").focus({ preventScroll: true });
  }

  // Menus close, and so remove their items, before a click has bubbled up.
  document.addEventListener(
    "click",
    (event) => {
      const element = event.target.closest("[data-action]");
      if (element) actions[element.dataset.action](JSON.parse(element.dataset.arguments ?? "{}"));
    },
    { capture: true },
  );

  // Enter in a box presses the button that the box names.
  document.addEventListener("keydown", (event) => {
    const button = event.target.dataset?.enter;
    if (!button || event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    document.getElementById(button).click();
  });

  /** Have the server say what would be saved, while the ways to save are shown. */
  srgm.describeShare = function (opened) {
    if (!opened) return;
    srgm.set("share-contents", { children: "Working out what goes in…" });
    actions.request({ what: "contents" });
  };

  srgm.copyLink = function ({ fragment }) {
    const link = `${window.location.origin}${window.location.pathname}#analysis=${fragment}`;
    srgm.saved();
    srgm.copy(link, "link", "The link holds your data and settings, so share it as carefully as the file.");
  };

  srgm.copy = async function (text, what, remark = "") {
    try {
      await navigator.clipboard.writeText(text);
      srgm.toast(`${what[0].toUpperCase()}${what.slice(1)} copied`, remark || text);
    } catch {
      // Browsers keep the clipboard from pages that are served without TLS.
      window.prompt(`Copy this ${what}. ${remark}`, text);
    }
  };
})(window.srgm);
