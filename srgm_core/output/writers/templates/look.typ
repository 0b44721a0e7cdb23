// The look that every PDF shares. `given` holds plain strings, which typst never reads as markup.
#let given = json(bytes(sys.inputs.content))

#let ink = rgb("#1f2937")
#let muted = rgb("#5b6577")
#let hairline = 0.5pt + rgb("#e2e6ec")
#let firm-line = 0.7pt + rgb("#aab3c0")
#let ground = rgb("#f5f6f9")
#let tones = (
  neutral: (ink: rgb("#00659f"), fill: rgb("#e7f1f9")),
  good: (ink: rgb("#00704f"), fill: rgb("#e3f5ee")),
  warning: (ink: rgb("#8a5a00"), fill: rgb("#fdf4dd")),
  bad: (ink: rgb("#b33a00"), fill: rgb("#fdece3")),
)

#let small(body) = text(8pt, fill: muted, body)
#let strong-text(..arguments) = text(weight: "bold", ..arguments)

#let shortened(line, most) = {
  let letters = line.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { line }
}

#let margin = (x: 20mm, top: 18mm, bottom: 20mm)
#let text-area = (width: 210mm - 2 * margin.x, height: 297mm - margin.top - margin.bottom)

// A4 pages with `footer` and the page number at the foot.
#let paper(title: "", footer: "", landscape: false, body) = {
  set document(title: title, author: "SRGM Dashboard", date: none)
  set text(9.5pt, font: json(bytes(sys.inputs.fonts)), fill: ink, lang: "en", region: "gb")
  set par(leading: 0.62em, spacing: 0.9em)
  set page("a4", flipped: landscape, margin: margin, footer: context small[
    #shortened(footer, 90) #h(1fr) Page #counter(page).display() of #counter(page).final().first()
  ])
  // A long file name may break anywhere rather than run off the page.
  show regex("\\S{26,}"): word => word.text.clusters().map(box).join()
  body
}

// One part of a table; paging.py splits a wide table into several.
#let table-part(described, columns) = {
  set text(8pt, number-width: "tabular")
  set par(leading: 0.5em)
  let head(column) = {
    strong-text(column.title)
    if column.unit != "" { linebreak() + text(7pt, fill: muted, column.unit) }
  }
  let row(place) = columns.map(column => {
    let words = column.texts.at(place)
    if column.links.at(place) != "" {
      words = link(column.links.at(place), text(fill: tones.neutral.ink, underline(offset: 1.5pt, words)))
    }
    if column.spans.at(place) != "" { words = [#words] + linebreak() + text(6.5pt, fill: muted, column.spans.at(place)) }
    let is-best = place in column.best
    let fill = if is-best { tones.good.fill } else if place in described.marked { tones.warning.fill }
    table.cell(fill: fill, breakable: not described.plain, if is-best { strong-text(fill: tones.good.ink, words) } else { words })
  })
  let rows = range(described.rows).map(row)
  if described.gap != "" {
    rows.insert(calc.quo(described.rows, 2), table.cell(colspan: columns.len(), align: center, fill: ground, small(described.gap)))
  }
  table(
    columns: columns.map(column => column.width * 1fr),
    align: (x, y) => (if columns.at(x).numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x: 5pt, y: 4.2pt),
    stroke: (x, y) => (bottom: if y == 0 { firm-line } else { hairline }, top: if y == 1 { firm-line }),
    table.header(..columns.map(head)),
    ..rows.flatten(),
  )
}

// A short part stays on one page.
#let table-parts(described) = for columns in described.parts {
  block(breakable: described.rows > (if described.plain { 4 } else { 16 }), below: 12pt, table-part(described, columns))
}
