"""Reads automated test runs, from JUnit XML or from a table. docs/runs.md gives the rules.

JUnit files are parsed (`junit`) as they are found (`collecting`), and only their results are kept (`condensed`). They
are then grouped into runs (`grouping`). A table gives its runs directly (`tables`). Either way the runs are put in
order (`ordering`), and their failures are counted (`counting`).
"""
