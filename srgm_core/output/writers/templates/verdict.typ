// The verdict, which opens the full report and is most of the short one, and the parts that it is made of.
#import "look.typ": *

#let report-paper(body) = {
  show: paper.with(title: given.kind + ": " + given.name, footer: "SRGM Dashboard " + given.version + " · " + given.name)
  set list(marker: text(fill: muted)[•], spacing: 0.85em)
  body
}

#let subheading(words, note: "") = block(sticky: true, above: 15pt, below: 7pt, {
  strong-text(words)
  if note != "" { block(above: 6pt, small(note)) }
})

#let panel(tone, inset, body) = block(
  width: 100%, inset: inset, breakable: false, spacing: 8pt,
  fill: tones.at(tone).fill, stroke: (left: 2.5pt + tones.at(tone).ink), body,
)

#let facts(all) = if all.len() > 0 {
  let across = if all.len() > 5 { 3 } else { calc.max(all.len(), 2) }
  // Five fit in a row only if each is as wide as its words need.
  let letters(fact) = calc.max(fact.label.len(), 0.9 * fact.note.len(), 1.8 * fact.text.len()) + 8
  let widths = if across > 4 { all.map(fact => letters(fact) * 1fr) } else { (1fr,) * across }
  let card(fact) = grid.cell(fill: ground, breakable: false, {
    set par(spacing: 7pt, leading: 0.5em)
    par(text(if across > 4 { 7pt } else { 8pt }, fill: muted, fact.label))
    par(strong-text(if fact.text.clusters().len() * across > 56 { 10pt } else if across > 4 { 11pt } else { 13pt }, fact.text))
    if fact.note != "" { par(text(7.5pt, fill: muted, fact.note)) }
  })
  block(spacing: 10pt, grid(columns: widths, gutter: 6pt, inset: 8pt, ..all.map(card)))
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

#let points(title, all) = if all.len() > 0 {
  subheading(title)
  text(8.5pt, list(spacing: 0.7em, ..all))
}

// Warnings stand above the tables, so that they are on the first page.
#let verdict(section) = {
  text(8.5pt, fill: tones.neutral.ink, weight: "bold", tracking: 0.06em, upper(given.kind))
  h(1fr)
  small(given.date)
  block(above: 12pt, below: 10pt, strong-text(if given.name.len() > 40 { 14pt } else { 21pt }, given.name))
  block(below: 14pt, text(fill: muted, given.description))
  panel(section.tone, (x: 14pt, y: 12pt), {
    par(strong-text(if section.answer.len() > 90 { 13pt } else { 15pt }, fill: tones.at(section.tone).ink, section.answer))
    if section.explanation != "" { par(section.explanation) }
  })
  let is-warning(notice) = notice.tone in ("bad", "warning")
  notices(given.doubts)
  facts(section.facts)
  notices(section.notices.filter(is-warning))
  given.lead.map(chart-or-table).join()
  notices(section.notices.filter(notice => not is-warning(notice)))
}
