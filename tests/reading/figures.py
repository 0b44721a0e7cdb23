"""The synthetic figures of one small test, in each form."""

from datetime import date, timedelta

FOUND = [14, 11, 12, 8, 5, 6, 3, 1]
FIXED = [2, 9, 10, 11, 9, 6, 7, 3]
TOTALS = [14, 25, 37, 45, 50, 56, 59, 60]
SMALL = [2, 1, 3, 3, 1, 4, 2, 2]
NOON = "2026-03-{0:02} 12:00"
TIMES = [3, 8, 19, 27, 44, 70, 101, 155]
GAPS = [3, 5, 11, 8, 17, 26, 31, 54]
DAYS = [2, 2, 3, 5, 9, 13, 18, 27]
# Those days as failure times at noon, and as counts per day.
NOONS = [day - 1.5 for day in DAYS]
PER_DAY = [DAYS.count(day) for day in range(2, 28)]
MONDAYS = [str(date(2026, 1, 5) + timedelta(weeks=week)) for week in range(8)]
