"""Trackers' JSON, XML and HTML. Every record here is synthetic."""

import json

import pytest

from srgm_core import DataError
from srgm_core.reading.formats import Span, open_book

DAY = "2026-03-17T14:05:00Z"


def grid(content):
    return open_book((content if isinstance(content, str) else json.dumps(content)).encode()).grid()


def records(content):
    headings, *rows = grid(content).rows
    return [{name: cell for name, cell in zip(headings, row, strict=False) if cell != ""} for row in rows]


ONE, TWO = {"number": 1, "created": DAY}, {"number": 2, "created": DAY}


@pytest.mark.parametrize(
    "content",
    [
        [ONE, TWO],
        [[ONE], [TWO], []],
        f"{json.dumps([ONE])}{json.dumps([TWO])}",
        f"{json.dumps(ONE)}\r\n\r\n{json.dumps(TWO)}\n",
        {"faults": [], "bugs": [ONE, TWO]},
        {"meta": {"fields": ["a", "b", "c"]}, "defects": [ONE, TWO]},
        [{"startAt": 0, "issues": [ONE]}, {"startAt": 1, "issues": [TWO]}, {"startAt": 2, "issues": []}],
        f"{json.dumps({'items': [ONE]})}\n{json.dumps({'items': [TWO]})}",
        {"data": {"repository": {"issues": {"edges": [{"node": ONE}, {"node": TWO}]}}}},
        {"hits": {"total": 2, "hits": [{"_source": ONE}, {"_source": TWO}]}},
        {"number": [1, 2], "created": [DAY, DAY]},
        {"number": {"0": 1, "1": 2}, "created": {"0": DAY, "1": DAY}},
        {"range": "A1:B3", "values": [["number", "created"], [1, DAY], [2, DAY]]},
        "<Entities>{}{}</Entities>".format(
            *(
                f"<Entity><Fields><Field Name='number'><Value>{number}</Value></Field>"
                f"<Field Name='created'><Value>{DAY}</Value></Field></Fields></Entity>"
                for number in (1, 2)
            )
        ),
        "MIME-Version: 1.0\nContent-Type: multipart/related\n\nContent-Transfer-Encoding: quoted-printable\n\n"
        f"<table border=3D1><tr><th>num=\nber<th>created<tr><td>1<td>{DAY}<tr><td>2<td>{DAY}",
        f"<bugs><bug number='1' created='{DAY}'/><bug number='2' created='{DAY}'/></bugs>",
        f"<a xmlns='urn:a'><about><by>x</by></about><list><d number='1'><created>{DAY}</created></d>"
        f"<d number='2'><created>{DAY}</created></d></list></a>",
    ],
)
def test_records_are_found_however_they_are_wrapped_or_paged(content):
    assert records(content) == [{"number": "1", "created": DAY}, {"number": "2", "created": DAY}]


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        (
            {
                "issues": [
                    {
                        "key": "A-1",
                        "fields": {
                            "priority": {"id": "3", "name": "Major"},
                            "resolutiondate": None,
                            "components": [{"name": "ui"}, {"name": "db"}],
                            "customfield_1": {"value": "S2"},
                            "created": DAY,
                        },
                    }
                ]
            },
            {"key": "A-1", "priority": "Major", "components": "ui, db", "customfield_1": "S2", "created": DAY},
        ),
        (
            [
                {
                    "number": 1,
                    "user": {"login": "u1"},
                    "milestone": {"title": "2.0", "created_at": DAY},
                    "pull_request": {"url": "x"},
                    "labels": [{"name": "bug"}],
                    "locked": False,
                    "reactions": {"+1": 3},
                }
            ],
            {
                "number": "1",
                "user": "u1",
                "milestone": "2.0",
                "pull_request": "true",
                "labels": "bug",
                "locked": "false",
            },
        ),
        (
            [{"iid": 4, "labels": ["bug", "P1"], "time_stats": {"spent": 1.5}}],
            {"iid": "4", "labels": "bug, P1", "time_stats.spent": 1.5},
        ),
        (
            {
                "issues": [
                    {"id": 7, "tracker": {"name": "Bug"}, "custom_fields": [{"name": "Severity", "value": "High"}]}
                ]
            },
            {"id": "7", "tracker": "Bug", "Severity": "High"},
        ),
        (
            {
                "count": 1,
                "value": [{"id": 9, "fields": {"System.CreatedDate": DAY, "Microsoft.VSTS.Common.Severity": "2"}}],
            },
            {"id": "9", "CreatedDate": DAY, "Severity": "2"},
        ),
        (
            "<!-- RSS --><rss><channel><link>x</link><issue start='0' total='1'/>"
            "<build-info><version>9</version></build-info>"
            "<item><key id='5'>A-1</key><component>ui</component><component>db</component>"
            "<labels><label>a</label></labels>"
            "<customfields><customfield id='c'><customfieldname>Severity</customfieldname><customfieldvalues>"
            "<customfieldvalue>S2</customfieldvalue></customfieldvalues></customfield></customfields></item></channel></rss>",
            {"key": "A-1", "component": "ui, db", "labels": "a", "Severity": "S2"},
        ),
        (
            '<?xml version="1.0"?><!DOCTYPE bugzilla SYSTEM "bugzilla.dtd"><bugzilla><bug><bug_id>3</bug_id>'
            "<long_desc><bug_when>x</bug_when></long_desc><long_desc><bug_when>y</bug_when></long_desc></bug></bugzilla>",
            {"bug_id": "3"},
        ),
        (
            "<issues type='array'><issue><id>7</id><tracker id='1' name='Bug'/><closed_on/><custom_fields>"
            "<custom_field name='Severity'><value>High</value></custom_field></custom_fields></issue></issues>",
            {"id": "7", "tracker": "Bug", "Severity": "High"},
        ),
        ('[{"title": "half \\ud83d"}]', {"title": "half ?"}),
    ],
    ids=["Jira", "GitHub", "GitLab", "Redmine", "Azure", "Jira XML", "Bugzilla XML", "Redmine XML", "surrogate"],
)
def test_nested_fields_get_sensible_headings(content, wanted):
    assert records(content) == [wanted]


def test_a_field_that_only_a_late_record_has_is_kept():
    assert records([ONE] * 500 + [ONE | {"pull_request": {}}])[-1]["pull_request"] == "true"


def test_records_by_their_ids():
    assert [each["key"] for each in records({"A-1": ONE, "A-2": TWO})] == ["A-1", "A-2"]


def test_one_page_of_many_says_so():
    assert "2 of the 1,300 records" in open_book(json.dumps({"total": 1300, "issues": [ONE, TWO]}).encode()).shortfall
    assert not open_book(json.dumps({"total": 2, "issues": [ONE, TWO]}).encode()).shortfall


def test_a_web_pages_table():
    page = """<html><style>td {}</style><!-- <table><tr><td>old --><table><tr><td>Export</table>
        <TABLE><tr><th rowspan=2>Key<th colspan="2">Dates<tr><th>From<th>Type
        <tr><td><a title="a > b">A&#8209;1</a><td>3&nbsp;Mar<br>2026<td><img alt="Bug">
        <tr><td>A-2<table><tr><td>inner</table><td>R&amp;D</td><td></td></TABLE>"""
    assert grid(page).rows == [["Key", "Dates"], ["", "From", "Type"], ["A‑1", "3 Mar 2026", "Bug"], ["A-2", "R&D", ""]]
    assert grid(page).merged == (Span(0, 0, 1, 0), Span(0, 1, 0, 2))


def test_a_list_in_several_tables_is_one():
    assert grid("<table><tr><th>Id<tr><td>1</table><table><tr><th>Id<tr><td>2</table>").rows == [["Id"], ["1"], ["2"]]


def test_nothing_outside_the_file_is_read(tmp_path):
    (outside := tmp_path / "outside.dtd").write_text('<!ENTITY secret "told">')
    assert records(f'<!DOCTYPE b SYSTEM "{outside.as_uri()}"><b><bug><id>1&secret;</id></bug></b>') == [{"id": "1"}]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('[{"a": 1},\n {"a": ', "JSON is damaged or cut short at line 2"),
        ('{"message": "Bad credentials"}', "JSON holds no records"),
        ('{"issues": [], "total": 57}', "JSON holds no records"),
        ('{"a":' * 50_000, "nested too deeply"),
        ("[" + "{}," * 1_000_001 + "{}]", "10,000,000 cells"),
        (json.dumps([{str(at): 1} for at in range(2100)]), "2,000 fields"),
        ("<bugs><bug><id>1</id>", "XML is damaged"),
        ('<!DOCTYPE b [<!ENTITY a "aaaa">]><b><bug><id>&a;</id></bug></b>', "entities"),
        ("<a>" * 100_000 + "</a>" * 100_000, "XML holds no records"),
        ("<html><body>Sign in</body></html>", "no table"),
        ("<html>" + "<!--<a <td " * 200_000, "no table"),
        ("<table>" + "<tr><td colspan=999><td colspan=999>x" * 6000, "10,000,000 cells"),
    ],
    ids=lambda value: value[:25],
)
def test_what_is_refused(content, cause):
    with pytest.raises(DataError, match=cause):
        grid(content)
