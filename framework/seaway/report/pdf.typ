// The layout of report.pdf. All that is shown comes from `report`, as strings, which Typst never parses.
#let report = json(bytes(sys.inputs.document))
#let navy = rgb("#0b3c5d")
#let grey = rgb("#4d5b66")
#let pale = rgb("#f1f5f8")
#let rule = rgb("#d9dee3")
#let breadth = 174mm
#let lying-breadth = 261mm
// Beside the text of a cell, in ems. A table of many columns has less.
#let padding(item) = if item.headings.len() > 12 { 0.25 } else { 0.45 }

#set document(title: report.title, author: report.facts.at("Author", default: ()), date: none)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, fill: rgb("#1c2730"), ligatures: false)
#set page(paper: "a4", margin: (x: 18mm, top: 17mm, bottom: 20mm), footer: context {
  set text(size: 8.5pt, fill: grey)
  let revision = if "Revision" in report.facts { ", revision " + report.facts.Revision }
  grid(
    columns: (1fr, auto), gutter: 1em, report.title + revision,
    [Page #counter(page).display() of #counter(page).final().first()],
  )
})
#show heading: set text(fill: navy)
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.9em, sticky: true, inset: (bottom: 0.35em), stroke: (bottom: 0.4pt + navy), it,
)

// What stands between backticks is for typing.
#let prose(words) = {
  let parts = words.split("`")
  if calc.even(parts.len()) { return words }
  for (place, part) in parts.enumerate() { if calc.odd(place) { raw(part) } else { part } }
}
#let caption(word, number, words) = [#text(fill: navy, weight: "bold")[#word #number.] #words]
#let remark(words) = text(size: 9pt, fill: grey, words)

// In a stacked table, a cell's first line is the value, and any other says more about it.
#let cell(item, words, lead) = {
  if not item.stacked { return prose(words) }
  let (first, ..rest) = words.split("\n")
  if lead { strong(first) } else { first }
  for line in rest { linebreak(); text(size: 0.9em, fill: grey, line) }
}

// Text that follows numbers keeps its distance from them.
#let indent(item, i) = if i > 0 and item.numeric.at(i - 1) and not item.numeric.at(i) { 0.9 } else { 0 }

#let ruled(item, chosen, widths, lead) = {
  set table.cell(breakable: item.longest.any(words => words.len() > 1500))
  table(
    columns: widths,
    align: (x, y) => (if item.numeric.at(chosen.at(x)) { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x, _) => (
      left: (padding(item) + indent(item, chosen.at(x))) * 1em,
      right: padding(item) * 1em,
      y: 0.34em,
    ),
    fill: (_, y) => if y == 0 { pale },
    stroke: (_, y) => (top: if y == 0 { 0.6pt + navy } else { 0.3pt + rule }),
    table.header(..chosen.map(i => strong(item.headings.at(i)))),
    ..item.cells.map(row => chosen.map(i => cell(item, row.at(i), lead))).flatten(),
    table.hline(stroke: 0.6pt + navy),
  )
}

// The least and the most that each column can use at 1 pt: numbers stay whole, and prose may wrap.
#let needs(item) = range(item.headings.len()).map(i => {
  let wide(words) = measure(text(size: 10pt, words)).width / 10 + (2 * padding(item) + indent(item, i) + 0.05) * 1pt
  let longest = item.longest.at(i)
  let cell = wide(if item.stacked { strong(longest) } else { prose(longest) })
  let head = calc.max(..item.headings.at(i).split(" ").map(word => wide(strong(word))))
  let wraps = not item.numeric.at(i) and longest.contains(" ")
  (
    least: calc.max(head, calc.min(cell, if wraps { 10pt } else { 36pt })),
    most: calc.max(calc.min(wide(strong(item.headings.at(i))), calc.max(head, 12pt)), calc.min(cell, 60pt)),
  )
})

// A table that is too wide even in small type goes on in parts, each with the first column.
#let parts(widths, room) = {
  // The parts are of like width, so that the last is not one column.
  let (first, ..rest) = widths
  let count = calc.ceil(rest.sum(default: 0pt) / calc.max(room - first, 1pt))
  if count > 1 { room = calc.min(room, first + rest.sum() / count + calc.max(..rest)) }
  let (found, used) = (((0,),), widths.first())
  for i in range(1, widths.len()) {
    if used + widths.at(i) > room and found.last().len() > 1 {
      found.push((0,))
      used = widths.first()
    }
    found.last().push(i)
    used += widths.at(i)
  }
  found
}

// Spare room goes to the columns that would wrap. A table of any size then fills the line.
#let shared(columns, room, lead) = {
  let (least, most) = (columns.map(c => c.least).sum(), columns.map(c => c.most).sum())
  if most > room {
    let share = if most > least { calc.max((room - least) / (most - least), 0) } else { 0 }
    return columns.map(c => c.least + share * (c.most - c.least))
  }
  let full = if lead or most > 0.42 * room { room } else { calc.max(0.5 * room, most) }
  columns.map(c => c.most + (full - most) / columns.len())
}

#let tabled(item, lead, room) = {
  let lines = item.cells.map(row => 1 + calc.quo(calc.max(0, ..row.map(words => words.len())), 70)).sum(default: 0)
  block(spacing: if lead { 1em } else { 1.4em }, breakable: lines > if room > breadth { 30 } else { 17 }, context {
    block(sticky: true, below: 0.6em, caption("Table", item.number, item.title))
    if item.headings.len() > 0 {
      let columns = needs(item)
      let least = columns.map(c => c.least)
      let size = calc.clamp(room / least.sum(), report.smallest, if lead { 10 } else { 9.2 })
      set text(size: size * 1pt)
      set par(leading: 0.45em)
      for chosen in parts(least, room / size + 0.01pt) {
        let widths = shared(chosen.map(i => columns.at(i)), room / size, lead).map(width => width * size)
        block(above: 0.6em, ruled(item, chosen, widths, lead))
      }
    }
    if item.note != "" { block(above: 0.6em, remark(prose(item.note))) }
  })
}

#let drawing(item, ..size) = align(center, image(bytes(item.svg), format: "svg", fit: "contain", ..size))

// Whether the first page has shown Figure 1 at so good a size that its section need not repeat it.
#let led = state("led", false)

#let shown(item, lead: false, room: breadth) = {
  if item.kind == "heading" {
    heading(level: item.level, numbering: (..) => item.number, item.title)
  } else if item.kind == "table" {
    tabled(item, lead, room)
  } else if item.kind == "figure" {
    block(above: 1.4em, below: 1.4em, breakable: false, width: 100%, context {
      if item.number == 1 and led.get() { return remark[Figure 1 is on the first page.] }
      let sized = drawing(item, width: calc.min(item.width * 0.76in, breadth))
      if measure(sized).height > 225mm { drawing(item, height: 225mm) } else { sized }
      block(above: 0.5em, text(size: 9.5pt, caption("Figure", item.number, item.caption)))
    })
  } else {
    par(prose(item.text))
  }
}

#let front = {
  block(below: 0.9em, text(size: 22pt, weight: "bold", fill: navy, report.title))
  block(width: 100%, inset: (y: 0.6em), stroke: (top: 1.2pt + navy, bottom: 0.4pt + grey), below: 1em, grid(
    columns: report.facts.len(), column-gutter: 2.5em, row-gutter: 0.45em,
    ..report.facts.keys().map(name => text(size: 8pt, fill: grey, name)), ..report.facts.values(),
  ))
  par(report.lines.join(linebreak()))
  for item in report.answer {
    if item.kind == "paragraph" { block(spacing: 0.7em, text(size: 9.5pt, prose(item.text))) } else { shown(item, lead: true) }
  }
  let serious = report.doubts.len() > 0
  block(
    width: 100%, above: 1em, inset: 0.6em, fill: if serious { rgb("#fff6e5") } else { pale },
    stroke: (left: 2.5pt + if serious { rgb("#d55e00") } else { navy }),
    {
      set text(size: 9.5pt)
      set par(leading: 0.5em)
      if serious {
        block(below: 0.7em, strong[Before you use these values])
        list(..report.doubts.map(doubt => [#prose(doubt.text) #strong(prose(doubt.advice))]))
      }
      block(above: 0.8em, report.tally)
    },
  )
}

// The figure takes what room the first page has left.
#front
#if report.figure != none {
  context {
    let words = remark(caption("Figure", report.figure.number, report.figure.caption))
    let room = 277mm - here().position().y - measure(block(width: breadth, words)).height - 8mm
    let natural = measure(drawing(report.figure, width: calc.min(report.figure.width * 0.9in, breadth))).height
    led.update(report.figure.number == 1 and room > 0.8 * natural and room > 38mm)
    if room > 38mm {
      place(top + left, dy: here().position().y - 17mm + 4mm, block(width: 100%, {
        drawing(report.figure, height: calc.min(room, natural))
        block(above: 0.5em, words)
      }))
    }
  }
}

#pagebreak()
#outline(title: "Contents", depth: 1)
#if report.signed {
  block(above: 2em, table(
    columns: (auto, 3fr, 1.5fr, 3fr), inset: 0.65em, stroke: 0.4pt + grey,
    ..("", "Name", "Date", "Signature").map(remark),
    ..("Prepared", "Checked", "Approved").map(role => (remark(role), [], [], [])).flatten(),
  ))
}
#for run in report.runs {
  if run.lying {
    page(flipped: true, for item in run.items { shown(item, room: lying-breadth) })
  } else {
    for (place, item) in run.items.enumerate() {
      // The first words of a section stay with what follows them.
      let opens = item.kind == "paragraph" and place > 0 and run.items.at(place - 1).kind == "heading"
      let followed = place + 1 < run.items.len() and run.items.at(place + 1).kind != "heading"
      if opens and followed { block(sticky: true, shown(item)) } else { shown(item) }
    }
  }
}
