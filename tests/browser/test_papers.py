import csv

import pytest


@pytest.mark.draws_only("duane", "estimates")
def test_duane(page):
    page.open_sample("s-band", at="/models/duane")
    assert page.fact("mtbf") == "0.9359"
    page.type("required-mtbf", 1.2)
    page.see("is short of the required 1.2")
    page.type("repair-time", 0.003472)
    page.see("99.63%")
    assert page.rows("duane", "estimates")[0] == ["Duane", "0.2248", "0.7752", "4.214", "0.9359", "291.1"]
    page.choose("duane-plot", "Failure rate")
    page.see("Failures per")
    assert page.save("chart", "duane", "duane", "png").read_bytes().startswith(b"\x89PNG")


def test_few_failures(page):
    page.open_sample("electronics-9", at="/query/few-failures")
    page.type("expected-faults", 15)
    page.see("after about 1,072")
    assert page.rows("few-failures", "predictions")[1][3:6] == ["1,662", "unbounded", "17,186"]
    assert "Actual" in page.traces("few-failures", "track-record")
    page.press("Add concern")
    page.see("The concerns add up to 0.5 faults")
    page.type_into(page.all("#control-concerns input")[1], 120)
    page.see("Concern 1: Probability must be")


def test_control_chart(page):
    page.open_sample("cpu-22", at="/data/control-chart")
    page.see("the process is in control")
    page.press("Use the paper's limits")
    page.see("Failures 15 and 18 give a signal.")
    assert page.traces("control-chart", "mean-value") == ["Step", "Signal"]
    saved = page.save("table", "control-chart", "signals", "csv").read_text(encoding="utf-8-sig")
    assert [row[0] for row in csv.reader(saved.splitlines())] == ["Failure", "15", "18"]
    page.type("order", 14)
    page.see("-144.158")
    page.type("order", 23)
    page.see("Order must be at most 22")


@pytest.mark.draws_only
def test_counts_are_refused_with_an_example_to_open(page):
    page.open_sample("s-band", at="/data/control-chart")
    page.see("this data holds counts")
    page.click(".problem button", "Open an example")
    page.see("the process is in control")


@pytest.mark.draws_only("types")
def test_failure_modes(page):
    page.open_sample("failure-modes", at="/models/failure-modes")
    assert page.fact("unremoved") == "13"
    assert [row[:4] for row in page.rows("failure-modes", "types")] == [
        ["Logic", "54", "55.2%", "6"],
        ["Timing", "39", "47.1%", "7"],
    ]
    unseen = float(page.fact("unseen"))
    page.choose("mixing", "Exponential")
    page.until(lambda: float(page.fact("unseen")) < unseen / 2, "fewer unseen modes")


def test_mode_projection(page):
    page.open_sample("failure-modes", at="/query/mode-projection")
    page.see("Up to what test time")
    page.type("project-until", 200)
    page.type("arrival-rate", 0.1)
    page.see("and 20 more arrive")
    assert "Removed in the log" in page.traces("mode-projection", "projection")
    page.choose("mode-source", "Typed values")
    page.press("Start from a made-up example")
    page.see("Testing starts with 20 modes")
    page.press("Add type")
    page.see("Testing starts with 40 modes")


def test_test_phases(page):
    page.open_sample("failure-modes", at="/query/test-phases")
    page.press("Try 250 hours")
    page.see("should reach the field")
    assert [row[0] for row in page.rows("test-phases", "probabilities")] == ["Logic", "Timing"]
    reaching = float(page.fact("reaching_field"))
    page.type("operational-stress", 10)
    page.until(lambda: float(page.fact("reaching_field")) < reaching / 2, "fewer modes in the field")


def test_a_demonstration_asks_for_its_objective(page):
    page.open_sample("sys1", at="/query/demonstration")
    page.see("Which MTTF must the software demonstrate?")
    page.press("Try 700 CPU seconds")
    page.see("fell short of an MTTF of 700")
    page.see("The Decision view shows this MTTF now")
