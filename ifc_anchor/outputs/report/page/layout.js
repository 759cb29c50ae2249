// Where things lie in plan, in inches along world X and Y.

/** A mark for each anchor of a storey, the worst first. */
function marksOn(storey) {
  const byRow = new Array(COUNT);
  for (const [row, x, y, inwardX = 0, inwardY = 0] of INDEX.marks) {
    if (INDEX.storey[row] !== storey) continue;
    (byRow[row] ??= []).push({ row, x, y, inwardX, inwardY, group: null, left: 0, top: 0 });
  }
  const all = [];
  for (const row of WORST_FIRST) {
    const marks = byRow[row] ?? [];
    const group = marks.length > 1 ? groupOf(marks) : null;
    for (const mark of marks) {
      mark.group = group;
      all.push(mark);
    }
  }
  return all;
}

function groupOf(marks) {
  const [left, low, right, high] = bounds(marks.map(({ x, y }) => [x, y]));
  return { x: (left + right) / 2, y: (low + high) / 2, size: Math.max(right - left, high - low) };
}

const inWall = (mark) => mark.inwardX !== 0 || mark.inwardY !== 0;

/** How much of a face's outward normal points up: 1 on a floor, 0 on a wall, -1 on a soffit. */
const rise = ({ u, v }) => u[0] * v[1] - u[1] * v[0];

/** Faces in world X and Y. One slab has a face for each depth of anchor: draw it once. */
function hostsFromAbove(faces) {
  const hosts = { floors: [], soffits: [], walls: [], corners: [] };
  const drawn = new Set();
  for (const face of faces) {
    const { origin, u, v } = face;
    const rings = face.rings.map((ring) =>
      ring.map(([a, b]) => [0, 1].map((i) => origin[i] + a * u[i] + b * v[i])),
    );
    const box = bounds(rings.flat());
    const key = `${box.map(Math.round)} ${rings.map((ring) => ring.length).sort()}`;
    if (drawn.has(key) || !rings.length) continue;
    drawn.add(key);
    (Math.abs(rise(face)) < 0.1 ? hosts.walls : rise(face) > 0 ? hosts.floors : hosts.soffits).push(
      rings,
    );
    hosts.corners.push(box.slice(0, 2), box.slice(2));
  }
  return hosts;
}

function bounds(points) {
  if (!points.length) return [0, 0, 0, 0];
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.min(box[axis], point[axis]);
      box[axis + 2] = Math.max(box[axis + 2], point[axis]);
    }
  }
  return box;
}

/** The longest round length within `most` inches, and its name. */
function roundLength(most) {
  const millimeter = 1 / RUN.display.length[1];
  const choices =
    RUN.units === "us"
      ? [
          [12, "ft"],
          [1, "in"],
        ]
      : [
          [1000 * millimeter, "m"],
          [millimeter, "mm"],
        ];
  const [inches, unit] = most >= choices[0][0] ? choices[0] : choices[1];
  const decade = 10 ** Math.floor(Math.log10(most / inches));
  const count = decade * ([5, 2].find((step) => step * decade * inches <= most) ?? 1);
  return [count * inches, `${grouped(count)} ${unit}`];
}
