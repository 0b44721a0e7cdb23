// Keeps this tab's analysis through a reload. What is too large for the tab's own storage comes from the recent analyses.
(function (srgm) {
  // These keys, and what they hold, are those of release 1.0 too. The smallest come first, as room may run out.
  const NAMES = ["entry", "origin", "settings", "unfolded", "dataset", "source"];
  const key = (name) => `srgm:1:${name}`;
  const lacking = new Set();
  let isAmongRecent = true;

  function write(name) {
    try {
      sessionStorage.setItem(key(name), JSON.stringify(srgm.state[name]));
      lacking.delete(name);
    } catch {
      lacking.add(name);
    }
  }

  function read() {
    try {
      const found = NAMES.map((name) => [name, sessionStorage.getItem(key(name))]).filter(([, text]) => text !== null);
      return Object.fromEntries(found.map(([name, text]) => [name, JSON.parse(text)]));
    } catch {
      return {};
    }
  }

  function warning() {
    if (isAmongRecent) return null;
    if (lacking.has("dataset") || lacking.has("settings")) {
      return "This browser can't store your data, so a reload would lose it. Save the analysis to a file to keep it.";
    }
    if (lacking.has("source")) {
      return "This browser has room for your failures but not for the whole file. After a reload, open the file again to change how it is read.";
    }
    return null;
  }

  srgm.store = async function (changes) {
    const names = NAMES.filter((name) => name in changes || name === "entry");
    try {
      // The old values go first: a reload must never pair new settings with old data.
      names.forEach((name) => sessionStorage.removeItem(key(name)));
    } catch {
      // Storage that is blocked holds no old values.
    }
    names.forEach(write);
    if (!srgm.state.dataset) return;
    isAmongRecent = await srgm.recent.keep({ ...srgm.state }, "dataset" in changes);
    write("entry");
    srgm.banner("storage", warning());
  };

  srgm.restore = async function () {
    let stored = read();
    const isWhole = "dataset" in stored && "source" in stored;
    if (!isWhole && stored.entry) stored = (await srgm.recent.get(stored.entry.id)) ?? stored;
    if (!stored.dataset) return srgm.showStart(true);
    const entry = stored.entry ?? { id: srgm.newId(), edited: true };
    srgm.update({ ...stored, entry, settings: stored.settings ?? {}, unfolded: stored.unfolded ?? [] }, { redraw: true });
  };

  window.addEventListener("beforeunload", (event) => {
    if (!isAmongRecent && srgm.isUnsaved(srgm.state)) event.preventDefault();
  });
})(window.srgm);
