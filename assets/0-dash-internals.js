// Every use of Dash's private names in the browser. tests/pages/test_dash_internals.py fails if an upgrade changes one.
window.dashInternals = {
  /** The path under which the app is served. */
  prefix: () => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix,
  /** Whether a request runs a callback. */
  isCallback: (address) => String(address).includes("_dash-update-component"),
  /** Make Dash load Plotly from this address, whatever it would choose itself. */
  loadPlotlyFrom: (address) => Object.defineProperty(window, "_dashPlotlyJSURL", { get: () => address, set() {} }),
};
