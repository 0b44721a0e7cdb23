import random

import pytest

from srgm_core.trackers.labels import meanings, read_labels

SPELLINGS = {
    ("Priority", "P0"): "P0|p0|P0-critical|P0 (critical)|[P0]|🔥 P0|:fire: P0|priority/P0|Priority:P0|Pri0|bug: P0|P-0",
    ("Priority", "high"): "P-high|high priority|High-Priority|hi-pri|HighPriority|priority: high 🔥|priority_high",
    ("Priority", "very high"): "very high priority",
    ("Priority", "critical-urgent"): "priority/critical-urgent",
    ("Priority", "hoch"): "Priorität: hoch",
    ("Priority", "高"): "优先级：高",
    ("Priority", "low"): "printing priority low",
    ("Priority", "🔴"): "priority: 🔴",
    ("Severity", "S1"): "S1|SEV 1|Severity::S1|S-1-outage|bug::severity::1|severity1: broken",
    ("Severity", "2"): "severity::2|sev-2",
    ("Severity", "critical"): "S-critical|critical|critical bug|bug: critical|critical severity|0 - Critical",
    ("Severity", "blocker"): "release-blocker|beta blocker|blocks release|Blocker",
    ("Component", "core"): "A-core|area/core|area-core|comp:core|module: core|[component] core|sig/core|core module",
    ("Component", "s3"): "area/s3",
    ("Resolution", "Won't fix"): "wontfix|won’t fix|R-wontfix|resolution/wont-fix",
}
OTHERS = (
    "needs-priority|no priority|not high priority|I-prioritize|priority queue|priority|primary|several|p2p|p5.js|P10|"
    "s390x|S-blocked|S-waiting-on-review|T-compiler|C-bug|category: bug|kind/bug|NeedsFix|effort: high|semver-major|"
    "critical-path|ad-blocker|not-a-blocker|non-blocking|a11y|areas|A/B testing|needs module|impact/changelog|"
    "0 - Backlog|it's 1|possible duplicate|🔥| "
)


@pytest.mark.parametrize("meant", SPELLINGS)
def test_the_usual_spellings(meant):
    read = {label: [(each.column, each.value) for each in meanings(label)] for label in SPELLINGS[meant].split("|")}
    assert read == {label: [meant] for label in read}


def test_other_labels_are_left_alone():
    assert [label for label in OTHERS.split("|") if meanings(label)] == []


@pytest.mark.parametrize(
    ("column", "project"),
    [
        ("Priority", {"P0/P1": "P0 P1", "severity: P2": "P2", "category: P3": "P3"}),
        ("Priority", {"priority: 0": "0 P0", "P1": "P1"}),
        ("Priority", {"P1-high": "P1 high", "P1": "P1 high", "high priority": "P1 high", "P2-low": "P2"}),
        ("Priority", {"P3-low": "P3", "P4-low": "P4"}),
        ("Priority", {"priority/critical-urgent": "critical critical-urgent", "P-critical": "critical"}),
        ("Priority", {"priority: high": "high", "critical": "critical"}),
        ("Priority", {"P1": "P1", "critical": ""}),
        ("Severity", {"s3": "", "blocker": "blocker"}),
        ("Severity", {"S3": "S3", "SEV 1": "S1 sev1", "sev1": "S1 sev1"}),
        ("Component", {"A-Core": "Core", "area/core": "Core", "core": "Core", "area/core/gc": "Core core/gc"}),
        ("Component", {"A-web_ui": "web-ui web_ui", "area/web-ui": "web-ui web_ui", "area/web": "web"}),
        ("Component", {"A-c": "c", "A-c++": "c++", "A-c#": "c#"}),
    ],
)
def test_a_label_has_every_spelling_of_its_value_in_the_project(column, project):
    assert {label: " ".join(values.get(column, ())) for label, values in read_labels(project).items()} == project


def test_no_mix_of_spellings_parts_a_priority_or_joins_two():
    styles = ["P{n}", "p{n}-{w}", "priority::{n}", "Priority: {n} - {w}", "prio {n}", "🔥 P{n}: {w}", "priority/P{n}"]
    levels, rng = list(enumerate(["critical", "high", "medium", "low"])), random.Random(1)
    for _ in range(100):
        project = {style.format(n=n, w=w): n for n, w in levels for style in rng.sample(styles, rng.randint(1, 4))}
        values = read_labels(project)
        for label, rank in project.items():
            for value in values[label]["Priority"]:
                having = {other for other in project if value in values[other]["Priority"]}
                assert having == {other for other in project if project[other] == rank}
