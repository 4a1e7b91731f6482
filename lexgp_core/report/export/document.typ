// Sets a list of blocks. Every string arrives as data, so none is ever read as markup.
#let doc = json(bytes(sys.inputs.document))
#let blue = rgb(doc.colour)
#let grey = rgb("#55616E")

#set document(title: doc.title)
#set text(font: "DejaVu Sans", size: 8.8pt, lang: doc.language, fill: rgb("#17222E"))
#set par(leading: 0.62em, spacing: 1em)
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 21mm, bottom: 19mm),
  header: text(7.5pt, fill: grey)[#text(fill: blue, weight: "bold")[LexGP] #h(1em) #doc.title #h(1fr) #doc.date],
  footer: context text(7.5pt, fill: grey)[#strong(doc.remark) #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#show heading.where(level: 1): set text(17pt)
#show heading.where(level: 2): set text(11pt, fill: blue)
#show heading: set block(above: 1.5em, below: 0.8em)

#let exhibit(b) = {
  // A character is about 0.6 em wide, and the line 500 pt long.
  set text(size: calc.clamp(500 / 0.6 / b.widths.sum(), 5.2, 7.8) * 1pt)
  table(
    columns: b.widths.map(width => width * 1fr),
    align: (x, y) => (if b.align.at(x) == "left" { left } else { right }) + (if y == 0 { bottom } else { top }),
    inset: (x: 4pt, y: 3.4pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.8pt + blue } else { 0.3pt + rgb("#D3DBE4") }),
    table.header(..b.headings.map(strong)),
    ..b.rows.flatten(),
  )
}

#let set-block(b) = {
  if b.kind == "title" { heading(level: 1, b.text) }
  else if b.kind == "heading" { heading(level: 2, b.text) }
  else if b.kind == "paragraph" { par(b.text) }
  else if b.kind == "note" { block(sticky: true, text(7.8pt, fill: grey, b.text)) }
  else if b.kind == "warning" {
    block(width: 100%, inset: 6pt, fill: rgb("#FDF4E0"), stroke: (left: 2pt + rgb("#E69F00")), b.text)
  }
  else if b.kind == "page" { pagebreak(weak: true); heading(level: 2, b.text) }
  else if b.kind == "table" { exhibit(b) }
  else if b.kind == "figure" { align(center, image(bytes(b.svg), format: "svg", width: 176mm, alt: b.text)) }
}

// The opening blocks are shrunk, if need be, to stand on one page, and still fill its width.
#layout(room => {
  let set-at(size) = block(width: room.width / size, breakable: false, doc.opening.map(set-block).join())
  let size = 1.0
  while measure(set-at(size)).height * size > room.height * 0.995 { size *= 0.97 }
  scale(size * 100%, reflow: true, set-at(size))
})
#pagebreak(weak: true)
#doc.rest.map(set-block).join()
