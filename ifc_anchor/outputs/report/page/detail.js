// One connection: its verdict, findings, fixes, drawing and calculation.

const SCRIPTED = new RegExp(RUN.scripted_pattern);
const SEVERITIES = {
  error: ["fail", "Fails"],
  warning: ["unchecked", "Unchecked"],
  note: ["note", "Note"],
};

let wantedRow = null;

async function showDetail(row) {
  wantedRow = row;
  try {
    const [connection, faces] = await Promise.all([
      loadConnection(row),
      loadFaces(INDEX.storey[row]),
    ]);
    if (row !== wantedRow) return;
    setChildren(byId("detail"), detailOf(row, connection, faces));
    byId("detail").dataset.connection = connection.id;
    byId("detail").scrollTop = 0;
  } catch (error) {
    // The last connection's calculation must not stay on show under this one's selection.
    showProblem(
      "This calculation cannot be shown. Open the report in a current browser, or use ifc-anchor explain.",
    );
    throw error;
  }
}

function showProblem(message) {
  wantedRow = null;
  delete byId("detail").dataset.connection;
  setChildren(byId("detail"), html("p", { class: "notice warning" }, message));
}

/** On a narrow screen the detail lies below the table, out of sight. */
function revealDetail(takeFocus) {
  const detail = byId("detail");
  if (takeFocus) detail.focus({ preventScroll: true });
  if (detail.getBoundingClientRect().top > innerHeight / 2) detail.scrollIntoView();
}

function printCalculation() {
  document.body.classList.add("one-calculation");
  print();
}

function detailOf(row, connection, faces) {
  const sheet = sheetOf(connection);
  const type = typeOf(row);
  const what = [
    `${connection.anchors.length} × ${sheet.title}`,
    RUN.bases[connection.basis]?.report,
    `Type ${type.mark}`,
  ];
  const where = [connection.storey, connection.host_name, type.setting];
  return [
    html(
      "header",
      {},
      html("h2", {}, nameOf(row)),
      badge(statusOf(row)),
      connection.utilization !== null && meter(connection.utilization),
      html("button", { type: "button", click: printCalculation }, "Print calculation"),
    ),
    html("p", {}, what.filter(Boolean).join(" · ")),
    html("p", { class: "muted" }, where.filter(Boolean).join(" · ")),
    connection.findings.filter(leads).map(findingOf),
    fixesOf(connection.fixes),
    drawingOf(connection, faces[connection.sketch?.face]),
    connection.findings.filter((finding) => !leads(finding)).map(findingOf),
    part("Strengths", strengthsOf(connection)),
    part(
      "Installation limits",
      grid(
        ["Limit", "Required", "Provided", "", "Source"],
        sheet.limits.map((limit) => [
          scripted(limit.name),
          limit.required,
          limit.provided,
          verdictOf(limit.holds),
          limit.source,
        ]),
        "limits",
      ),
    ),
    part("Inputs", entriesOf(sheet.inputs)),
    part(
      "Assumed",
      sheet.assumptions.length > 0 && html("p", { class: "assumed" }, sheet.assumptions.join(" ")),
    ),
    [...sheet.loads, ...sheet.checks].map(workedSection),
    part("Catalog values", entriesOf(sheet.catalog)),
    part("Anchors", anchorsOf(connection)),
  ];
}

const leads = (finding) => finding.severity !== "note" || finding.code === "no-fix";

const part = (title, content) => content && html("section", {}, html("h3", {}, title), content);

const note = (look, label, ...content) =>
  html("p", { class: `notice ${look}` }, html("b", {}, label), " ", content);

const findingOf = ({ severity, message, other }) =>
  note(
    ...SEVERITIES[severity],
    unbroken(message),
    other && [" ", html("a", { href: linkTo(other) }, "Open the other connection")],
  );

const fixesOf = (fixes) =>
  fixes.length > 0 &&
  html(
    "div",
    { class: "notice pass fixes" },
    html("b", {}, fixes.length > 1 ? "Fixes" : "Fix"),
    html(
      "div",
      {},
      fixes.map(({ message, utilization }, i) =>
        html(
          "p",
          {},
          i > 0 && "Or: ",
          unbroken(message),
          utilization !== null &&
            html("span", { class: "muted" }, ` (${percent(utilization)} used)`),
        ),
      ),
    ),
  );

const verdictOf = (holds) =>
  holds !== null &&
  html("b", { class: `holds ${holds ? "pass" : "fail"}` }, holds ? "OK" : "Fails");

/** Text with its subscripts and exponents set as such. */
const scripted = (text) =>
  text
    .split(SCRIPTED)
    .map((piece, i) =>
      i % 2 ? html(piece[0] === "_" ? "sub" : "sup", {}, piece.slice(1)) : piece,
    );

const grid = (headings, rows, look) =>
  rows.length > 0 &&
  html(
    "div",
    { class: "scroll" },
    html(
      "table",
      { class: look },
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          headings.map((heading) => html("th", { scope: "col" }, heading)),
        ),
      ),
      html(
        "tbody",
        {},
        rows.map((cells) =>
          html(
            "tr",
            {},
            cells.map((cell) => html("td", {}, cell)),
          ),
        ),
      ),
    ),
  );

function drawingOf(connection, face) {
  if (!face || !connection.sketch.anchors.length) return null;
  const sectionWidth = connection.sketch.deck ? 300 : 190;
  const section = drawSection(connection, sectionWidth);
  const [figure, shown] = drawFace(connection, face, section ? 590 - sectionWidth : 600);
  const swatch = (look) =>
    svg(
      "svg",
      { class: "icon", viewBox: "-7 -7 14 14" },
      /anchor|neighbor|moved/.test(look)
        ? svg("circle", { class: look, r: 4.5 })
        : svg("path", { class: look, d: "M-6 -6H6V6H-6Z" }),
    );
  return html(
    "div",
    { class: `drawing ${connection.status}` },
    html("div", { class: "views" }, figure, section),
    html(
      "ul",
      { class: "legend" },
      shown.map(([look, name]) => html("li", {}, swatch(look), name)),
    ),
  );
}

const strengthsOf = (connection) =>
  grid(
    ["Check", "Case", "Demand", "Strength", "Utilization"],
    connection.checks.map((check, i) => {
      const dimension = check.name === "interaction" ? "ratio" : "force";
      const title = RUN.check_titles[check.name];
      const jump = () => {
        const section = byId("detail").querySelectorAll(".worked")[connection.loads.length + i];
        section.focus({ preventScroll: true });
        section.scrollIntoView();
      };
      return [
        html(
          "button",
          { type: "button", class: "link", click: jump },
          check.name === connection.governing_check ? html("b", {}, `${title} (governs)`) : title,
        ),
        check.case ?? "–",
        check.demand === null ? "–" : quantity(check.demand, dimension),
        quantity(check.capacity, dimension),
        meter(check.utilization),
      ];
    }),
    "strengths",
  );

const entriesOf = (entries) =>
  grid(
    ["Name", "Value", "Source"],
    entries.map(({ name, value, source, standing }) => [
      scripted(name),
      value,
      [
        source,
        standing &&
          standing !== "printed" && [" ", html("span", { class: "badge unchecked" }, standing)],
      ],
    ]),
    "entries",
  );

function workedSection({ title, clause, note, lines, conclusion, holds }) {
  const line = ({ symbol, formula, numbers, result, meaning, clause }) =>
    html(
      "tr",
      {},
      html("th", { scope: "row", class: "symbol" }, scripted(symbol)),
      html(
        "td",
        { class: "work" },
        formula && html("div", { class: "formula" }, scripted(formula)),
        numbers && html("span", { class: "numbers" }, scripted(numbers)),
        " ",
        html("b", { class: "result" }, result),
      ),
      html("td", { class: "meaning" }, scripted(meaning)),
      html("td", { class: "clause" }, clause),
    );
  return html(
    "section",
    { class: "worked", tabindex: -1 },
    html(
      "h3",
      {},
      html("span", { class: "title" }, title),
      html("span", { class: "clause" }, clause),
    ),
    note && html("p", { class: "muted" }, note),
    lines.length > 0 &&
      html("div", { class: "scroll" }, html("table", {}, html("tbody", {}, lines.map(line)))),
    html(
      "p",
      { class: "total" },
      html("span", { class: "conclusion" }, conclusion),
      verdictOf(holds),
    ),
  );
}

function anchorsOf({ anchors }) {
  const measured = (value) => (value === null ? "–" : lengthText(value));
  return grid(
    ["", "Element", `X, Y, Z [${RUN.display.length[0]}]`, "Embedment", "Thickness", "Edge"],
    anchors.map((anchor, i) => [
      String(i + 1),
      [
        anchor.name,
        html("div", { class: "muted" }, anchor.model, " ", html("code", {}, anchor.global_id)),
      ],
      anchor.point?.map((value) => number(value, "length")).join("; ") ?? "–",
      ...[anchor.embedment, anchor.thickness, anchor.edge_distance].map(measured),
    ]),
    "anchors",
  );
}
