"""The first page of help for the commands that take every setting.

It is written out, as building it from the settings would import the statistics. A test holds it to the real flags.
"""

_ANALYSIS = """\
Say what must hold (criteria, a goal, or both):
  --criteria FILE.toml  limits that must all hold, such as no open Blocker
  --failure-rate N      at most N failures a week; N per time unit where the
                        data has no dates, days or weeks, or counts months
  --mttf TIME           a mean time to failure of at least TIME
  --intensity N         at most N failures per time unit
  --reliability SHARE   this chance of no failure in a whole mission, as 0.95
  --mission TIME        the length of that mission
  --confidence SHARE    how sure the verdict must be (default: 0.9)

Look ahead:
  --ship-date WHEN      when you hope to ship: 2026-06-30, or "in 6 weeks"
  --look-ahead TIME     how far every view forecasts (default: to the ship date)
  --fix-pace N          the team will close N reports a week, or per time unit
                        where --failure-rate is

Choose what counts:
  --only LABEL=X|Y,...  only the reports with these labels, as Priority=Blocker
  --closed-if LABEL=X   a report is closed only with this value, as Status=Done
  --end-date DAY        the last day of testing, as 2026-05-29
  --end TIME            when testing stopped, for data without dates
  --unit NAME           the name of the data's time unit; it converts nothing

Correct how the file is read:
  --sheet NAME          the workbook's sheet
  --kind KIND           times, gaps, counts, cumulative or dates
  --columns A=ROLE,...  the columns' roles, as A=time,B=count
"""
_TIME = "A TIME is in the data's time unit, which is days for a tracker's export."

SHORT_HELP = {
    "analyze": f"""\
usage: srgm analyze FILE [FILE ...] [options]

Says whether a release can ship, and if not, when. FILE is a tracker's export,
a log of failures, or a saved analysis.

Examples:
  srgm analyze bugs.csv --criteria release.toml --brief
  srgm analyze bugs.csv --failure-rate 2 --short-report decision.pdf
  srgm analyze model_data.xlsx --sheet SYS1 --mttf 2000 --report full.pdf

{_ANALYSIS}\
  --explain-reading     print the ways to read the file, with their evidence

Print and write:
  --brief               print only the verdict and its reasons, in 25 lines
  --json                print JSON
  --short-report FILE   write the verdict as a .pdf of one or two pages
  --report FILE         write the full report as .pdf or .xlsx, or the verdict
                        as .md
  --title TEXT          the analysis's title (default: the file's name)
  --link-pattern URL    a report's address, with {{id}} in place of its id
  --save FILE           save the analysis as a .json file

  --help-all            list every flag

{_TIME}
Exit status: 0 done, and any goal is met; 3 not yet; 4 can't tell; 2 an error.""",
    "publish": f"""\
usage: srgm publish FILE [FILE ...] --to ADDRESS --name NAME [options]

Adds a version to an analysis in a team's library, and prints its address.

Example:
  srgm publish bugs.csv --criteria release.toml --name "Release 2.4" \\
    --to https://srgm.example.org

Say where it goes:
  --to ADDRESS          the dashboard's address
  --name NAME           the analysis's name in the library; a new one starts it

{_ANALYSIS}
  --help-all            list every flag

{_TIME}
To sign in, set SRGM_USER and SRGM_PASSWORD, or SRGM_TOKEN for a proxy that
takes a bearer token.""",
}
