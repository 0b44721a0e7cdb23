import json
from datetime import UTC, datetime
from importlib.resources import files

import numpy as np
import pytest
from babel.dates import format_date, format_time

from srgm_core.reading.cells.durations import durations, is_duration
from srgm_core.reading.cells.timestamps import day_order, is_date, is_time_of_day, months, times_of_day, timestamps
from srgm_core.reading.cells.values import is_error, numbers

LANGUAGES = json.loads(files("srgm_core.reading.cells").joinpath("languages.json").read_bytes())


def utc(*parts):
    return datetime(*parts, tzinfo=UTC).timestamp()


@pytest.mark.parametrize(
    ("cell", "offset"),
    [
        ("2026-03-17 14:05", None),
        ("2026-03-17T14:05:00.000+0100", 1),
        ("2026-03-17T14:05:00Z", 0),
        ("2026-03-17 14:05:00 -08:00", -8),
        ("2026-03-17 14:05:00+05:30", 5.5),
        ("2026-03-17 14:05:00+01", 1),
        ("2026-03-17T14:05+01:00[Europe/Berlin]", 1),
        ("2026-03-17 14:05 CST", None),
        ("2026-03-17 2:05:00 p.m.", None),
        ("17/3/2026 2:05:00 p. m.", None),
        ("17/Mar/26 2:05\u202fPM", None),
        ("17/Mrz/26 14:05", None),
        ("17/mars/26 2:05 PM", None),
        ("17/мар/26 2:05 PM", None),
        ("17/bře/26 2:05 odp.", None),
        ("17/三月/26 2:05 下午", None),
        ("17/3月/26 2:05 午後", None),
        ("17/Thg 3/26 2:05 CH", None),
        ("Di, 17 Mär 2026 14:05:00 +0100", 1),
        ("mar., 17 mar. 2026 14:05", None),
        ("martes, 17 de marzo de 2026, 14:05", None),
        ("terça-feira, 17 de março de 2026 às 14:05", None),
        ("17 mars 2026 à 14h05", None),
        ("am 17. März 2026 um 14.05 Uhr", None),
        ("17.3.2026 klo 14.05", None),
        ("17 марта 2026 г., 14:05", None),
        ("2026. március 17. 14:05", None),
        ("2026年3月17日(火) 14時05分", None),
        ("２０２６／０３／１７　１４：０５", None),
        ("2026. 3. 17. 오후 2:05", None),
        ("2026/3/17 下午2:05", None),
        ("Tue Mar 17 2026 14:05:00 GMT+0100 (Central European Standard Time)", 1),
        ("Tue Mar 17 14:05:00 PDT 2026", -7),
        ("Tue Mar 17 14:05:00 2026 -0500", -5),
        ("Tuesday, March 17th, 2026 at 2:05pm", None),
        ("17-MAR-26 02.05.00.000000 PM", None),
        ("17/Mar/2026:14:05:00 +0000", 0),
        ("14:05 17-03-2026", None),
        ("\u200e17/\u200e03/\u200e2026 14:05", None),
        ("20260317T140500Z", 0),
    ],
)
def test_one_moment_in_many_spellings(cell, offset):
    read = timestamps([cell], True)
    assert is_date(cell)
    assert read.written[0] == utc(2026, 3, 17, 14, 5)
    assert np.isnan(read.offsets[0]) if offset is None else read.offsets[0] == offset * 3600


@pytest.mark.parametrize("language", [code for code in LANGUAGES if code not in ("th", "he", "ar", "eu", "lv")])
@pytest.mark.parametrize("style", ["medium", "long", "full"])
def test_a_year_of_dates_as_a_locale_writes_them(language, style):
    days = [datetime(2026, month, 12 + month, 2 * month - 1, 7, tzinfo=UTC) for month in range(1, 13)]
    cells = [f"{format_date(day, style, language)} {format_time(day, 'short', locale=language)}" for day in days]
    assert timestamps(cells, day_order(cells)[0]).written.tolist() == [day.timestamp() for day in days], cells


@pytest.mark.parametrize(
    "cell",
    ["", "1,2,25", "10 12 14", "3.10.1", "v1.2.25", "Sprint 12 2026", "30/Feb/26", "2026-13-01", "12:30", "10.0.0.1"],
)
def test_what_is_no_date(cell):
    assert not is_date(cell)
    assert np.isnan(timestamps([cell], True).written[0])


def test_a_columns_language_settles_a_month_that_two_languages_spell_alike():
    assert timestamps(["5/lip/26", "5/sie/26"], True).written[0] == utc(2026, 7, 5)
    assert timestamps(["5/lip/26", "5/kol/26"], True).written[0] == utc(2026, 6, 5)


def test_serial_dates():
    cells = [46098.5, "46098.5", "20260317", 1773748800.0, "1773748800000", "/Date(1773748800000)/", 12.0]
    noon = utc(2026, 3, 17, 12)
    np.testing.assert_array_equal(timestamps(cells, True).written, [noon, noon, noon - 43200, noon, noon, noon, np.nan])


def test_the_order_of_day_and_month():
    assert day_order(["01/02/2026 10:00", "02/13/2026 10:00"]) == (False, "")
    assert day_order(["Mon 02/02/2026", "Tue 03/02/2026 10:00"]) == (False, "03/02/2026")
    assert day_order(["01.02.2026"]) == (True, "")


def test_a_short_year_comes_first_where_the_other_way_scatters_the_dates():
    assert timestamps(["26/01/05", "26/01/28", "26/02/03", "26/02/19"], True).written[-1] == utc(2026, 2, 19)
    assert timestamps(["15/01/10", "15/02/18", "15/03/26"], True).written[-1] == utc(2026, 3, 15)


def test_times_of_day():
    cells = [
        "14:05",
        "2:05 p.m.",
        "14h05",
        "14.05 Uhr",
        "午後2:05",
        "12:05 AM",
        "2 pm",
        "14.05",
        "26:00",
        "2026-03-17 14:05",
    ]
    np.testing.assert_array_equal(times_of_day(cells) / 60, [845] * 5 + [5, 840] + [np.nan] * 3)
    assert [is_time_of_day(cell) for cell in cells] == [True] * 7 + [False] * 3


def test_months():
    cells = [
        "Mar-26",
        "März 2026",
        "2026-03",
        "03/2026",
        "2026年3月",
        "2026 Mar",
        "marzo de 2026",
        "Sprint 26",
        "2026.03",
    ]
    np.testing.assert_array_equal(months(cells), [56 * 12 + 2] * 7 + [np.nan] * 2)


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("26:30", 26.5),
        ("1:30:36", 1.51),
        ("2h 15m", 2.25),
        ("2h15", 2.25),
        ("90 mins", 1.5),
        ("12,5 Std.", 12.5),
        ("1 Tag 2 Stunden", 26),
        ("3 ч 30 мин", 3.5),
        ("2時間30分", 2.5),
        ("1 hour and 30 minutes", 1.5),
        ("1 day, 2:30:00", 26.5),
        ("1 days 02:30:00", 26.5),
        ("1.02:30:00", 26.5),
        ("P1DT2H30M", 26.5),
        ("1,800 s", 0.5),
        ("1w 1d", 192),
    ],
)
def test_durations_are_in_hours(cell, hours):
    assert is_duration(cell)
    assert durations([cell])[0] == pytest.approx(hours)


@pytest.mark.parametrize("cell", ["12", 12.0, "3 bugs", "h", "1:75", "2 months", "P"])
def test_what_is_no_duration(cell):
    assert not is_duration(cell)
    assert np.isnan(durations([cell])[0])


def test_a_unit_that_is_a_day_in_one_language_and_an_hour_in_another_is_not_guessed():
    assert np.isnan(durations(["2 t"])[0])
    assert durations(["2 t", "3 tuntia"]).tolist() == [2, 3]


def test_numbers_in_other_forms():
    assert numbers(["１３．５", "1\u202f234.5", "٤٢", "−3"], ".").tolist() == [13.5, 1234.5, 42, -3]


def test_error_cells():
    assert all(map(is_error, ["#DIV/0!", "#N/A", "#NAME?", "#WERT!", "#NV", "#¡VALOR!", "Err:502", "#####"]))
    assert not any(map(is_error, ["#", "#12", "#bug", 3.0]))
