// Where things lie in plan, in inches along world X and Y.

/** A mark for each anchor of a storey. The worst come last, to be drawn on top. */
function marksOn(storey) {
  const byRow = new Map();
  for (const [row, x, y, ...inward] of INDEX.marks) {
    if (INDEX.storey[row] !== storey) continue;
    if (!byRow.has(row)) byRow.set(row, []);
    byRow.get(row).push({ row, x, y, inward, group: null });
  }
  for (const marks of byRow.values()) {
    const [left, low, right, high] = bounds(marks.map(({ x, y }) => [x, y]));
    const group = { x: (left + right) / 2, y: (low + high) / 2, size: Math.max(right - left, high - low) };
    for (const mark of marks) mark.group = group;
  }
  return [...byRow.values()].flat().sort((a, b) => worstFirst(b.row, a.row));
}

/** How much of a face's outward normal points up: 1 on a floor, 0 on a wall, -1 on a soffit. */
const rise = ({ u, v }) => u[0] * v[1] - u[1] * v[0];

/** Faces in world X and Y. One slab has a face for each depth of anchor: draw it once. */
function hostsFromAbove(faces) {
  const hosts = { floors: [], walls: [], corners: [] };
  const drawn = new Set();
  for (const face of faces) {
    const { origin, u, v } = face;
    const rings = face.rings.map((ring) => ring.map(([a, b]) => [0, 1].map((i) => origin[i] + a * u[i] + b * v[i])));
    const box = bounds(rings.flat());
    const key = `${box.map(Math.round)} ${rings.map((ring) => ring.length).sort()}`;
    if (drawn.has(key) || !rings.length) continue;
    drawn.add(key);
    (Math.abs(rise(face)) > 0.1 ? hosts.floors : hosts.walls).push(rings);
    hosts.corners.push(box.slice(0, 2), box.slice(2));
  }
  return hosts;
}

function bounds(points) {
  if (!points.length) return [0, 0, 0, 0];
  return points.reduce(
    ([left, low, right, high], [x, y]) => [Math.min(left, x), Math.min(low, y), Math.max(right, x), Math.max(high, y)],
    [Infinity, Infinity, -Infinity, -Infinity]);
}

/** The longest round length within `most` inches, and its name. */
function roundLength(most) {
  const millimeter = 1 / RUN.display.length[1];
  const choices = RUN.units === "us" ? [[12, "ft"], [1, "in"]] : [[1000 * millimeter, "m"], [millimeter, "mm"]];
  const [inches, unit] = most >= choices[0][0] ? choices[0] : choices[1];
  const decade = 10 ** Math.floor(Math.log10(most / inches));
  const count = decade * ([5, 2].find((step) => step * decade * inches <= most) ?? 1);
  return [count * inches, `${grouped(count)} ${unit}`];
}
