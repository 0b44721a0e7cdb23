"""A synthetic export from Jira with all fields, as long and as wide as a test or a benchmark needs."""

import csv
import io
import random
from datetime import datetime, timedelta

START = datetime(2026, 1, 5, 9)
HEADINGS = ["Summary", "Issue key", "Issue id", "Issue Type", "Status", "Priority", "Reporter", "Created", "Updated"]
HEADINGS += ["Resolved", "Component/s", "Labels", "Labels", "Description", "Custom field (Rank)"]


def jira_rows(bugs, days=120, custom=0, words=8):
    """The headings, and then `bugs` bugs at a falling rate, with a story after every tenth."""
    chance = random.Random(1)
    rows = [HEADINGS + [f"Custom field (Field {number})" for number in range(custom)]]
    found = sorted(chance.betavariate(1, 3) * days for _ in range(bugs))
    for number, day in enumerate(found, 1):
        for kind in ("Bug", "Story")[: 1 + (number % 10 == 0)]:
            created, key = START + timedelta(days=day), len(rows)
            closed = f"{created + timedelta(days=chance.uniform(0.1, 4)):%d/%b/%y %I:%M %p}" if key % 7 else ""
            written = f"{created:%d/%b/%y %I:%M %p}"
            prose = " ".join(f"w{chance.randrange(5000):x}" for _ in range(words))
            row = [f"Secret title {key}", f"APP-{key}", 10_000 + key, kind, "Done" if closed else "Open"]
            row += [
                chance.choice(["Critical", "Major", "Major", "Minor"]),
                f"user{key % 40}",
                written,
                closed or written,
            ]
            row += [closed, chance.choice(["Editor", "Sync", "Search"]), "ui" * (key % 2), "", f'Log:\n"{prose}"; 1|2']
            row += [f"0|i{key:05x}:", *(chance.randrange(9) if at % 25 == 0 else "" for at in range(custom))]
            rows.append(row)
    return rows


def as_csv(rows, separator=","):
    csv.writer(buffer := io.StringIO(), delimiter=separator).writerows(rows)
    return buffer.getvalue().encode()
