// The browser's side of the team's library. Without a library, nothing calls this.
(function (srgm) {
  const ask = (request) => srgm.actions.send({ store: "library-request", ...request });

  Object.assign(srgm.actions, {
    library(request) {
      const { origin, dataset, wholeFile } = srgm.analysis();
      srgm.set("share", { opened: false });
      if (!wantsNewTab(window.event)) ask({ ...request, origin, wholeFile, name: dataset?.name ?? "" });
    },
    saveToTeam(choice) {
      const name = document.getElementById("library-name").value;
      srgm.actions.send({ store: "library-save", ...srgm.analysis(), ...choice, name, site: window.location.origin });
    },
    async copyAddress({ path }) {
      const address = window.location.origin + path;
      try {
        await navigator.clipboard.writeText(address);
        srgm.toast("Address copied", address);
      } catch {
        window.prompt("Copy this address.", address);
      }
    },
  });

  /** Open the analysis that a short address led to, or finish what the server has just done. */
  srgm.followLibrary = function (_hash, done) {
    const [, id, number] = window.location.hash.match(/^#team=(\w+)(?:\/(\d+))?$/) ?? [];
    if (id) {
      // Left in the address, it would undo later changes at the next reload.
      window.history.replaceState(null, "", window.location.pathname);
      srgm.set("url", { hash: "" });
      srgm.start().then(() => ask({ what: "open", id, number: Number(number ?? 0) }));
    } else if (window.dash_clientside.callback_context.triggered_id === "library-done" && done) {
      if (done.origin) srgm.saved(done.origin);
      if (done.path) srgm.go(done.path);
    }
  };

  const wantsNewTab = (event) => event?.target.closest("a") && (event.ctrlKey || event.metaKey || event.shiftKey);

  document.addEventListener("click", (event) => {
    if (event.target.closest("a.library-name") && !wantsNewTab(event)) event.preventDefault();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.id === "library-name" && !event.isComposing) {
      document.getElementById("library-save-button").click();
    }
  });
})(window.srgm);
