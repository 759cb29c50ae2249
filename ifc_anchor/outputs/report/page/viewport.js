// Panning and zooming a canvas by mouse, touch and keyboard. World Y points up.

const DRAG_PIXELS = 4;
const MAX_SCALE = 60; // pixels per inch

class Viewport {
  constructor(canvas, { onDraw, onPick, onHover }) {
    Object.assign(this, {
      canvas,
      onDraw,
      x: 0,
      y: 0,
      scale: 1,
      fitted: true,
      bounds: [0, 0, 1, 1],
    });
    this.pointers = new Map();
    new ResizeObserver(() => this.drawSoon()).observe(canvas);

    canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
        this.zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY);
      },
      { passive: false },
    );
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
      this.traveled = this.pointers.size > 1 ? Infinity : 0;
    });
    canvas.addEventListener("pointermove", (event) => {
      if (this.pointers.has(event.pointerId)) this.drag(event);
      onHover(this.pointers.size ? null : [event.offsetX, event.offsetY]);
    });
    canvas.addEventListener("pointerup", (event) => {
      const clicked = this.pointers.delete(event.pointerId) && this.traveled < DRAG_PIXELS;
      if (clicked && event.button === 0)
        onPick([event.offsetX, event.offsetY], { byKeyboard: false });
    });
    canvas.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    canvas.addEventListener("pointerleave", () => onHover(null));
    canvas.addEventListener("keydown", (event) => {
      const action = {
        ArrowLeft: () => this.pan(60, 0),
        ArrowRight: () => this.pan(-60, 0),
        ArrowUp: () => this.pan(0, 60),
        ArrowDown: () => this.pan(0, -60),
        "+": () => this.zoom(1.5),
        "=": () => this.zoom(1.5),
        "-": () => this.zoom(1 / 1.5),
        0: () => this.fit(),
        Enter: () => onPick([this.width / 2, this.height / 2], { byKeyboard: true }),
      }[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
  }

  toScreen(x, y) {
    return [
      this.width / 2 + (x - this.x) * this.scale,
      this.height / 2 - (y - this.y) * this.scale,
    ];
  }

  shows(x, y) {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  fit(bounds = this.bounds) {
    Object.assign(this, { bounds, fitted: true });
    this.measure();
    this.drawSoon();
  }

  centerOn(x, y) {
    Object.assign(this, { x, y, fitted: false });
    this.drawSoon();
  }

  pan(right, down) {
    this.centerOn(this.x - right / this.scale, this.y + down / this.scale);
  }

  /** The point under (x, y) stays where it is. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = Math.max(this.fittingScale() / 4, Math.min(MAX_SCALE, this.scale * factor));
    const shift = 1 / this.scale - 1 / scale;
    this.scale = scale;
    this.centerOn(this.x + (x - this.width / 2) * shift, this.y - (y - this.height / 2) * shift);
  }

  drag({ pointerId, offsetX: x, offsetY: y }) {
    const [fromX, fromY] = this.pointers.get(pointerId);
    this.pointers.set(pointerId, [x, y]);
    this.traveled += Math.hypot(x - fromX, y - fromY);
    const other = [...this.pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const apart = (a, b) => Math.hypot(a - other[0], b - other[1]) || 1;
      this.zoom(apart(x, y) / apart(fromX, fromY), ...other);
    } else if (this.traveled >= DRAG_PIXELS) {
      this.pan(x - fromX, y - fromY);
    }
  }

  fittingScale() {
    const [left, bottom, right, top] = this.bounds;
    return (
      0.86 *
      Math.min(this.width / Math.max(right - left, 48), this.height / Math.max(top - bottom, 48))
    );
  }

  drawSoon() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  measure() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (!this.fitted) return;
    const [left, bottom, right, top] = this.bounds;
    [this.x, this.y, this.scale] = [(left + right) / 2, (bottom + top) / 2, this.fittingScale()];
  }

  draw() {
    const { canvas } = this;
    if (!canvas.clientWidth) return;
    this.measure();
    const density = Math.max(2, devicePixelRatio); // sharp on paper too
    [canvas.width, canvas.height] = [this.width * density, this.height * density];
    const pen = canvas.getContext("2d");
    pen.scale(density, density);
    this.onDraw(pen);
  }
}
