// The twin of design/sheet.py: it words a connection's numbers with the embedded notation table.
// Nothing is calculated here. A test in Chromium holds both to the same lines.

const NAME = new RegExp(RUN.name_pattern, "g");

function sheetOf(connection) {
  const basis = RUN.bases[connection.basis];
  return {
    title: basis ? basis.title : connection.product || "Unknown product",
    inputs: basis?.inputs ?? [],
    catalog: basis?.catalog ?? [],
    assumptions: basis?.assumptions ?? [],
    limits: connection.limits.map(limitLine),
    loads: connection.loads.map(loadSection),
    checks: connection.checks.map(checkSection),
  };
}

function formulaFor(symbol, known) {
  const formulas =
    RUN.units === "si" && symbol.si_formulas.length ? symbol.si_formulas : symbol.formulas;
  return (
    formulas.find((formula) => (formula.match(NAME) ?? []).every((used) => known.has(used))) ?? ""
  );
}

const typeset = (formula) =>
  RUN.operators.reduce((text, [operator, shown]) => text.replaceAll(operator, shown), formula);

function workedLines(values) {
  const known = new Map();
  return Object.entries(values).map(([name, value]) => {
    const symbol = RUN.symbols[name];
    const formula = formulaFor(symbol, known);
    const line = {
      symbol: symbol.shown,
      formula: typeset(formula.replace(NAME, (used) => RUN.symbols[used].shown)),
      numbers: typeset(
        formula.replace(NAME, (used) => number(known.get(used), RUN.symbols[used].dimension)),
      ),
      result: quantity(value, symbol.dimension),
      meaning: symbol.meaning,
      clause: symbol.clause,
    };
    known.set(name, value);
    return line;
  });
}

function limitLine({ name, required, provided, holds, source, dimension }) {
  const worded = (value) =>
    dimension === "length" ? lengthText(value) : quantity(value, dimension);
  return { name, required: worded(required), provided: worded(provided), holds, source };
}

function loadSection(load) {
  const parts = [
    `tension ${quantity(load.tension, "force")}`,
    `shear ${quantity(load.shear, "force")}`,
  ];
  if (load.moment) parts.push(`moment ${quantity(load.moment, "moment")}`);
  if (load.torsion) parts.push(`torsion ${quantity(load.torsion, "moment")}`);
  const each = load.anchors.map(([tension, shear], i) => ({
    symbol: `N_${i + 1}; V_${i + 1}`,
    formula: "",
    numbers: "",
    result: `${quantity(tension, "force")}; ${quantity(shear, "force")}`,
    meaning: `on anchor ${i + 1}`,
    clause: "",
  }));
  const lines = [...workedLines(load.values), ...each];
  return {
    title: `Load case ${load.case}`,
    clause: "",
    note: load.source,
    lines,
    conclusion: parts.join(", "),
    holds: null,
  };
}

function checkSection(check) {
  const dimension = check.name === "interaction" ? "ratio" : "force";
  const capacity = quantity(check.capacity, dimension);
  const loaded = check.demand !== null && check.utilization !== null;
  return {
    title: RUN.check_titles[check.name],
    clause: check.clause,
    note: check.note,
    lines: workedLines(check.values),
    conclusion: loaded
      ? `${quantity(check.demand, dimension)} / ${capacity} = ${percent(check.utilization)} in case ${check.case}`
      : `Strength ${capacity}; no load was given`,
    holds: loaded ? check.utilization <= 1 : null,
  };
}
