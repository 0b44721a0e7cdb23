// The analysis lives here, and in this browser's storage. Dash loads assets in the order of their names, so this file
// comes early. pages/shared/state.py describes the parts that go to the server. Of the others, `origin` says where else
// the analysis is kept, and `entry` is its place among the recent analyses: { id, stamp, edited, saved }.
window.dash_clientside = window.dash_clientside || {};
window.srgm = window.dash_clientside.srgm = {
  state: { dataset: null, source: null, settings: {}, unfolded: [], origin: null, entry: null },
};

(function (srgm) {
  const CORRECTIONS = ["cells", "append", "skip_rows"];
  let restored;

  srgm.set = (id, props) => window.dash_clientside.set_props(id, props);
  srgm.newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

  /** Change parts of the state. With `redraw`, the controls are drawn anew. An `edit` is the user's own work. */
  srgm.update = function (changes, { redraw = false, edit = false } = {}) {
    Object.assign(srgm.state, changes);
    if (edit && srgm.state.entry) Object.assign(srgm.state.entry, { edited: true, saved: false });
    if ("dataset" in changes) srgm.showStart(false);
    const { dataset, source } = changes;
    if ("dataset" in changes) srgm.set("dataset", { data: dataset });
    if ("source" in changes) srgm.set("source", { data: source && { ...source, content: srgm.standIn(source.content) } });
    if (redraw) srgm.renewControls();
    srgm.redraw();
    srgm.store(changes);
  };

  /** Put a whole other state in place of this one, with a way back. */
  srgm.replace = function (state, { title = `Opened ${state.dataset.name}`, edit = false } = {}) {
    const before = { ...srgm.state };
    srgm.update({ unfolded: [], origin: null, ...state }, { redraw: true, edit });
    srgm.set("whole-file", { checked: false });
    if (!before.dataset) return;
    const back = () => srgm.replace(before, { title: `Back at ${before.dataset.name}` });
    srgm.offerUndo(title, `It took the place of ${before.dataset.name}.`, back, { lasting: srgm.isUnsaved(before) });
  };

  srgm.isUnsaved = ({ entry }) => Boolean(entry?.edited && !entry.saved);

  /** New data, from a file, a sample, a saved analysis or a link. */
  srgm.arrive = function ({ dataset, source, keep, settings, sameTest, origin }) {
    const before = { ...srgm.state };
    if (source?.ending) {
      // A new reading of the file in use comes without the file. Another may have taken its place meanwhile.
      if (!before.source?.content.endsWith(source.ending)) return;
      source = { name: source.name, content: before.source.content, reading: source.reading };
    }
    const kept = Object.entries(before.settings).filter(([name]) => keep.includes(name));
    const set = Object.entries({ ...Object.fromEntries(kept), ...settings }).filter(([, value]) => value !== null);
    const arrived = { dataset, source, settings: Object.fromEntries(set) };
    if (!sameTest || !before.dataset) return srgm.replace({ ...arrived, origin, entry: { id: srgm.newId() } });
    if (source.content !== before.source?.content) {
      return srgm.replace({ ...before, ...arrived, entry: { id: srgm.newId() } }, { title: `Updated with ${dataset.name}`, edit: true });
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
  srgm.saved = function (origin = srgm.state.origin) {
    srgm.update({ origin, entry: Object.assign(srgm.state.entry, { saved: true }) });
  };

  /** Restore this tab's analysis, then open the one in the address, if there is one. */
  srgm.start = async function () {
    await (restored ??= srgm.restore());
    document.body.classList.add("started");
    const link = window.location.hash.match(/^#analysis=(.*)/);
    if (!link) return;
    // Left in the address, the link would undo later changes at the next reload.
    window.history.replaceState(null, "", window.location.pathname);
    srgm.set("url", { hash: "" });
    srgm.set("link-opened", { data: { fragment: link[1], at: Date.now() } });
  };
})(window.srgm);
