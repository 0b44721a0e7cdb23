// Every request stands alone, so one that a restarting server drops can be sent again. But it may be what stopped the
// server, so that is done only once.
(function (srgm) {
  const PAUSE_MS = 1000;
  const MOST_PAUSES = 120;
  const MOST_DROPS = 2;
  const BAD_GATEWAY = 502;
  const BUSY = 503;
  const fetch = window.fetch.bind(window);
  const route = (name) => window.dashInternals.prefix() + name;
  let waiting = 0;

  /** Show a lasting warning across the top of the page, or with no text remove it. */
  srgm.banner = function (name, text) {
    const id = `banner-${name}`;
    if (document.getElementById(id)?.textContent === text) return;
    document.getElementById(id)?.remove();
    if (text) document.body.prepend(Object.assign(document.createElement("div"), { id, className: "banner", role: "alert", textContent: text }));
  };

  async function showingWork(work) {
    const show = (count) => ["progress", "results"].forEach((id) => document.getElementById(id)?.setAttribute("data-waiting", count > 0));
    show(++waiting);
    try {
      return await work();
    } finally {
      show(--waiting);
    }
  }

  function giveUp(reason) {
    srgm.banner("connection", reason);
    throw new Error(reason);
  }

  async function patiently(address, options) {
    const isUp = async () => (await fetch(route("healthz")).catch(() => null))?.ok;
    let drops = 0;
    let pauses = 0;

    async function pause() {
      if (++pauses > MOST_PAUSES) giveUp("The server can't be reached. Your work is kept in this browser tab: reload it when the server is back.");
      if (pauses > 1) srgm.banner("connection", "The server is not answering. Your work is kept in this browser tab. Trying again…");
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }

    for (;;) {
      const response = await fetch(address, options).catch(() => null);
      if (response?.status === BUSY) await pause();
      else if (response && response.status !== BAD_GATEWAY) return response;
      else if (++drops === MOST_DROPS) giveUp("The server stopped twice while answering the last action, so it was not sent again. Your work is kept in this browser tab.");
      else while (!(await isUp())) await pause();
    }
  }

  async function post(address, options) {
    const response = await srgm.byDigest((shortened) => patiently(address, shortened), options);
    const refused = `The server refused the last action (status ${response.status}), so what you see may be out of date.`;
    srgm.banner("connection", response.ok ? null : refused);
    return response;
  }

  /** Post JSON to one of the page's own routes, and `use` the answer if there is one. */
  srgm.ask = (name, body, use) =>
    showingWork(async () => {
      const response = await post(route(name), { method: "POST", headers: { "Content-Type": "application/json" }, body });
      if (response.ok) use(await response.json());
    });

  window.fetch = (address, options) =>
    window.dashInternals.isCallback(address) ? showingWork(() => post(address, options)) : fetch(address, options);
})(window.srgm);
