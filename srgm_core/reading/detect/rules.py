"""The rules that weigh a proposed reading, with every weight and threshold. All were chosen, none learned.

`srgm analyze FILE --explain-reading` prints which of them held.
"""

from enum import Enum

# Weights: a heading that leaves no doubt; one that says so; a strong sign; a sign; a hint; a mere question.
CERTAIN, NAMED, STRONG, SIGN, HINT, NEUTRAL = 8, 5, 3, 2, 1, 0
# A reading is taken without a question if it scores SURE and leads by MARGIN. Below LEAST it isn't even offered.
SURE, MARGIN, LEAST = 4, 2, -4
# In a doubt, readings that trail the best by this much are offered too.
WORTH_OFFERING = 5

# Shares of the rows: a column is in use; it is the main date among several; it names every row.
MOSTLY_FILLED, WELL_FILLED, ALL_BUT_FILLED = 0.5, 0.8, 0.9
# Shares of the steps against a column's direction: slips of the keys; the most that a clock may have.
MOST_SLIPS, MOST_DISORDER = 0.1, 0.3
# The share of the rows in which the first of several dates may come later than another.
MOST_LATE_DATES = 0.02
# The share of the rows in which parts must add up to their total.
LEAST_AGREEMENT = 0.85
# Unnamed whole numbers with a median up to this look like counts.
SMALL_COUNT = 8
# Fewer values than these may rise by chance: counts under SFRAT's heading, other counts, and times between failures.
LEAST_RISING_COUNTS, LEAST_RISING_AMOUNTS, LEAST_RISING_GAPS = 8, 3, 10
# A workflow has at most so many statuses; fewer, if none is known. A tracker has at most so many types of report.
MOST_STATUSES, MOST_UNKNOWN_STATUSES, MOST_TYPES = 30, 12, 8
# The share of a value's rows that must agree before an unknown word borrows their meaning.
LEAST_ACCORD = 0.8
# An unknown status closes reports only if it has this share of the closed reports that the commonest status has.
LEAST_OF_USUAL_CLOSING = 0.5
# Under a vague heading, "Bug" is a type of report only in at least this share of the rows.
LEAST_BUG_SHARE = 0.25
# So many columns of one kind are tried.
MOST_TRIED, MOST_DATES_TRIED = 8, 12


class Rule(Enum):
    """One sign for a reading, or against it."""

    def __init__(self, weight: int, text: str) -> None:
        self.weight, self.text = weight, text

    # Any reading.
    UNUSED_NAMED_NUMBERS = -STRONG, "A column that is named as failures or their times is neither used nor explained"
    UNUSED_WHOLE_NUMBERS = -SIGN, "A column of whole numbers is neither used nor explained"
    UNUSED_NUMBERS = -HINT, "A column of numbers is neither used nor explained"

    # Other tools' files.
    CASRE_FILE = CERTAIN + NAMED, "The file has CASRE's shape"
    PYSRAT_FILE = CERTAIN + STRONG, "The file has pysrat's shape"
    PYSRAT_TIMES_RISE = HINT, "pysrat's lengths never fall, as the intervals' ends would"

    # Lists of reports.
    DATED_ROWS = STRONG, "The rows have dates"
    HEADED_AS_FOUND = NAMED, "The heading says when a failure was found"
    HEADED_PARTLY_AS_FOUND = HINT, "The heading says when something was found, among unknown words"
    HEADED_AS_DATE = HINT, "The heading names a date, or the cells have times of day"
    HEADED_AS_OTHER_DATE = -SURE, "The heading says when something else happened, such as a closing"
    EARLIEST_DATE = SIGN, "The date comes before the row's other dates"
    KEYS_OR_TITLES = SIGN, "The rows have keys or titles, as reports do"
    COMMITS = -NAMED, "The rows seem to be commits"
    REGULAR_BACKLOG = -SURE, "The dates are evenly spaced, beside a count of open reports"
    SPARSE_DATES = -STRONG, "Many rows lack this date"
    ONE_DATE = -SURE, "Every row has the same date, and there are other dates"
    COUNTS_BESIDE_FOUND = -NAMED, "Each date has one row with whole numbers, though it is headed as a finding"
    COUNTS_BESIDE_DATE = -HINT, "Each date has one row with whole numbers that nothing explains"

    # Logs of failure times, or of times between failures.
    HEADED_AS_FAILURE_TIME = CERTAIN, "The heading says failure times"
    HEADED_AS_TIME = NAMED, "The heading says time"
    HEADED_AS_GAP = CERTAIN, "The heading says times between failures"
    HEADED_AS_LENGTH = SIGN, "The heading says a length of time"
    HEADED_OTHERWISE = -SIGN, "The heading says something else"
    GAPS_AND_TIMES = CERTAIN + STRONG, "Times between failures stand beside failure times"
    UNORDERED_TIMES = -CERTAIN, "The values are not in order"
    COUNTDOWN = -CERTAIN, "The values count down, or are the reports' ages"
    STRICT_ORDER = HINT, "No value is out of order"
    EVEN_SPACING = -SURE, "The values are evenly spaced, as the ends of intervals are"
    HEADED_AS_INTERVAL = -STRONG, "The heading names intervals"
    TIMED_EVENTS = SIGN, "A column says which of the timed rows are failures"
    UNORDERED_GAPS = HINT, "The values rise and fall, as times between failures do"
    RISING_GAPS = -SIGN, "The values never fall, and are not headed as times between failures"
    RISING_HEADED_GAPS = -NAMED, "Many values never fall, though they are headed as times between failures"
    DURATIONS_OF_RUNS = SURE, "Unordered times stand beside results, as the durations of runs do"
    ROW_NUMBERS_AS_TIMES = -SURE, "The values only number the rows"
    ORDERED_BY_ID = NAMED, "The values rise once the rows are sorted by id"
    SHUFFLED_TIMES = NEUTRAL, "The rows have ids, so they may stand in any order"
    PLAIN_TIME_IN_TRACKER = -SIGN, "A failure time stands in a tracker's export"
    VAGUE_TIME_IN_TRACKER = -SURE, "A time in a tracker's export may be the time to fix"
    TIME_BESIDE_DATES = -SURE - HINT, "A bare time stands beside dates"
    UNTIMED_RUNS = NAMED, "The rows are runs that pass or fail, with no clock"

    # Several systems.
    SYSTEM_TIMES = NAMED + HINT, "Each row has a system and a time"
    SYSTEM_GAPS = CERTAIN, "Each row has a system and a time between failures"
    SYSTEM_FAILURE_TIMES = CERTAIN + HINT, "Each row has a system and a failure time"
    OWN_CLOCKS = NAMED, "Each system has its own end, or its time starts again"
    UNNAMED_SYSTEMS = -STRONG, "The column is not headed as systems, and they have no ends"
    SHARED_CLOCK = -HINT, "The times run on from one system to the next"
    DATED_SYSTEMS = -SIGN, "The rows have dates, and the systems have no ends"
    PROTOTYPE_CLOCKS = CERTAIN + STRONG, "Each system has a column of running times"

    # Which column holds the counts.
    HEADED_AS_COUNT = CERTAIN, "The heading says failures per interval"
    HEADED_AS_AMOUNT = NAMED, "The heading says a number of failures"
    HEADED_AS_NEW = HINT, "The heading says that they were found"
    PIVOT_COUNT = STRONG, "The heading is a pivot table's"
    ONE_SEVERITY = -SURE, "The column counts one severity alone"
    STRANGE_COUNT = -HINT, "The heading has unknown words, or speaks of effort"
    STRANGE_BESIDE_TIMES = -SURE, "The heading has unknown words, in a log of failure times"
    NO_ZEROS_BESIDE_TIMES = -STRONG, "Every value is above 1, in a log of failure times"
    SINGULAR_BESIDE_TIMES = -HINT, "The heading speaks of one failure, in a log of failure times"
    ZEROS_WITH_KEYS = SIGN, "Some values are 0, so the rows with keys are not failures themselves"
    ROW_NUMBERS_AS_COUNTS = -SURE, "The counts would only number the rows"
    SPARSE_COUNTS = -SIGN, "An unnamed column is mostly blank"
    BALANCES = STRONG, "The column balances the numbers closed and open"
    ONLY_OPEN_OR_CLOSED = -SIGN, "The column counts reports open or closed, and none counts those found"
    DERIVED_OR_PLANNED = -STRONG, "The heading says that the figures are derived or planned"
    PARTS_WITH_TOTAL = NAMED + STRONG, "The columns add up to a total"
    SEVERITY_COLUMNS = NAMED + HINT, "There is a column for each severity"
    PARTS_WITH_SEVERITIES = SURE, "Like columns, some of them severities, may be added up"
    PARTS_WITH_OWN_NAMES = SIGN, "Like columns of failures, each with a name of its own, may be added up"
    PARTS_OF_FAILURES = HINT, "Like columns of failures may be added up"
    UNNAMED_PARTS = NEUTRAL, "Like columns of whole numbers may be added up"
    STATES_WITH_NEW = NAMED + HINT, "The columns count the reports in each state, new ones too"
    STATES = HINT, "The columns count the reports open and closed"

    # Counts, or a running total.
    RUNNING_TOTAL_BESIDE = NAMED, "A running total stands beside the counts"
    HEADED_AS_TOTAL = STRONG, "The heading says a running total, and the values agree"
    COUNTS_HEADED_AS_TOTAL = -NAMED, "The heading says a running total, not counts"
    FALLING_TOTAL = -SIGN, "The running total never rises"
    COUNTS_OFTEN_FALL = -SURE, "The values often fall, under the heading of a running total"
    TOTAL_OFTEN_FALLS = -NAMED, "The running total often falls"
    NEVER_FALLS = HINT, "The values hardly ever fall"
    RISING_COUNTS = NEUTRAL, "The counts hardly ever fall"
    RISING_UNNAMED_COUNTS = -HINT, "Unnamed counts hardly ever fall"
    LOOKS_LIKE_COUNTS = HINT, "Unnamed values are small, or stand beside periods"
    FALLS_AS_TOTAL = -CERTAIN, "The values fall, which a running total can't"

    # The periods of counts.
    SESSIONS = STRONG, "Each row has a start and a stop"
    PERIODS = SIGN, "A column gives the periods"
    PERIODS_HEADED_AS_FAILURE_TIME = HINT, "The periods' column is headed as failure times"
    HOURS_AS_LENGTHS = HINT, "Hours that mostly rise may be each interval's own"
    DATES_AT_ANY_MOMENT = -HINT, "The dates come as failures do, not on a schedule"
    PERIODS_WITH_KEYS = -HINT, "The rows have keys, as reports do"
    PERIODS_WITH_TITLES = -SIGN, "The rows have titles, as reports do"
    REPEATED_DATES = -HINT, "Dates are repeated"
    ROWS_ARE_GROUPS = -NAMED - HINT, "The rows go by something that is not time"
