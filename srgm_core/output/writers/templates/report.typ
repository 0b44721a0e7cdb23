// The report: the verdict and what it assumes on page one, then the evidence for it.
#import "look.typ": *

#let title = "Software reliability report"
#show: paper.with(title: title + ": " + given.name, footer: "SRGM Dashboard " + given.version + " · " + given.name)

#set heading(numbering: "1")
#set list(marker: text(fill: muted)[•], spacing: 0.85em)
#show heading: it => block(sticky: true, above: 26pt, below: 8pt, strong-text(14pt, {
  if it.numbering != none { text(fill: tones.neutral.ink, counter(heading).display()) + h(8pt) }
  it.body
}))

#let subheading(words, note: "") = block(sticky: true, above: 15pt, below: 7pt, {
  strong-text(words)
  if note != "" { block(above: 6pt, small(note)) }
})

#let panel(tone, inset, body) = block(
  width: 100%, inset: inset, breakable: false, spacing: 8pt,
  fill: tones.at(tone).fill, stroke: (left: 2.5pt + tones.at(tone).ink), body,
)

#let facts(all) = if all.len() > 0 {
  let across = if all.len() > 4 { 3 } else { calc.max(all.len(), 2) }
  let card(fact) = grid.cell(fill: ground, breakable: false, {
    set par(spacing: 7pt, leading: 0.5em)
    par(small(fact.label))
    par(strong-text(if fact.text.clusters().len() * across > 56 { 10pt } else { 13pt }, fact.text))
    if fact.note != "" { par(text(7.5pt, fill: muted, fact.note)) }
  })
  block(spacing: 10pt, grid(columns: (1fr,) * across, gutter: 6pt, inset: 8pt, ..all.map(card)))
}

#let notices(all) = for notice in all { panel(notice.tone, (x: 9pt, y: 6pt), text(8.5pt, notice.text)) }

#let small-charts(panels) = block(above: 15pt, grid(
  columns: (1fr,) * 3, column-gutter: 8pt, row-gutter: 12pt,
  ..panels.map(each => block(breakable: false, {
    block(below: 4pt, strong-text(8.5pt, shortened(each.title, 32)))
    image(bytes(each.svg), format: "svg", width: 100%, alt: each.title)
    if each.caption != "" { block(above: 4pt, text(7pt, fill: muted, each.caption)) }
  })),
))

#let chart-or-table(shown) = if "panels" in shown { small-charts(shown.panels) } else {
  subheading(shown.title, note: shown.caption)
  if "svg" in shown { image(bytes(shown.svg), format: "svg", width: 100%, alt: shown.title) } else { table-parts(shown) }
}

#let anchor(number) = label("section-" + str(number))

#let cover(section) = {
  text(8.5pt, fill: tones.neutral.ink, weight: "bold", tracking: 0.06em, upper(title))
  h(1fr)
  small(given.date)
  block(above: 12pt, below: 10pt, strong-text(if given.name.len() > 40 { 14pt } else { 21pt }, given.name))
  block(below: 16pt, text(fill: muted, given.description))
  panel(section.tone, (x: 14pt, y: 13pt), {
    par(strong-text(15pt, fill: tones.at(section.tone).ink, section.answer))
    if section.explanation != "" { par(section.explanation) }
  })
  notices(given.doubts)
  facts(section.facts)
  given.lead.map(chart-or-table).join()
  notices(section.notices)
  if given.assumptions.len() > 0 {
    subheading("What this assumes")
    text(8.5pt, list(spacing: 0.7em, ..given.assumptions))
  }
}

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

#cover(decision)
#pagebreak(weak: true)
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
