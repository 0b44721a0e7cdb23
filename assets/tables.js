// Leads from a count to the table of what it counts, and from a grid's cell to its report in the tracker.
(function (srgm) {
  srgm.actions.reveal = function ({ id }) {
    const card = document.getElementById(id);
    if (card.querySelector(".unfold[aria-expanded=false]")) srgm.actions.unfold({ name: id });
    // The page grows only when the table has been drawn, and can't scroll that far before.
    const until = Date.now() + 3000;
    (function scroll() {
      const shown = document.getElementById(id);
      if (shown && !shown.querySelector(".ag-row, .plain-table") && Date.now() < until) return requestAnimationFrame(scroll);
      shown?.scrollIntoView({ block: "start" });
      shown?.querySelector(".unfold, a")?.focus({ preventScroll: true });
    })();
  };

  const renderers = (window.dashAgGridComponentFunctions ??= {});
  renderers.ReportLink = ({ data, valueFormatted }) =>
    data.link
      ? window.React.createElement("a", { href: data.link, target: "_blank", rel: "noopener noreferrer" }, valueFormatted)
      : valueFormatted;
})(window.srgm);
