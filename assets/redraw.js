// Makes the changes that pages/shared/changes.py worked out.
(function (srgm) {
  srgm.redraw = function ({ made, after, marks }) {
    const drawn = window.dash_component_api.getLayout("drawn").props.data;
    // Other changes were made while these were on their way, so these may leave something out. Ask again.
    if (after !== null && after !== drawn?.all) return srgm.set("overtaken", { data: srgm.newId() });
    for (const [id, props] of made) srgm.set(id, props);
    srgm.set("drawn", { data: marks });
  };

  // Dash would load all of Plotly, which is four times the size of the part that draws lines, points and bars.
  const plotly = document.querySelector("meta[name=plotly]").content;
  Object.defineProperty(window, "_dashPlotlyJSURL", { get: () => plotly, set() {} });
})(window.srgm);
