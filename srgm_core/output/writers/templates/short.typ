// The short report: a verdict or a plan, how the file was read, and the assumptions.
#import "verdict.typ": *

#show: report-paper

#verdict(given.sections.first())
#points("How the file was read", given.reading)

#block(breakable: false, above: 15pt, {
  points("What this assumes", given.assumptions)
  if given.settings.len() > 0 {
    subheading("Settings")
    text(8.5pt, given.settings.map(((name, value)) => text(fill: muted, name + ": ") + value).join([ · ]))
  }
})

#if given.left_out != "" {
  block(above: 12pt, small("To fit two pages, this report leaves out " + given.left_out + ". The full report has everything."))
}

#context [#metadata(counter(page).final().first()) <pages>]
