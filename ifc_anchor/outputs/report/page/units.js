// Numbers for people, digit for digit as units.py words them.

/** Like Python's format: an exact tie goes to the even digit, where toFixed would round up. */
function fixed(value, decimals) {
  const [, kept, last] = value.toFixed(decimals + 40).match(/^(.*(\d))\.?50{39}$/) ?? [];
  return kept && last % 2 === 0 ? kept : value.toFixed(decimals);
}

const grouped = (text) =>
  String(text).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

function number(value, dimension) {
  const [, factor, decimals] = RUN.display[dimension];
  const full = grouped(fixed(value * factor, decimals));
  const text = decimals ? full.replace(/\.?0*$/, "") : full;
  return text === "-0" ? "0" : text;
}

const quantity = (value, dimension) =>
  `${number(value, dimension)} ${RUN.display[dimension][0]}`.trimEnd();

function fraction(inches) {
  const count = Math.round(Math.abs(inches) * 32);
  const miss = Math.abs(Math.abs(inches) - count / 32);
  if (miss > RUN.tolerance) return fixed(inches, miss > 0.005 ? 2 : 3);
  let [top, bottom] = [count % 32, 32];
  while (top && top % 2 === 0) [top, bottom] = [top / 2, bottom / 2];
  const text = [Math.floor(count / 32), top && `${top}/${bottom}`].filter(Boolean).join(" ") || "0";
  return inches < 0 && count ? `-${text}` : text;
}

const lengthText = (inches) =>
  RUN.units === "us" ? `${fraction(inches)} in` : quantity(inches, "length");

const percent = (utilization) =>
  `${fixed(utilization * 100, utilization > 1 && utilization < 1.005 ? 2 : 0)}%`;
