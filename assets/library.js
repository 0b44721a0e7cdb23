// The browser's side of the team's library. Without a library, nothing here takes effect.
(function (srgm) {
  const typedName = () => document.getElementById("library-name").value;
  // The files that update an analysis as soon as it has opened: { id, files }.
  let waiting = null;
  // The state that was last sent to be saved. The user may go on working before the answer comes.
  let sent = null;

  function ask(request) {
    const { origin, dataset, wholeFile } = srgm.analysis();
    waiting = null;
    srgm.actions.send({ store: "library-request", origin, wholeFile, name: dataset?.name ?? "", ...request });
  }

  srgm.hasLibrary = () => Boolean(document.querySelector(".library-start"));

  Object.assign(srgm.actions, {
    library(request) {
      srgm.set("share", { opened: false });
      if (!wantsNewTab(window.event)) ask(request);
    },
    saveToTeam(choice) {
      sent = { ...srgm.state };
      srgm.actions.send({ store: "library-save", ...srgm.analysis(), ...choice, name: typedName(), site: window.location.origin });
    },
    rename: ({ id }) => srgm.actions.send({ store: "library-rename", id, name: typedName() }),
    chooseUpdate({ id }) {
      document.getElementById("library-chooser")?.remove();
      const chooser = Object.assign(document.createElement("input"), { id: "library-chooser", type: "file", multiple: true, hidden: true });
      chooser.onchange = () => update([...chooser.files], id);
      document.body.appendChild(chooser).click();
    },
    copyAddress: ({ path }) => srgm.copy(window.location.origin + path, "address"),
  });

  /** Open the analysis that a short address led to, or finish what the server has just done. */
  srgm.followLibrary = function (_hash, done) {
    const [, id, number] = window.location.hash.match(/^#team=(\w+)(?:\/(\d+))?$/) ?? [];
    if (id) {
      srgm.dropHash();
      srgm.start().then(() => ask({ what: "open", id, number: Number(number ?? 0) }));
    } else if (window.dash_clientside.callback_context.triggered_id === "library-done" && done) {
      if (done.origin) markSaved(done.origin);
      if (done.renamed) takeName(done.renamed);
    }
  };

  function markSaved(origin) {
    const { entry, settings, dataset } = srgm.state;
    if (entry !== sent?.entry) return;
    srgm.saved(origin);
    if (settings !== sent.settings || dataset !== sent.dataset) srgm.update({}, { edit: true });
  }

  function takeName({ id, name }) {
    const { dataset, origin } = srgm.state;
    if (origin?.id === id) srgm.update({ dataset: { ...dataset, name }, origin: { id, name, number: origin.number } }, { stay: true });
  }

  /** Update the team's analysis `id` with a newer export, or without an id the open one, if the export continues it. */
  async function update(chosen, id) {
    const files = await srgm.packedFiles(chosen);
    if (!files) return;
    if (!id) return send(files, { ifRelated: true });
    ask({ what: "open", id });
    waiting = { id, files };
  }

  const send = (files, more) => srgm.actions.send({ store: "upload", files, update: { ...srgm.analysis(), ...more } });

  document.addEventListener("srgm-opened", () => {
    if (waiting && waiting.id === srgm.state.origin?.id) send(waiting.files);
    waiting = null;
  });
  document.addEventListener("srgm-updated", ({ detail }) => srgm.state.origin && srgm.hasLibrary() && ask({ what: "form", news: detail }));

  const rowAt = (event) => event.target.closest?.("[data-updates]");
  const showsTeamAnalysis = () => srgm.state.origin && srgm.hasLibrary() && document.body.classList.contains("has-data");

  function markTarget(row) {
    document.querySelectorAll(".drop-target").forEach((each) => each !== row && each.classList.remove("drop-target"));
    row?.classList.add("drop-target");
  }

  document.addEventListener("dragover", (event) => markTarget(event.dataTransfer.types.includes("Files") ? rowAt(event) : null));
  document.addEventListener("dragleave", (event) => event.relatedTarget || markTarget(null));
  // This comes before the listener that opens any dropped file.
  document.addEventListener(
    "drop",
    (event) => {
      markTarget(null);
      if (!event.dataTransfer.files.length || !(rowAt(event) || showsTeamAnalysis())) return;
      event.preventDefault();
      event.stopPropagation();
      update([...event.dataTransfer.files], rowAt(event)?.dataset.updates);
    },
    { capture: true },
  );

  window.addEventListener("popstate", () => srgm.hasLibrary() && srgm.set("library-dialog", { opened: false }));

  const wantsNewTab = (event) => event?.target.closest("a") && (event.ctrlKey || event.metaKey || event.shiftKey);

  document.addEventListener("click", (event) => {
    if (event.target.closest("a.library-name") && !wantsNewTab(event)) event.preventDefault();
  });
})(window.srgm);
