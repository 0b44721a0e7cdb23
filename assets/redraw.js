// Asks the server what must change on the page, and changes it. See pages/workspace.py.
(function (srgm) {
  const propOf = (id, name) => window.dash_component_api.getLayout(id).props[name];
  let drawn = null;
  let revision = 0;
  let latest = 0;
  let onShow = { revision };

  /** Bring the view up to date with the state, the address and the theme. */
  srgm.redraw = function () {
    draw(++latest);
  };

  /** Have the next redraw make the controls anew, as their settings were changed from elsewhere. */
  srgm.renewControls = () => revision++;

  /** The state that the controls still show while they wait to be made anew, or else null. */
  srgm.outdatedControls = () => (onShow.revision === revision ? null : onShow);

  async function draw(turn) {
    // Changes that come together are drawn together.
    await null;
    const { dataset, settings, unfolded, entry } = srgm.state;
    if (!dataset) drawn = null;
    if (!dataset || turn !== latest) return;
    const shown = { path: propOf("url", "pathname"), theme: propOf("theme", "computedColorScheme"), revision, drawn };
    const body = JSON.stringify({ dataset, settings, unfolded, ...shown });
    await srgm.ask("_draw", body, ({ made, marks }) => {
      if (turn !== latest) return;
      drawn = marks;
      onShow = { revision: shown.revision, settings, entry };
      for (const [id, props] of made) srgm.set(id, props);
    });
  }

  // Dash would load all of Plotly, which is four times the size of the part that draws lines, points and bars.
  window.dashInternals.loadPlotlyFrom(document.querySelector("meta[name=plotly]").content);
})(window.srgm);
