// The recent analyses, in this browser's IndexedDB. A changed setting rewrites only a small summary, not the data.
(function (srgm) {
  const MOST_EDITED = 20;
  const MOST_UNEDITED = 5;
  const OFF = "srgm:recent-off";
  let database;
  let queue = Promise.resolve();

  const resultOf = (request) =>
    new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }));

  function open() {
    const request = indexedDB.open("srgm", 1);
    request.onupgradeneeded = () => ["summaries", "contents"].forEach((name) => request.result.createObjectStore(name));
    return resultOf(request);
  }

  /** Do `work` in one transaction, after all earlier work. Gives undefined where storage is blocked or full. */
  function transact(work) {
    const run = async () => {
      const transaction = (await (database ??= open())).transaction(["summaries", "contents"], "readwrite");
      const ended = new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
      const [result] = await Promise.all([work(transaction.objectStore("summaries"), transaction.objectStore("contents")), ended]);
      return result;
    };
    return (queue = queue.then(run).catch(() => undefined));
  }

  const newestFirst = async (summaries) => (await resultOf(summaries.getAll())).sort((a, b) => b.at - a.at);

  /** What was only looked at never pushes out what was worked on, and is listed once. */
  function surplus(all) {
    const same = (a, b) => a.digest === b.digest && JSON.stringify(a.settings) === JSON.stringify(b.settings);
    const unedited = all.filter((each) => !each.entry.edited);
    const distinct = unedited.filter((each) => unedited.find((other) => same(each, other)) === each);
    const kept = [...all.filter((each) => each.entry.edited).slice(0, MOST_EDITED), ...distinct.slice(0, MOST_UNEDITED)];
    return all.filter((each) => !kept.includes(each));
  }

  const recent = (srgm.recent = {
    isOn() {
      try {
        return !localStorage.getItem(OFF);
      } catch {
        return false;
      }
    },

    turn: (on) => (on ? localStorage.removeItem(OFF) : localStorage.setItem(OFF, "true")),

    list: async () => (await transact(newestFirst)) ?? [],

    /** The whole state, or undefined. */
    get: (id) =>
      transact(async (summaries, contents) => {
        const [summary, content] = await Promise.all([resultOf(summaries.get(id)), resultOf(contents.get(id))]);
        return summary && content && { ...content, settings: summary.settings, origin: summary.origin, entry: summary.entry };
      }),

    remove: (id) => transact((...stores) => stores.forEach((store) => store.delete(id))),

    /** Whether the state is now kept. */
    async keep({ dataset, source, settings, origin, entry }, dataHasChanged = true) {
      if (!recent.isOn()) return false;
      const kept = await transact(async (summaries, contents) => {
        const stored = await resultOf(summaries.get(entry.id));
        const changedElsewhere = stored && stored.entry.stamp !== entry.stamp;
        if (changedElsewhere) entry.id = srgm.newId();
        const withData = dataHasChanged || changedElsewhere || !stored || stored.digest !== dataset.digest;
        if (withData) contents.put({ dataset, source }, entry.id);
        const { name, about, digest } = dataset;
        const stamp = srgm.newId();
        summaries.put({ name, about, digest, settings, origin, entry: { ...entry, stamp }, at: Date.now() }, entry.id);
        for (const old of surplus(await newestFirst(summaries))) [summaries, contents].forEach((store) => store.delete(old.entry.id));
        entry.stamp = stamp;
        return true;
      });
      return Boolean(kept);
    },
  });
})(window.srgm);
