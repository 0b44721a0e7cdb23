// Marks the open tab and view at once, without waiting for the server.
(function (srgm) {
  const watcher = new MutationObserver(mark);
  const sizer = new ResizeObserver(([{ target }]) => target.style.setProperty("--height", `${target.offsetHeight}px`));
  const closeMenu = () => document.querySelector(".views details[open]")?.removeAttribute("open");
  let path;

  srgm.go = function (pathname) {
    if (pathname !== window.location.pathname) srgm.set("url", { pathname });
    window.scrollTo(0, 0);
  };

  const tabs = () => [...document.querySelectorAll(".steps > a")];

  /** Whether an address shows what is shown now. The bare address shows the first tab. */
  srgm.isAt = (pathname) => (`${path}/` === pathname.replace(/[^/]+$/, "") ? tabs()[0].pathname : path) === pathname;

  /** Whether the page is where some kind of data opens. On any other view, the user wants to see new data there. */
  srgm.isAtAStartingView = () => srgm.isAt(tabs()[0].pathname) || Boolean(document.querySelector("#controls-decision.tracker"));

  srgm.navigate = function (pathname) {
    path = pathname.replace(/\/$/, "");
    const views = document.getElementById("views");
    if (!views) return void requestAnimationFrame(() => srgm.navigate(pathname));
    watcher.observe(views, { childList: true, subtree: true });
    sizer.observe(document.querySelector(".sidebar"));
    mark();
  };

  function mark() {
    const steps = tabs();
    const step = steps.find((link) => `${path}/`.startsWith(`${link.pathname}/`)) ?? steps[0];
    const tab = step.pathname.split("/").pop();
    const views = [...document.querySelectorAll(`.views-${tab} a`)];
    const view = views.find((link) => link.pathname === path) ?? views[0];

    document.querySelectorAll("nav [aria-current]").forEach((link) => link.removeAttribute("aria-current"));
    document.querySelector("[data-open-view]")?.removeAttribute("data-open-view");
    step.setAttribute("aria-current", "step");
    view?.setAttribute("aria-current", "page");
    view?.closest("details")?.querySelector("summary span").setAttribute("data-open-view", view.firstChild.textContent);
    document.body.dataset.tab = tab;
    document.title = `${step.lastChild.textContent} · SRGM Dashboard`;
  }

  document.addEventListener("click", (event) => {
    const chosen = event.target.closest(".views-menu a");
    if (!event.target.closest(".more-views")) closeMenu();
    chosen?.closest("details").querySelector("summary").focus();
  });
  document.addEventListener("focusin", (event) => event.target.closest(".views details") || closeMenu());
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.target.closest(".views details")?.querySelector("summary").focus();
    closeMenu();
  });
})(window.srgm);
