// The analysis lives here and in this browser tab's own storage, never on the server.
// Dash loads assets in the order of their names, so this file comes first.
window.dash_clientside = window.dash_clientside || {};
window.srgm = window.dash_clientside.srgm = { state: { dataset: null, source: null, settings: {}, unfolded: [], origin: null } };

(function (srgm) {
  const key = (name) => `srgm:1:${name}`;
  let revision = 0;
  let started = false;

  srgm.set = (id, props) => window.dash_clientside.set_props(id, props);

  /** Change parts of the state. With `redraw`, the controls are drawn anew to show the change. */
  srgm.update = function (changes, { redraw = false } = {}) {
    Object.assign(srgm.state, changes);
    document.body.classList.toggle("has-data", Boolean(srgm.state.dataset));
    for (const [name, data] of Object.entries(changes)) if (name !== "origin") srgm.set(name, { data });
    if (redraw) srgm.set("revision", { data: `${Date.now()} ${++revision}` });
    keep(changes);
  };

  /** New data, from a file, a sample, a saved analysis or a link. */
  srgm.arrive = function ({ dataset, source, keep, settings, sameTest, origin }) {
    if (sameTest && source.content === srgm.state.source?.content) dataset = { ...dataset, name: srgm.state.dataset.name };
    const kept = Object.entries(srgm.state.settings).filter(([name]) => keep.includes(name));
    if (sameTest) origin = srgm.state.origin;
    srgm.update({ dataset, source, origin, settings: { ...Object.fromEntries(kept), ...settings } }, { redraw: true });
  };

  /** What pages/shared/state.py needs to save the analysis. */
  srgm.analysis = function () {
    const { dataset, settings, source, origin } = srgm.state;
    return { dataset, settings, source, origin, wholeFile: true };
  };

  /** The analysis is now kept at `origin`, such as a version in the team's library. */
  srgm.saved = (origin) => srgm.update({ origin });

  /** Restore this tab's analysis, then open the one in the address, if there is one. */
  srgm.start = function () {
    if (!started) restore();
    started = true;
    const link = window.location.hash.match(/^#analysis=(.*)/);
    if (!link) return;
    // Left in the address, the link would undo later changes at the next reload.
    window.history.replaceState(null, "", window.location.pathname);
    srgm.set("url", { hash: "" });
    srgm.set("link-opened", { data: { fragment: link[1], at: Date.now() } });
  };

  function restore() {
    const stored = {};
    try {
      for (const name of Object.keys(srgm.state)) stored[name] = JSON.parse(sessionStorage.getItem(key(name)));
    } catch {
      // Storage that is blocked or damaged holds nothing to restore.
    }
    if (stored.dataset) {
      srgm.update({ ...stored, settings: stored.settings ?? {}, unfolded: stored.unfolded ?? [] }, { redraw: true });
    }
    document.body.classList.add("started");
  }

  function keep(changes) {
    // The old values go first: a reload must never pair new settings with old data.
    const names = ["settings", "unfolded", "origin", "dataset", "source"].filter((name) => name in changes);
    names.forEach((name) => attempt(() => sessionStorage.removeItem(key(name))));
    const lost = names.filter((name) => !attempt(() => sessionStorage.setItem(key(name), JSON.stringify(changes[name]))));
    if (lost.includes("dataset") || lost.includes("settings")) {
      srgm.banner("storage", "This browser can't store your data, so a reload would lose it. Save the analysis to a file to keep it.");
    } else if (lost.includes("source")) {
      srgm.banner("storage", "This browser has room for your failures but not for the whole file. After a reload, open the file again to change how it is read.");
    } else if ("dataset" in changes) {
      srgm.banner("storage", null);
    }
  }

  function attempt(work) {
    try {
      work();
      return true;
    } catch {
      return false;
    }
  }
})(window.srgm);
