// Marks the open tab and view at once, without waiting for the server.
(function (srgm) {
  srgm.go = function (pathname) {
    if (pathname !== window.location.pathname) srgm.set("url", { pathname });
    window.scrollTo(0, 0);
  };

  srgm.navigate = function (pathname) {
    const path = pathname.replace(/\/$/, "");
    const steps = [...document.querySelectorAll(".steps a")];
    if (!steps.length) return void requestAnimationFrame(() => srgm.navigate(pathname));
    const step = steps.find((link) => `${path}/`.startsWith(`${link.pathname}/`)) ?? steps[0];
    const tab = step.pathname.split("/").pop();
    const views = [...document.querySelectorAll(`.views-${tab} a`)];
    const view = views.find((link) => link.pathname === path) ?? views[0];

    document.querySelectorAll("nav [aria-current]").forEach((link) => link.removeAttribute("aria-current"));
    step.setAttribute("aria-current", "step");
    view?.setAttribute("aria-current", "page");
    document.body.dataset.tab = tab;
    document.title = `${step.lastChild.textContent} · SRGM Dashboard`;
  };
})(window.srgm);
