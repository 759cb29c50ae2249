// The layout of the calculation package. All that it says comes from content.py, as data.
#let data = json(bytes(sys.inputs.data))
#let (ink, muted, rule) = ("ink", "muted", "rule").map(name => rgb(data.colors.at(name)))
#let pale = rgb("#F1F2F4")
#let look(status) = if status in data.styles {
  (ink: rgb(data.styles.at(status).ink), tint: rgb(data.styles.at(status).tint))
} else { (ink: muted, tint: pale) }

// Pieces

#let small(body) = text(size: 8.5pt, fill: muted, body)
#let status-word(status) = text(fill: look(status).ink, strong(data.styles.at(status).word))
#let verdict(holds) = if holds != none {
  text(fill: look(if holds { "pass" } else { "fail" }).ink, strong(if holds [OK] else [Fails]))
}

// Sets `h_ef^1.5` with its subscript and its exponent.
#let scripted(words) = {
  let at = 0
  for found in words.matches(regex(data.scripted)) {
    [#words.slice(at, found.start)]
    (if found.text.starts-with("_") { sub } else { super })(found.text.slice(1))
    at = found.end
  }
  [#words.slice(at)]
}

#let callout(status, body) = block(
  width: 100%, inset: (x: 8pt, y: 6pt), spacing: 5pt,
  fill: look(status).tint, stroke: (left: 2pt + look(status).ink), body,
)
#let labeled(status, label, words) = callout(status)[#text(fill: look(status).ink, strong(label)) #h(3pt) #words]

#let listing(columns, headings, rows, align: left) = {
  set text(size: 9pt)
  table(
    columns: columns, align: align,
    table.header(..headings.map(words => strong(words)), table.hline(stroke: 0.6pt + ink)),
    ..rows.flatten(),
  )
}
#let terms-table(rows) = table(
  columns: (32%, 1fr),
  ..rows.map(((name, value)) => (text(fill: muted, name), value)).flatten(),
)
#let part(title, rows, body) = if rows.len() > 0 { heading(level: 3, title); body }

// Styles

#set document(title: data.title + ": anchorage calculations")
#set text(font: data.font, size: 10pt, fill: ink, number-width: "tabular", ligatures: false)
#set sub(typographic: false, size: 0.72em)
#set super(typographic: false, size: 0.72em)
#set table(inset: (left: 0pt, right: 7pt, y: 3.4pt), stroke: (_, y) => (bottom: 0.3pt + rule))
#show regex("\\d+ \\d+/\\d+"): box // no line breaks inside 1 3/4
#set table.cell(breakable: false)
#set heading(numbering: (..numbers) => if numbers.pos().len() < 3 { numbering("1.1", ..numbers) })
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 1): set block(above: 20pt, below: 10pt)
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 3): it => block(above: 13pt, below: 5pt, sticky: true, text(size: 10.5pt, it.body))

// The heading in force on this page, for its header.
#let running-title() = {
  let all = query(heading.where(outlined: true)).filter(it => it.level < 3)
  let here-on = all.filter(it => it.location().page() == here().page())
  let before = all.filter(it => it.location().page() < here().page())
  let starts-here = here-on.len() > 0 and here-on.first().location().position().y < 30mm
  if before.len() > 0 and not starts-here [#before.last().body, continued] else [Anchorage calculations]
}
#set page(
  paper: data.paper, margin: (x: 20mm, top: 24mm, bottom: 22mm),
  header: context if here().page() > 1 {
    block(width: 100%, inset: (bottom: 4pt), stroke: (bottom: 0.4pt + rule),
      small[#data.title #h(1fr) #running-title()])
  },
  footer: context small[
    #data.stamp #h(1fr)
    Whole run: #data.counts.fail failing, #data.counts.unchecked unchecked #h(1fr)
    Page #counter(page).display("1 of 1", both: true)
  ],
)

// Cover

#v(14mm)
#text(size: 11pt, fill: muted, tracking: 1.5pt, upper[Structural calculations])
#v(-2mm)
#text(size: if data.title.len() > 32 { 18pt } else { 27pt }, weight: "bold", data.title)
#v(-3mm)
#text(size: 15pt)[Post-installed anchors to #data.code]
#line(length: 100%, stroke: 1.2pt + ink)
#terms-table(data.project)
#v(5mm)
#grid(columns: (1fr,) * 4, gutter: 6pt, ..data.counts.pairs().map(((status, count)) => block(
  width: 100%, inset: 9pt, stroke: 0.5pt + rule,
  text(fill: if count != "0" { look(status).ink } else { muted })[
    #text(size: 19pt, strong(count)) #h(2pt) #data.styles.at(status).word
  ],
)))
#callout(data.standing.status)[#strong(data.standing.text) \ #data.coverage]
#v(1fr)
#block(stroke: 0.8pt + ink, inset: 12pt, breakable: false, grid(
  columns: (1fr, 62mm), gutter: 16pt,
  {
    strong[Engineer of record]
    table(columns: 1fr, rows: 10.5mm, align: bottom, stroke: (_, y) => (bottom: 0.4pt + ink),
      ..("Name", "Firm", "License and state", "Signature", "Date").map(small))
  },
  rect(width: 100%, height: 62mm, stroke: (paint: rule, dash: "dashed"), align(center + horizon, small[Seal])),
))
#small[These calculations are not valid until reviewed, signed and sealed. #data.responsibility]

#pagebreak()
#outline(depth: if data.connections.len() > 30 { 1 } else { 2 })

= Design basis
#for paragraph in data.scope { par(paragraph) }
#terms-table(data.design)
#part("Assumptions", data.assumptions, listing((3fr, 1fr), ("Assumed where not given", "Types"), data.assumptions))
#part("Notices on this run", data.notices, for notice in data.notices {
  if notice.severity == "warning" { labeled("unchecked", "Warning", notice.message) } else { labeled("note", "Note", notice.message) }
})

= Summary of results
#callout(data.standing.status, strong(data.standing.text))
#part("Anchor types, with their connections by status", data.types.slice(1), listing(
  (auto, 1fr) + (auto,) * 8, data.types.first(), data.types.slice(1),
  align: (x, _) => if x > 3 { right } else { left },
))
#part("Worked out in this package", data.connections, listing(
  (1fr, auto, 1.7fr, auto, auto, 2fr, auto),
  ("Connection", "Type", "Anchors", "Status", "Used", "Finding or governing check", "Page"),
  data.connections.enumerate().map(((i, it)) => {
    let place = label("connection-" + str(i))
    (link(place, it.name), it.type, it.anchor, status-word(it.status), it.utilization, it.headline, context link(place, str(locate(place).page())))
  }),
))
#part("All connections that fail or are unchecked", data.open, {
  listing(
    (auto, 3fr, auto, 2fr), ("Status", "Finding", "Count", "Connections"),
    data.open.map(((status, ..rest)) => (status-word(status), ..rest)),
  )
  strong(data.open_more)
})

// One connection

#let entry(it) = (
  scripted(it.name), it.value,
  small(it.source) + if it.standing not in (none, "printed") [ #strong[(#it.standing)]],
)
#let entries(rows) = listing((24%, 24%, 1fr), ("Name", "Value", "Source"), rows.map(entry))

// Short rows go side by side, and those with a long source get the whole width.
#let catalog-entries(rows) = {
  let is-short(it) = it.source.len() < 32 and it.standing in (none, "printed")
  let (short, long) = (rows.filter(is-short), rows.filter(it => not is-short(it)))
  if short.len() > 0 {
    block(breakable: false, grid(columns: (1fr, 1fr), gutter: 14pt,
      ..short.chunks(calc.ceil(short.len() / 2)).map(half => listing((auto, auto, 1fr), ("Name", "Value", "Source"), half.map(entry)))))
  }
  if long.len() > 0 { entries(long) }
}

#let worked-line(it) = (
  scripted(it.symbol),
  {
    if it.formula != "" [\= #scripted(it.formula) \ \= #scripted(it.numbers) ]
    box[\= #strong(it.result)]
  },
  small(scripted(it.meaning)),
  small(it.clause),
)

#let worked(section) = block(breakable: section.lines.len() > 26, above: 13pt, {
  block(sticky: true, below: 3pt, width: 100%, inset: (bottom: 4pt), stroke: (bottom: 0.6pt + ink),
    text(size: 10.5pt, strong(section.title)) + h(1fr) + section.clause)
  if section.note != "" { block(sticky: true, spacing: 5pt, small(section.note)) }
  set text(size: 9.5pt)
  if section.lines.len() > 0 {
    block(spacing: 3pt, table(
      columns: (16mm, 1fr, 56mm, 17mm), align: (left, left, left, right), stroke: none, inset: (left: 0pt, right: 4pt, y: 3pt),
      ..section.lines.map(worked-line).flatten(),
    ))
  }
  block(width: 100%, fill: pale, inset: 5.5pt, above: 3pt, strong(upper(section.conclusion.first()) + section.conclusion.slice(section.conclusion.first().len())) + h(1fr) + verdict(section.holds))
})

#let calculation(i, it) = {
  let sheet = it.sheet
  [#heading(level: 2)[#it.name (#it.type)] #label("connection-" + str(i))]
  grid(columns: (1fr, auto), gutter: 12pt,
    [#strong(it.anchor) \ #text(fill: muted, it.place)],
    box(stroke: 1pt + look(it.status).ink, inset: 7pt, text(size: 12pt)[#status-word(it.status) #it.utilization]))
  for (severity, message) in it.findings {
    labeled(..(error: ("fail", "Fails"), warning: ("unchecked", "Unchecked"), note: ("note", "Note")).at(severity), message)
  }
  if it.fixes.len() > 0 {
    labeled("note", "Proposed, not yet modeled", list(..it.fixes.map(((message, used)) => [#message #if used != "" { small[(#used used)] }])))
  }
  align(center, image(bytes(it.drawing), format: "svg", width: 86%, alt: "Drawing of " + it.name))
  part("Strengths", it.strengths, listing(
    (1fr, 1fr, auto, auto, auto, auto), ("Check", "Case", "Demand", "Strength", "Used", ""),
    it.strengths.zip(sheet.checks).map(((row, section)) => (..row, verdict(section.holds))),
    align: (x, _) => if x > 1 { right } else { left },
  ))
  part("Installation limits", sheet.limits, listing(
    (1fr, auto, auto, 1fr, auto), ("Limit", "Required", "Provided", "Source", ""),
    sheet.limits.map(it => (scripted(it.name), it.required, it.provided, small(it.source), verdict(it.holds))),
  ))
  part("Inputs", sheet.inputs, entries(sheet.inputs))
  part("Assumptions", sheet.assumptions, text(size: 9pt, sheet.assumptions.join(" ")))
  part("Catalog values", sheet.catalog, catalog-entries(sheet.catalog))
  part("Anchors, as measured", it.anchors, listing(
    (auto, 1fr, auto, auto, auto, auto), ("No.", "Model and GlobalId", "X; Y; Z [" + it.unit + "]", "Embedment", "Thickness", "Edge"),
    it.anchors.enumerate(start: 1).map(((n, (model, id, ..rest))) => (str(n), small[#model #text(size: 7pt, raw(id))], ..rest)),
  ))
  for section in sheet.loads + sheet.checks { worked(section) }
}

#if data.connections.len() > 0 { pagebreak(); heading[Calculations] }
#for (i, connection) in data.connections.enumerate() {
  calculation(i, connection)
  pagebreak(weak: true)
}

= Conditions of use
The models cannot show the conditions below. They are for the engineer and the inspector to confirm.
Each cites its section of the report, and keeps the report's own units.
#for report in data.reports {
  heading(level: 3, report.number)
  par(report.facts)
  text(size: 9pt, list(..report.conditions))
}

= Catalog values to confirm
#let catalog-values(rows) = listing(
  (1.1fr, 0.8fr, auto, auto, 2.3fr), ("Anchor", "Name", "Value", "Standing", "Source"),
  rows.map(((anchor, name, ..rest)) => (anchor, scripted(name), ..rest)),
)
#data.responsibility

#if data.to_confirm.len() == 0 [No value that this run used is a bound or missing.] else [
  These values could not be read in the reports. A _bound_ stands in for one on the safe side; a _missing_ one has no stand-in.
  #catalog-values(data.to_confirm)
]
#part("Recovered values", data.recovered)[
  These were damaged in the copies of the reports, and were recovered from other figures in them.
  #catalog-values(data.recovered)
]

= Input files
#block(breakable: data.files.len() > 20, listing(
  (1fr, auto, auto), data.files.first(),
  data.files.slice(1).map(((name, role, sum)) => (name, role, text(size: 8pt, raw(sum)))),
))
