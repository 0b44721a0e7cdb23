// Keeps this tab's analysis through a reload. What is too large for the tab's own storage comes from the recent analyses.
(function (srgm) {
  // These keys, and what they hold, are those of release 1.0 too. The smallest come first, as room may run out.
  const NAMES = ["entry", "origin", "settings", "unfolded", "dataset", "source"];
  // A later reading of the stored source, which spares writing the file again.
  const READING = "reading";
  const key = (name) => `srgm:1:${name}`;
  const lacking = new Set();
  let isAmongRecent = true;
  let written = null;

  function write(name) {
    try {
      sessionStorage.setItem(key(name), JSON.stringify(name === READING ? srgm.state.source.reading : srgm.state[name]));
      lacking.delete(name);
    } catch {
      lacking.add(name);
    }
  }

  function read() {
    try {
      const found = [...NAMES, READING].map((name) => [name, sessionStorage.getItem(key(name))]).filter(([, text]) => text !== null);
      const { reading, ...stored } = Object.fromEntries(found.map(([name, text]) => [name, JSON.parse(text)]));
      return reading && stored.source ? { ...stored, source: { ...stored.source, reading } } : stored;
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

  function remove(names) {
    try {
      names.forEach((name) => sessionStorage.removeItem(key(name)));
    } catch {
      // Storage that is blocked holds no old values.
    }
  }

  srgm.store = async function (changes) {
    const { source } = srgm.state;
    const isSameFile = source && written && source.content === written.content && source.name === written.name;
    const names = NAMES.filter((name) => name in changes || name === "entry").map((name) => (name === "source" && isSameFile ? READING : name));
    // The old values go first: a reload must never pair new settings with old data.
    remove(names.includes("source") ? [...names, READING] : names);
    names.forEach(write);
    if (names.includes(READING) && lacking.delete(READING)) {
      remove(["source"]);
      lacking.add("source");
    }
    if ("source" in changes) written = lacking.has("source") ? null : source;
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
    if (history.state?.atStart) history.replaceState(null, "");
    const entry = stored.entry ?? { id: srgm.newId(), edited: true };
    srgm.update({ ...stored, entry, settings: stored.settings ?? {}, unfolded: stored.unfolded ?? [] }, { redraw: true });
  };

  window.addEventListener("beforeunload", (event) => {
    if (!isAmongRecent && srgm.isUnsaved(srgm.state)) event.preventDefault();
  });
})(window.srgm);
