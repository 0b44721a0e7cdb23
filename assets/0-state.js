// The analysis lives here, and in this browser's storage. Dash loads assets in the order of their names, so this file
// comes early. pages/shared/state.py describes the parts that go to the server. Of the others, `origin` says where else
// the analysis is kept, and `entry` is its place among the recent analyses: { id, stamp, edited, saved, ahead }. It is
// `ahead` while it has changes that its origin lacks, even if they were saved to a file.
window.dash_clientside = window.dash_clientside || {};
window.srgm = window.dash_clientside.srgm = {
  state: { dataset: null, source: null, settings: {}, unfolded: [], origin: null, entry: null },
};

(function (srgm) {
  const CORRECTIONS = ["cells", "append", "skip_rows"];
  const UNSAVED = { team: "Not saved to the team", anywhere: "Unsaved changes" };
  let restored;
  let shownRule = null;

  srgm.set = (id, props) => window.dash_clientside.set_props(id, props);
  srgm.newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

  /**
   * Change parts of the state. With `redraw`, the controls are drawn anew. An `edit` is the user's own work.
   * New data is shown, unless the page is to `stay` where it is.
   */
  srgm.update = function (changes, { redraw = false, edit = false, stay = false } = {}) {
    const { entry, origin } = Object.assign(srgm.state, changes);
    if (edit && entry) Object.assign(entry, { edited: true, saved: false, ahead: Boolean(origin) });
    document.querySelector(".unsaved").textContent = UNSAVED[srgm.unsavedWhere(srgm.state)] ?? "";
    if ("dataset" in changes && !stay) srgm.showStart(false);
    const { dataset, source } = changes;
    if ("dataset" in changes) srgm.set("dataset", { data: dataset });
    if ("source" in changes) srgm.set("source", { data: source && { ...source, content: srgm.standIn(source.content) } });
    // The reading's table of groups shows the setting that says which reports are closed.
    const rule = srgm.state.settings["closed-if"] ?? null;
    if (JSON.stringify(rule) !== JSON.stringify(shownRule)) srgm.set("closing-rule", { data: (shownRule = rule) });
    if (redraw) srgm.renewControls();
    srgm.redraw();
    srgm.store(changes);
  };

  /** Put a whole other state in place of this one, with a way back. */
  srgm.replace = function (state, { title = `Opened ${state.dataset.name}`, text, edit = false } = {}) {
    const before = { ...srgm.state };
    srgm.update({ unfolded: [], origin: null, ...state }, { redraw: true, edit });
    srgm.set("whole-file", { checked: false });
    // What the team has, with no changes, is never lost.
    const isKept = before.origin && !srgm.unsavedWhere(before);
    if (!before.dataset || (isKept && state.origin)) return;
    text ??= before.origin ? `The team's “${before.origin.name}” has not changed.` : `It took the place of ${before.dataset.name}.`;
    const back = () => srgm.replace(before, { title: `Back at ${before.dataset.name}`, text: "" });
    srgm.offerUndo(title, text, back, { lasting: srgm.isUnsaved(before) });
  };

  srgm.isUnsaved = ({ entry }) => Boolean(entry?.edited && !entry.saved);

  /** Where changes are still to be saved: "team", "anywhere", or "" if there are none. */
  srgm.unsavedWhere = function (state) {
    const isAhead = state.origin && (state.entry?.ahead ?? srgm.isUnsaved(state));
    return isAhead && srgm.hasLibrary() ? "team" : srgm.isUnsaved(state) ? "anywhere" : "";
  };

  /** Give the analysis a title. The team's name for it changes when it is next saved there. */
  srgm.retitle = function (name) {
    const { dataset, origin } = srgm.state;
    if (name && name !== dataset.name) srgm.update({ dataset: { ...dataset, name }, origin: origin && { ...origin, title: name } }, { edit: true });
  };

  /** New data, from a file, a sample, a saved analysis or a link. `home` is the view that suits its kind. */
  srgm.arrive = function ({ dataset, source, keep, settings, sameTest, origin, path, news, home }) {
    const before = { ...srgm.state };
    if (source?.ending) {
      // A new reading of the file in use comes without the file. Another may have taken its place meanwhile.
      if (!before.source?.content.endsWith(source.ending)) return;
      source = { name: source.name, content: before.source.content, reading: source.reading };
    }
    // A plan is for the data that comes after it. A saved analysis, which keeps nothing, has settings of its own.
    const followsPlan = before.dataset?.isPlan && keep.length > 0;
    const kept = Object.entries(before.settings).filter(([name]) => followsPlan || keep.includes(name));
    const set = Object.entries({ ...Object.fromEntries(kept), ...settings }).filter(([, value]) => value !== null);
    const arrived = { dataset, source, settings: Object.fromEntries(set) };
    if (!sameTest || !before.dataset) {
      if (path) srgm.leaveStartFor(path);
      else if (home && srgm.isAtAStartingView() && !srgm.isAt(home)) srgm.leaveStartFor(home);
      srgm.replace({ ...arrived, origin, entry: { id: srgm.newId() } });
      return void document.dispatchEvent(new CustomEvent("srgm-opened"));
    }
    if (news || source.content !== before.source?.content) {
      const said = { title: `Updated with ${source.name}`, text: "The reading and the settings are kept.", edit: true };
      srgm.replace({ ...before, ...arrived, entry: { id: srgm.newId() } }, said);
      return void document.dispatchEvent(new CustomEvent("srgm-updated", { detail: news }));
    }
    srgm.update({ ...arrived, dataset: { ...dataset, name: before.dataset.name } }, { redraw: true, edit: true });
    if (CORRECTIONS.some((name) => name in before.source.reading && !(name in source.reading))) {
      const back = () => srgm.update(before, { redraw: true, edit: true });
      srgm.offerUndo("Your corrections were dropped", "The file is read without them.", back);
    }
  };

  /** What `saved_from` in pages/shared/state.py needs. */
  srgm.analysis = function () {
    const { dataset, settings, source, origin } = srgm.state;
    return { dataset, settings, source, origin, wholeFile: Boolean(window.dash_component_api.getLayout("whole-file").props.checked) };
  };

  /** The analysis has been saved: to a file or a link, or at `origin`, such as a version in the team's library. */
  srgm.saved = function (origin) {
    const entry = Object.assign(srgm.state.entry, { saved: true }, origin && { ahead: false });
    srgm.update({ entry, ...(origin && { origin, dataset: { ...srgm.state.dataset, name: origin.name } }) }, { stay: true });
  };

  /** Take a link to an analysis out of the address, where it would undo later changes at the next reload. */
  srgm.dropHash = function () {
    window.history.replaceState(window.history.state, "", window.location.pathname);
    srgm.set("url", { hash: "" });
  };

  /** Restore this tab's analysis, then open the one in the address, if there is one. */
  srgm.start = async function () {
    await (restored ??= srgm.restore());
    document.body.classList.add("started");
    const link = window.location.hash.match(/^#analysis=(.*)/);
    if (!link) return;
    srgm.dropHash();
    srgm.set("link-opened", { data: { fragment: link[1], at: Date.now() } });
  };
})(window.srgm);
