// The start page, and its list of recent analyses. Going there leaves the open analysis as it is.
// It has an entry of its own in the browser's history, so that the back button returns to it.
(function (srgm) {
  const { recent } = srgm;
  const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const button = (className, onclick, ...children) => element("button", { type: "button", className, onclick }, ...children);

  function row({ name, about, at, entry, origin }) {
    const changes = { team: "not saved to the team", anywhere: "unsaved changes" }[srgm.unsavedWhere({ entry, origin })];
    const notes = [about, changes ?? (entry.edited && "with your changes"), WHEN.format(at)].filter(Boolean).join(" · ");
    const open = button("recent-open", () => reopen(entry.id), element("strong", {}, name), element("span", {}, notes));
    const remove = button("quiet", () => forget([entry.id], `Deleted ${name}`), "Delete");
    remove.ariaLabel = `Delete ${name}`;
    return element("li", {}, open, remove);
  }

  async function reopen(id) {
    if (id === srgm.state.entry?.id) return srgm.showStart(false);
    const state = await recent.get(id);
    if (state) srgm.replace(state);
    else list();
  }

  async function forget(ids, title) {
    const states = (await Promise.all(ids.map(recent.get))).filter(Boolean);
    await Promise.all(ids.map(recent.remove));
    list();
    if (!states.length) return;
    srgm.offerUndo(title, "Files and links that you saved are not touched.", async () => {
      recent.turn(true);
      for (const state of states.reverse()) await recent.keep(state);
      list();
    });
  }

  async function turn(on) {
    recent.turn(on);
    if (!on) await forget((await recent.list()).map(({ entry }) => entry.id), "Deleted the recent analyses");
    await srgm.store({});
    list();
  }

  async function list() {
    const rows = (await recent.list()).map(row);
    const heading = element("h3", { className: "eyebrow" }, "Recent analyses, in this browser");
    document.getElementById("recent").replaceChildren(...(rows.length ? [heading, element("ul", {}, ...rows)] : []));
    const choice = document.getElementById("keep-recent");
    if (!choice.firstChild) {
      const box = element("input", { type: "checkbox", onchange: () => turn(box.checked) });
      choice.append(element("label", {}, box, "Keep recent analyses in this browser"));
    }
    choice.querySelector("input").checked = recent.isOn();
  }

  srgm.showStart = function (wanted) {
    const atStart = wanted || !srgm.state.dataset;
    const mark = atStart ? { atStart } : null;
    if (atStart !== Boolean(history.state?.atStart)) history[srgm.state.dataset ? "pushState" : "replaceState"](mark, "");
    document.body.classList.toggle("has-data", !atStart);
    document.body.classList.toggle("set-aside", atStart && Boolean(srgm.state.dataset));
    if (atStart) list();
    // Charts that were hidden have lost their width.
    else if (wanted === false) window.dispatchEvent(new Event("resize"));
  };

  /** Go to an analysis that is about to open, by way of the start page. */
  srgm.leaveStartFor = function (path) {
    srgm.showStart(true);
    history.pushState(null, "", path);
    srgm.set("url", { pathname: path });
    window.scrollTo(0, 0);
  };

  window.addEventListener("popstate", () => srgm.showStart(Boolean(history.state?.atStart)));
  Object.assign(srgm.actions, { start: () => srgm.showStart(true), resume: () => srgm.showStart(false) });
  document.addEventListener("click", (event) => event.target.closest(".set-aside .steps a") && srgm.showStart(false));
})(window.srgm);
