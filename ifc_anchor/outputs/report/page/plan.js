// The plan of one storey: its hosts from above, and a mark for each anchor.

const PICK_PIXELS = 14;
const MOST_LABELS = 250;

class Plan {
  constructor(onChoose) {
    this.storeySelect = byId("plan-storey");
    this.colorSelect = byId("plan-color");
    this.matches = new Uint8Array(COUNT).fill(1);
    this.marks = [];
    this.view = new Viewport(byId("plan").querySelector("canvas"), {
      onDraw: (pen) => this.draw(pen),
      onHover: (at) => this.hover(at),
      onPick: (at, how) => {
        const mark = this.nearest(at, how.byKeyboard ? Infinity : PICK_PIXELS);
        if (mark) onChoose(mark.row, how);
      },
    });
    setOptions(this.storeySelect, INDEX.storeys.map((_, i) => [i, storeyName(i)]));
    this.storeySelect.addEventListener("input", () => this.show(Number(this.storeySelect.value)));
    this.colorSelect.addEventListener("input", () => this.filter(this.matches));
    byId("zoom-in").addEventListener("click", () => this.view.zoom(1.6));
    byId("zoom-out").addEventListener("click", () => this.view.zoom(1 / 1.6));
    byId("zoom-fit").addEventListener("click", () => this.view.fit());
  }

  async show(storey) {
    if (storey === this.storey) return;
    this.storey = this.storeySelect.value = storey;
    const hosts = hostsFromAbove(Object.values(await loadFaces(storey)));
    if (storey !== this.storey) return;
    this.hosts = hosts;
    this.marks = marksOn(storey);
    this.view.fit(bounds([...hosts.corners, ...this.marks.map(({ x, y }) => [x, y])]));
    this.explain();
  }

  filter(matches) {
    this.matches = matches;
    this.explain();
    this.view.drawSoon();
  }

  async select(row) {
    this.selected = row;
    await this.show(INDEX.storey[row]);
    const mark = this.marks.find((each) => each.row === row);
    if (mark && !this.view.shows(...this.view.toScreen(mark.x, mark.y))) this.view.centerOn(mark.x, mark.y);
    this.view.drawSoon();
  }

  /** The legend, which counts this storey's connections. */
  explain() {
    const rows = [...new Set(this.marks.map((mark) => mark.row))].filter((row) => this.matches[row]);
    const count = (test) => html("b", {}, grouped(rows.filter(test).length));
    const byStatus = this.colorSelect.value === "status";
    const statuses = RUN.statuses.map((status) =>
      html("li", {}, icon(status.key, byStatus ? status.color : "white"), status.word, count((row) => statusOf(row) === status)));
    const bands = [...BANDS, NO_BAND].map((band) => html("li", {}, icon("pass", band.color, band.size * 1.2), band.word));
    const placed = new Set(this.marks.map((mark) => mark.row));
    const unplaced = INDEX.storey.filter((storey, row) => storey === this.storey && !placed.has(row)).length;
    setChildren(byId("legend"), statuses, byStatus ? null : bands,
      this.marks.some((mark) => mark.inward.length) && html("li", {}, "A stem points into a wall"),
      unplaced > 0 && html("li", {}, `${grouped(unplaced)} with no known position: see the table`));
  }

  nearest([x, y], reach) {
    let found = null;
    for (const mark of this.marks) {
      const [markX, markY] = this.place(mark);
      const distance = Math.hypot(markX - x, markY - y);
      // Where marks coincide, the one on top wins.
      if (this.matches[mark.row] && distance <= reach + 0.5) [found, reach] = [mark, Math.min(reach, distance)];
    }
    return found;
  }

  /**
   * Where a mark is on the screen. A group too small to tell apart shows as one mark, and a wall's
   * anchor stands off it, on its own side.
   */
  place(mark, standOff = 9) {
    const { x, y } = mark.group.size * this.view.scale < 10 ? mark.group : mark;
    const [screenX, screenY] = this.view.toScreen(x, y);
    const [alongX = 0, alongY = 0] = mark.inward;
    return [screenX - standOff * alongX, screenY + standOff * alongY];
  }

  hover(at) {
    const tooltip = byId("tooltip");
    const row = at && this.nearest(at, PICK_PIXELS)?.row;
    tooltip.hidden = row == null;
    this.view.canvas.classList.toggle("over-mark", !tooltip.hidden);
    if (tooltip.hidden) return;
    setChildren(tooltip, html("b", {}, labelOf(row)), " ", badge(statusOf(row)), html("div", {}, typeOf(row).title), html("div", {}, headlineOf(row)));
    const [x, y] = at;
    tooltip.style.left = `${Math.max(0, Math.min(x + 14, this.view.width - tooltip.offsetWidth))}px`;
    tooltip.style.top = `${y > this.view.height / 2 ? y - tooltip.offsetHeight - 14 : y + 14}px`;
  }

  draw(pen) {
    if (!this.hosts) return;
    this.ink = color("ink");
    this.font = `11px ${getComputedStyle(document.body).fontFamily}`;
    this.drawHosts(pen);
    const seen = this.marks
      .map((mark) => ({ mark, at: this.place(mark) }))
      .filter(({ at }) => this.view.shows(...at, 10));
    const matching = seen.filter(({ mark }) => this.matches[mark.row]);
    pen.fillStyle = color("rule");
    for (const { mark, at } of seen) if (!this.matches[mark.row]) pen.fillRect(at[0] - 1.5, at[1] - 1.5, 3, 3);
    this.drawMarks(pen, matching);
    const chosen = seen.filter(({ mark }) => mark.row === this.selected);
    this.drawSelection(pen, chosen);
    if (matching.length <= MOST_LABELS) this.drawLabels(pen, matching);
    this.drawScale(pen);
  }

  drawHosts(pen) {
    const trace = (ring) => {
      ring.forEach((point, i) => pen[i ? "lineTo" : "moveTo"](...this.view.toScreen(...point)));
      pen.closePath();
    };
    Object.assign(pen, { fillStyle: `${color("concrete")}99`, strokeStyle: color("muted"), lineWidth: 0.8 });
    for (const rings of this.hosts.floors) {
      pen.beginPath();
      rings.forEach(trace);
      pen.fill("evenodd");
      pen.stroke();
    }
    Object.assign(pen, { strokeStyle: color("steel"), lineWidth: 2.5 });
    pen.beginPath();
    this.hosts.walls.flat().forEach(trace);
    pen.stroke();
  }

  drawMarks(pen, seen) {
    const crowding = Math.sqrt((this.view.width * this.view.height) / (seen.length || 1));
    const size = Math.max(0.35, Math.min(1, crowding / 30));
    const paths = Object.fromEntries(Object.entries(SHAPES).map(([key, d]) => [key, new Path2D(d)]));
    const byStatus = this.colorSelect.value === "status";
    // In a crowd, only the worst mark of each few pixels can be seen.
    const cells = new Map(seen.map((each) => [(each.at[0] >> 2) * 1e4 + (each.at[1] >> 2), each]));
    const base = pen.getTransform();
    Object.assign(pen, { strokeStyle: this.ink, lineWidth: 0.9, lineJoin: "round" });
    for (const { mark, at } of [...cells.values()].sort((a, b) => worstFirst(b.mark.row, a.mark.row))) {
      const status = statusOf(mark.row);
      const look = byStatus ? status : bandOf(INDEX.utilization[mark.row]);
      const scale = (look.size ?? 1) * (status.key === "fail" ? Math.max(size, 0.7) : size);
      if (mark.inward.length) {
        pen.beginPath();
        pen.moveTo(...at);
        pen.lineTo(...this.place(mark, 0));
        pen.stroke();
      }
      pen.transform(scale, 0, 0, scale, ...at);
      pen.fillStyle = look.color;
      pen.fill(paths[status.key]);
      if (scale > 0.5) pen.stroke(paths[status.key]);
      pen.setTransform(base);
    }
  }

  drawSelection(pen, chosen) {
    if (!chosen.length) return;
    const [left, top, right, bottom] = bounds(chosen.map(({ at }) => at));
    Object.assign(pen, { strokeStyle: color("breakout"), lineWidth: 2.5 });
    pen.beginPath();
    pen.roundRect(left - 12, top - 12, right - left + 24, bottom - top + 24, 12);
    pen.stroke();
  }

  /** Names, the worst first, wherever there is room. Those that pass wait for a closer look. */
  drawLabels(pen, seen) {
    Object.assign(pen, { font: this.font, fillStyle: this.ink, strokeStyle: "white", lineWidth: 3 });
    const taken = seen.map(({ at: [x, y] }) => [x - 6, y - 6, x + 6, y + 6]);
    const isFree = (box) => !taken.some((other) => overlap(box, other));
    const isClose = this.view.scale > 1.5 * this.view.fittingScale();
    const named = new Set();
    for (const { mark: { row }, at: [x, y] } of [...seen].reverse()) {
      if (named.has(row) || !(isClose || statusOf(row).urgency < 2 || row === this.selected)) continue;
      const text = isClose ? labelOf(row) : nameOf(row);
      const { width } = pen.measureText(text);
      const gap = row === this.selected ? 16 : 9;
      const box = [[x + gap, y - 6], [x - gap - width, y - 6], [x - width / 2, y - gap - 12], [x - width / 2, y + gap]]
        .map(([left, top]) => [left, top, left + width, top + 12])
        .find((each) => isFree(each) && this.view.shows(each[0], each[1]) && this.view.shows(each[2], each[3]));
      if (!box) continue;
      taken.push(box);
      named.add(row);
      pen.strokeText(text, box[0], box[3] - 2);
      pen.fillText(text, box[0], box[3] - 2);
    }
  }

  drawScale(pen) {
    const [inches, words] = roundLength(110 / this.view.scale);
    const [y, end] = [this.view.height - 12, 12 + inches * this.view.scale];
    Object.assign(pen, { font: this.font, fillStyle: this.ink, strokeStyle: this.ink, lineWidth: 1 });
    pen.stroke(new Path2D(`M12 ${y - 5}V${y}H${end}V${y - 5}`));
    pen.fillText(words, end + 6, y + 1);
  }
}

const labelOf = (row) =>
  INDEX.utilization[row] === null ? nameOf(row) : `${nameOf(row)}  ${percent(INDEX.utilization[row])}`;
