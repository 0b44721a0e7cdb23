"""How much data one analysis may hold. Each limit was chosen."""

MAX_FILE_BYTES = 20 * 1024**2
MAX_UNPACKED_BYTES = 200 * 1024**2
MAX_ROWS = 250_000
MAX_CELLS = 10_000_000
MAX_COLUMNS = 2_000
MAX_FILES = 100
MAX_FAILURES = 250_000

# For JUnit XML, which is read one file at a time. An upload may unpack to MAX_UNPACKED_BYTES only.
MAX_JUNIT_BYTES = 2048 * 1024**2
MAX_JUNIT_FILE_BYTES = 50 * 1024**2
MAX_JUNIT_FILES = 250_000
MAX_JUNIT_UPLOADS = 2_000
MAX_TESTS = 200_000
MAX_TEST_RESULTS = 4_000_000

# For the process that reads a workbook. A small workbook is given less.
MAX_WORKBOOK_MEMORY = 450 * 1024**2
MAX_WORKBOOK_SECONDS = 30

# Below this the growth models' estimates mean nothing. SFRAT draws the same line.
MIN_FAILURES = 5

# Times and settings stay between this and its reciprocal, so that their powers and ratios can't overflow.
LARGEST = 1e30
