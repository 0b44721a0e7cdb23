"""What the page makes of a history. tests/browser/test_library.py drives the page itself."""

from datetime import UTC, datetime

import numpy as np
from team_examples import TIMES, key, saved

from srgm_dash.app import create_app
from srgm_dash.pages.team import history, history_charts
from srgm_dash.server.store.hindsight import Recalled
from srgm_dash.server.store.records import Entry, Version
from srgm_dash.server.store.summary import Summary


def versions(*said):
    """Newest first. The second was thinned."""
    made = [
        Version(
            **{"number": number, "based_on": None, "author": "a", "saved_at": datetime.now(UTC), "key": key()},
            summary=Summary(outcome="not-yet", answer="", failures=3, outlook=None, **each),
            is_thinned=number == 2,
        )
        for number, each in enumerate(said, 1)
    ]
    return [Recalled(each) for each in reversed(made)]


def test_charts_go_by_the_datas_date_whatever_the_order_of_saving():
    days, counts = ["2025-01-20", "2025-01-06", None, "2025-01-13", "2025-01-20"], [9, 4, 99, 6, 7]
    said = [{"data_date": day, "open": count, "chance": count / 10} for day, count in zip(days, counts, strict=True)]
    chance, still_open = history_charts.charts(versions(*said))
    dates = np.datetime_as_string(chance.x.calendar.dates(chance.series[0].x), "D").tolist()
    assert dates == ["2025-01-06", "2025-01-13", "2025-01-20"]
    assert (chance.series[0].y.round().tolist(), still_open.series[0].y.tolist()) == ([40, 60, 70], [4, 6, 7])
    assert history_charts.charts(versions(said[0])) == []


def test_a_failure_log_charts_its_forecasts_by_test_time(library_at, tmp_path):
    library = library_at(tmp_path / "team.db")
    id = library.create("Log", saved(30, horizon=50), key()).entry.id
    library.add(id, saved(60), key())
    (chart,) = history_charts.charts(library.history(id)[1])
    came = sum(TIMES[29] < time <= TIMES[29] + 50 for time in TIMES)
    assert (chart.series[0].x.tolist(), chart.series[1].y[0]) == ([TIMES[29], TIMES[59]], came / 50)


def test_a_long_history_comes_in_pages_and_a_thinned_version_has_no_link():
    create_app()
    every = versions(*[{}] * 12)
    entry = Entry(id="one", name="One", archived=False, latest=12, version=every[0].version)
    first, second = (str(history.layout(entry, every, True, "light", skip)) for skip in (0, 10))
    shown = ("/a/one/3'", "Older versions", "Newer versions", "/a/one/1'", "Version 2", "/a/one/2'")
    assert [each in first for each in shown] == [True, True, False, False, False, False]
    assert [each in second for each in shown] == [False, False, True, True, True, False]
