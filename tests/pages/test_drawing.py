"""The route that draws a view, without a browser."""

import json
from dataclasses import replace

import pytest
from plotly.io.json import to_json_plotly

from srgm_core.analysis.saving.data_records import data_record
from srgm_core.analysis.saving.packing import pack
from srgm_core.views.registry import SETTINGS, VIEWS, entries
from srgm_core.views.view import TABS
from srgm_dash.app import create_app
from srgm_dash.pages import workspace
from srgm_dash.server import Config


@pytest.fixture(scope="module")
def dataset(sample):
    return {"name": "CPU", "data": pack(json.dumps(data_record(sample("cpu-22"))).encode())}


@pytest.fixture(scope="module")
def server():
    return create_app().server


@pytest.fixture(scope="module")
def draw(server, dataset):
    client = server.test_client()

    def drawn(path, **wanted):
        made = client.post("/_draw", json={"path": path, "dataset": dataset, **wanted}).json["made"]
        return {identity: json.dumps(props, ensure_ascii=False) for identity, props in made}

    return drawn


@pytest.mark.parametrize("damaged", [None, 7, {"name": "x", "data": "AAAA"}, {"name": "x", "data": "", "version": 99}])
def test_damaged_data_is_said_to_be(draw, damaged):
    assert "is damaged" in draw("/data", dataset=damaged)["results"]


@pytest.mark.parametrize("junk", ["junk", -1, [{"junk": 1}, 2], {"junk": [1]}])
def test_junk_in_every_setting_leaves_the_controls_to_mend_it(draw, junk):
    for view in (each for tab in TABS for each in entries(tab)):
        made = draw(f"/{view.tab}/{view.name}", settings=dict.fromkeys(SETTINGS, junk))
        assert "Something went wrong" not in made["results"], view.name
        assert "Reset these settings" in made["controls"]


def test_a_new_analysis_opens_on_calibrated_limits_and_an_earlier_one_on_the_papers(draw):
    new, earlier = (draw("/data/control-chart", settings=each) for each in ({"revised-defaults": True}, {}))
    assert new["results"] == draw("/data/control-chart", settings={"control-limits": "calibrated"})["results"]
    assert earlier["results"] == draw("/data/control-chart", settings={"control-limits": "paper"})["results"]
    assert new["results"] != earlier["results"]


def test_a_view_that_fails_says_so_and_logs_no_data(draw, monkeypatch, caplog):
    def fail(analysis):
        raise RuntimeError(analysis.name)

    monkeypatch.setitem(VIEWS, "trend", replace(VIEWS["trend"], build=fail))
    assert "Something went wrong" in draw("/data/trend")["results"]
    assert "RuntimeError" in caplog.text
    assert "CPU" not in caplog.text


def test_under_a_prefix_the_view_is_found_and_links_keep_the_prefix(dataset):
    client = create_app(Config(prefix="/team/")).server.test_client()
    create_app()
    made = json.dumps(client.post("/team/_draw", json={"path": "/team/data/trend", "dataset": dataset}).json["made"])
    assert "view-trend" in made
    assert '"/team/models/duane"' in made


@pytest.mark.parametrize("path", ["/data", "/models", "/query", "/evaluate"])
def test_components_are_sent_as_dash_itself_would_send_them(server, dataset, path):
    with server.app_context():
        changes = workspace.draw({"path": path, "dataset": dataset})
    assert json.loads(changes.json())["made"] == json.loads(to_json_plotly(changes.made))


def test_slow_views_hold_up_no_other_for_good_and_a_turn_is_always_given_back(draw, server, monkeypatch):
    monkeypatch.setattr(workspace, "_LONGEST_WAIT_SECONDS", 0)
    with workspace._turn(), workspace._turn():
        assert "22 failures" in draw("/data")["results"]
    monkeypatch.setattr(workspace, "draw", lambda _: 1 / 0)
    assert server.test_client().post("/_draw", json={}).status_code == 500
    with workspace._turns:
        assert workspace._turns.acquire(blocking=False)
        workspace._turns.release()
