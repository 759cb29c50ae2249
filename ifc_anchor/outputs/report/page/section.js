// A cut along the anchor: through a solid host, or across a deck's flutes.

function drawSection(connection, width) {
  const basis = RUN.bases[connection.basis];
  const thinnest = connection.anchors
    .filter((anchor) => anchor.thickness)
    .sort((a, b) => a.thickness - b.thickness)[0];
  if (!thinnest) return null;
  const shank = {
    depth: thinnest.embedment ?? basis?.h_nom ?? 0,
    diameter: basis?.diameter ?? 0.375,
  };
  const fromBelow = thinnest.direction?.[2] > 0.5;
  const { deck } = connection.sketch;
  return deck?.pitch > 0
    ? deckSection(connection, deck, shank, fromBelow, width)
    : solidSection(connection, thinnest.thickness, shank, fromBelow ? 1 : -1, width);
}

function solidSection(connection, thickness, shank, inward, width) {
  const shown = Math.max(shank.depth, thickness <= 24 ? thickness : 12);
  const figure = new Figure(
    width,
    [
      [-3, -inward],
      [3, inward * shown],
    ],
    45,
  );
  const side = width / figure.scale;
  figure.area(
    [
      [
        [-side, 0],
        [side, 0],
        [side, inward * thickness],
        [-side, inward * thickness],
      ],
    ],
    "host",
  );
  drawShank(figure, connection, [0, 0], inward, shank);
  if (thickness <= shown)
    figure.dimension(
      [0.42 * side, 0],
      [0.42 * side, inward * thickness],
      hasError(connection, "thickness"),
    );
  return figure.finish("Section along the anchor");
}

function deckSection(connection, deck, shank, fromBelow, width) {
  const { pitch, depth, topping } = deck;
  const [low, high, top] = [deck.lower_width / 2, (pitch - deck.upper_width) / 2, depth + topping];
  const offCenter = (x) => Math.min(Math.abs(x), pitch / 2 - Math.abs(x));
  const [x] = (deck.offsets ?? [connection.setting === "deck-upper-flute" ? pitch / 2 : 0])
    .map((offset) => offset - pitch * Math.round(offset / pitch))
    .sort((a, b) => offCenter(b) - offCenter(a));
  const underside = depth * Math.max(0, Math.min(1, (Math.abs(x) - low) / (high - low || 1e-6)));
  const figure = new Figure(
    width,
    [
      [x / 2 - 0.55 * pitch, -1.5],
      [x / 2 + 0.55 * pitch, top + 1],
    ],
    8,
  );
  const sheet = [-2, -1, 0, 1, 2].flatMap((flute) =>
    [
      [-high, depth],
      [-low, 0],
      [low, 0],
      [high, depth],
    ].map(([a, b]) => [a + flute * pitch, b]),
  );
  figure.area([[...sheet, [sheet.at(-1)[0], top], [sheet[0][0], top]]], "host");
  figure.line(sheet, "steel");
  drawShank(figure, connection, [x, fromBelow ? underside : top], fromBelow ? 1 : -1, shank);
  if (deck.offsets && fromBelow) {
    const center = connection.setting === "deck-upper-flute" ? (Math.sign(x) * pitch) / 2 : 0;
    figure.line(
      [
        [center, -1.4],
        [center, top],
      ],
      "faint dashed",
    );
    figure.dimension(
      [Math.max(center, x), -1.4],
      [Math.min(center, x), -1.4],
      hasError(connection, "flute-position"),
    );
  }
  const far = x / 2 + (x > 0 ? -0.53 : 0.53) * pitch;
  figure.dimension([far, depth], [far, top], hasError(connection, "thickness"));
  figure.dimension([far, 0], [far, depth]);
  return figure.finish(
    deck.offsets ? "Section across the flutes" : "Section (flute position unknown)",
  );
}

function drawShank(figure, connection, [x, y], inward, { depth, diameter }) {
  const half = Math.max(diameter / 2, 2 / figure.scale);
  const box = (reach, from, to) => [
    [x - reach, from],
    [x + reach, from],
    [x + reach, to],
    [x - reach, to],
  ];
  const [shank, head] = [
    box(half, y - 0.8 * inward, y + depth * inward),
    box(2 * half, y, y - 0.35 * inward),
  ];
  for (const part of [shank, head]) figure.area([part], "anchor");
  figure.taken.push(bounds(shank.map((point) => figure.pixel(point))));
  const beside = x + (x < 0 || !connection.sketch.deck ? -1 : 1) * (half + 9 / figure.scale);
  figure.dimension([beside, y], [beside, y + depth * inward], hasError(connection, "embedment"));
}
