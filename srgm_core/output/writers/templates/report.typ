// The full report: the verdict and what it assumes first, then the evidence for it.
#import "verdict.typ": *

#show: report-paper

#set heading(numbering: "1")
#show heading: it => block(sticky: true, above: 26pt, below: 8pt, strong-text(14pt, {
  if it.numbering != none { text(fill: tones.neutral.ink, counter(heading).display()) + h(8pt) }
  it.body
}))

#let anchor(number) = label("section-" + str(number))

// Each later section's answer, with its page.
#let contents(sections) = if sections.len() > 0 {
  heading(numbering: none, "The evidence in brief")
  par(small("Each method answers a question of its own. Whether to ship is answered on page one alone."))
  set text(8.5pt)
  let row((number, section)) = (
    link(anchor(number), strong-text(section.title)),
    text(fill: if section.asks { muted } else { ink }, section.answer),
    link(anchor(number), text(fill: muted, context [p.~#locate(anchor(number)).page()])),
  )
  table(
    columns: (auto, 1fr, auto), align: (left, left, right), inset: (x: 0pt, y: 4.5pt), column-gutter: 0pt,
    stroke: (x, y) => (top: hairline),
    ..sections.enumerate().map(row).map(((name, answer, page)) => (pad(right: 12pt, name), answer, pad(left: 12pt, page))).flatten(),
  )
}

#let evidence(number, section) = {
  block(sticky: true, breakable: false, above: 26pt, {
    [#heading(section.title)#anchor(number)]
    par(small(section.about))
    let colour = if section.tone == "neutral" { ink } else { tones.at(section.tone).ink }
    block(above: 11pt, if section.asks { section.answer } else { strong-text(11pt, fill: colour, section.answer) })
    if section.explanation != "" { par(section.explanation) }
    facts(section.facts)
    notices(section.notices)
  })
  section.blocks.map(chart-or-table).join()
}

#let (decision, ..sections) = given.sections

// The verdict has page one to itself. Where it runs over, the rest follows it on page two.
#let opening = verdict(decision) + block(breakable: false, above: 15pt, points("What this assumes", given.assumptions))
#opening
#context if measure(opening, width: text-area.width).height <= text-area.height { pagebreak(weak: true) }
#contents(sections)

#if decision.blocks.len() > 0 {
  heading(numbering: none, decision.title + " in detail")
  decision.blocks.map(chart-or-table).join()
}

#let on-the-data = sections.position(section => section.name == "failures")
#for (number, section) in sections.enumerate() {
  evidence(number, section)
  if number == (if on-the-data == none { 0 } else { on-the-data }) and given.reading.len() > 0 {
    subheading("How the data was read")
    list(..given.reading)
  }
}

#block(breakable: given.settings.len() > 24, above: 26pt, {
  heading("Settings and version")
  set text(8.5pt)
  table(
    columns: (2fr, 3fr), inset: (x: 0pt, y: 4.5pt), stroke: (x, y) => (bottom: hairline),
    ..(..given.settings, ("Made with", "SRGM Dashboard " + given.version))
      .map(((name, value)) => (text(fill: muted, name), value))
      .flatten(),
  )
})
