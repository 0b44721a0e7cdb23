"""From a changed control to the redrawn five-model chart, beside a bare Dash app: python benchmarks/redraw.py

The two take turns, so that a busy machine slows both. CPU time is that of the page's main thread and of the server.
"""

import statistics
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path
from typing import Any

from dash import Dash, Input, Output, dcc, html

sys.path.append(str(Path(__file__).parents[1] / "tests"))
driver, servers = map(import_module, ("browser.driver", "servers"))

_TURNS, _CLICKS, _WARMING = 4, 7, 2
_TIMED_CLICK = """
    const [selector, done] = arguments, start = performance.now();
    document.querySelector('.js-plotly-plot').once('plotly_afterplot', () => done(performance.now() - start));
    document.querySelector(selector).click();"""
_FIGURE = """
    const { data, layout } = document.querySelector('.js-plotly-plot');
    return JSON.parse(JSON.stringify({ data, layout }));"""


def bare_app(figures: list[Any]) -> Dash:
    app = Dash(__name__, assets_folder="none")
    app.layout = html.Div([html.Button("Redraw", id="redraw", n_clicks=0), dcc.Graph(id="graph")])
    app.callback(Output("graph", "figure"), Input("redraw", "n_clicks"))(lambda clicks: figures[clicks % 2])
    return app


def cpu_seconds(browser: Any) -> float:
    metrics = {each["name"]: each["value"] for each in browser.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]}
    return float(metrics["ThreadTime"]) + time.process_time()


def redraws(page: Any, tab: str, selector: str) -> list[tuple[float, float]]:
    """Seconds of each, on the clock and of CPU."""
    page.driver.switch_to.window(tab)
    page.driver.execute_cdp_cmd("Performance.enable", {})
    times = []
    for _ in range(_CLICKS):
        page.settle()
        before = cpu_seconds(page.driver)
        elapsed = page.driver.execute_async_script(_TIMED_CLICK, selector) / 1000
        times.append((elapsed, cpu_seconds(page.driver) - before))
    return times[_WARMING:]


def main() -> None:
    dashboard = import_module("srgm_dash.app").create_app()
    with (
        driver.chromium() as browser,
        tempfile.TemporaryDirectory() as folder,
        servers.serving(dashboard.server) as url,
    ):
        page = driver.Page(browser, url, folder)
        page.new_tab()
        page.open_sample("sys1")
        page.go("/models")
        figures = []
        for _ in range(2):
            page.toggle("show-end")
            figures.append(browser.execute_script(_FIGURE))
        our_tab = browser.current_window_handle
        with servers.serving(bare_app(figures).server) as bare_url:
            browser.switch_to.new_window("tab")
            browser.get(bare_url)
            page.find(".js-plotly-plot .trace")
            bare_tab, ours, bare = browser.current_window_handle, [], []
            for _ in range(_TURNS):
                ours += redraws(page, our_tab, "#control-show-end input")
                bare += redraws(page, bare_tab, "#redraw")
    for place, measure in enumerate(("On the clock", "CPU")):
        mine, theirs = (statistics.median(each[place] for each in times) for times in (ours, bare))
        print(f"{measure}: dashboard {mine:.3f} s, bare Dash {theirs:.3f} s, ratio {mine / theirs:.2f}")


if __name__ == "__main__":
    main()
