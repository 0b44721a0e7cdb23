"""A tracker's custom fields as labels."""

from srgm_core.reading import read_content


def test_a_field_with_few_short_values_is_a_label():
    fields = ("Team", "Impact", "Rank", "Reviewer mail", "Phase")
    phases = ("'-1", "'=late", "'tis")
    rows = [
        f"APP-{n},2026-01-{n:02},{'AB'[n % 2]},{n % 3},0|i{n}x,a{n % 2}@example.org,{phases[n % 3]}"
        for n in range(1, 25)
    ]
    content = "\n".join(["Key,Created," + ",".join(f"Custom field ({name})" for name in fields), *rows])
    labels = read_content(content.encode(), {}).reports.labels
    assert {name: set(label.tally) for name, label in labels.items()} == {
        "Team": {"A", "B"},
        "Impact": {"0", "1", "2"},
        "Phase": {"-1", "=late", "'tis"},
    }
