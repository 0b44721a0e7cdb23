// Every request stands alone, so one that a restarting server drops can be sent again. But it may be what stopped the
// server, so that is done only once.
(function (srgm) {
  const PAUSE_MS = 1000;
  const MOST_PAUSES = 120;
  const MOST_DROPS = 2;
  const BAD_GATEWAY = 502;
  const BUSY = 503;
  const fetch = window.fetch.bind(window);
  let waiting = 0;

  /** Show a lasting warning across the top of the page, or with no text remove it. */
  srgm.banner = function (name, text) {
    const id = `banner-${name}`;
    if (document.getElementById(id)?.textContent === text) return;
    document.getElementById(id)?.remove();
    if (text) document.body.prepend(Object.assign(document.createElement("div"), { id, className: "banner", role: "alert", textContent: text }));
  };

  function showWork(change) {
    waiting += change;
    for (const id of ["progress", "results"]) document.getElementById(id)?.setAttribute("data-waiting", waiting > 0);
  }

  function giveUp(reason) {
    srgm.banner("connection", reason);
    throw new Error(reason);
  }

  async function patiently(address, options) {
    const health = String(address).replace(/_dash-update-component.*/, "healthz");
    const isUp = async () => (await fetch(health).catch(() => null))?.ok;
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

  window.fetch = async function (address, options) {
    if (!String(address).includes("_dash-update-component")) return fetch(address, options);
    showWork(+1);
    const response = await srgm.byDigest((shortened) => patiently(address, shortened), options).finally(() => showWork(-1));
    const refused = `The server refused the last action (status ${response.status}), so what you see may be out of date.`;
    srgm.banner("connection", response.ok ? null : refused);
    return response;
  };
})(window.srgm);
