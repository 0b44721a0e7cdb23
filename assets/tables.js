// What a click in a table does: it takes a row's offer, opens the rows behind a count, or leads to the tracker.
(function (srgm) {
  const PATIENCE_MS = 3000;

  srgm.actions.reveal = function ({ id }) {
    if (!srgm.state.unfolded.includes(id)) srgm.actions.unfold({ name: id });
    // The page grows only when the table has been drawn, and can't scroll that far before.
    const until = Date.now() + PATIENCE_MS;
    requestAnimationFrame(function scroll() {
      const card = document.getElementById(id);
      const isLate = !card?.querySelector(".ag-row, .plain-table") && Date.now() < until;
      if (isLate || document.querySelector("#results[data-waiting=true]")) return requestAnimationFrame(scroll);
      card?.scrollIntoView({ block: "start" });
      card?.querySelector(".unfold, a")?.focus({ preventScroll: true });
    });
  };

  function chooseRow(event) {
    const row = event.target.closest(".ag-row.offering");
    if (!row || (event.type === "click" && !window.getSelection().isCollapsed)) return;
    const grid = window.dash_ag_grid.getApi(row.closest("[id^=grid-]").id);
    const { data } = grid.getDisplayedRowAtIndex(Number(row.getAttribute("row-index")));
    const count = event.target.closest(".ag-cell.opens");
    srgm.actions.take(data.offer);
    if (count) srgm.actions.reveal({ id: data[`${count.getAttribute("col-id")}opens`] });
  }
  document.addEventListener("click", chooseRow);
  document.addEventListener("keydown", (event) => event.key === "Enter" && chooseRow(event), { capture: true });

  (window.dashAgGridComponentFunctions ??= {}).ReportLink = ({ data, valueFormatted }) =>
    data.link
      ? window.React.createElement("a", { href: data.link, target: "_blank", rel: "noopener noreferrer" }, valueFormatted)
      : valueFormatted;
})(window.srgm);
