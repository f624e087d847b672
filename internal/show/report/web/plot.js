// A framed plot with two axes, and the marks that go on it.

const CHARACTER_WIDTH = 6.6;

// roundTicks returns about n [value, text] pairs at round values.
function roundTicks([lo, hi], n, whole) {
  const rough = (hi - lo) / n;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(whole ? 1 : 0, power * [1, 2, 5, 10].find(m => m * power >= rough));
  const ticks = [];
  for (let i = 0; i <= n + 1; i++) {
    const x = (Math.ceil(lo / step - 1e-9) + i) * step;
    if (x <= hi + step * 1e-9) ticks.push([x, brief(x, digitsFor(x, step))]);
  }
  return ticks;
}

// padded returns a range that holds the finite values, with some room at both ends.
function padded(values, share = 0.06) {
  const known = values.filter(Number.isFinite);
  if (known.length === 0) return [0, 1];
  const lo = Math.min(...known), hi = Math.max(...known);
  const room = Math.max((hi - lo) * share, Math.abs(hi) * 1e-13) || 1;
  return lo === hi ? [lo - Math.max(1, room), hi + Math.max(1, room)] : [lo - room, hi + room];
}

// Plot clears a host element and draws axes in it. An axis is {name, range, whole, ticks}; the last two are optional.
class Plot {
  constructor(host, height, xAxis, yAxis) {
    const width = Math.max(200, host.clientWidth);
    const yTicks = yAxis.ticks ?? roundTicks(yAxis.range, Math.max(3, Math.round(height / 60)), yAxis.whole);
    this.left = Math.max(36, 12 + CHARACTER_WIDTH * Math.max(0, ...yTicks.map(([, text]) => text.length)));
    this.top = 24;
    this.width = width - this.left - 12;
    this.height = height - this.top - 38;
    this.ranges = [xAxis.range, yAxis.range];
    this.host = host;
    this.root = svg("svg", { width, height, role: "img", "aria-label": `${yAxis.name} against ${xAxis.name}` });
    host.replaceChildren(this.root);

    const room = Math.floor(this.width / 8);
    this.text(0, 13, shorten(yAxis.name, room), "start", "name");
    this.text(this.left + this.width / 2, height - 4, shorten(xAxis.name, room), "middle", "name");
    this.add("rect", { class: "frame", x: this.left, y: this.top, width: this.width, height: this.height });
    for (const [y, text] of yTicks) this.text(this.left - 6, this.y(y) + 4, text, "end");
    this.labelAcross(xAxis.ticks ?? roundTicks(xAxis.range, Math.max(3, Math.round(this.width / 60)), xAxis.whole), width);
    this.yTicks = yTicks;
    // An inner svg clips what is drawn in it.
    const box = { x: this.left, y: this.top, width: this.width, height: this.height };
    this.clipped = this.add("svg", { ...box, viewBox: Object.values(box).join(" ") });
  }

  labelAcross(ticks, width) {
    let free = 0;
    for (const [value, text] of ticks) {
      const x = this.x(value), half = (CHARACTER_WIDTH * text.length) / 2, bottom = this.top + this.height;
      if (x - half < free || x + half > width) continue;
      this.add("line", { class: "frame", x1: x, x2: x, y1: bottom, y2: bottom + 4 });
      this.text(x, bottom + 16, text, "middle");
      free = x + half + 8;
    }
  }

  // share says how far along an axis a value lies, cut off far outside, where browsers draw badly.
  share(axis, value) {
    const [lo, hi] = this.ranges[axis];
    return clamp((value - lo) / (hi - lo), -1e4, 1e4);
  }

  x(value) { return this.left + this.width * this.share(0, value); }
  y(value) { return this.top + this.height * (1 - this.share(1, value)); }
  holds(x, y) { return [x, y].every((value, axis) => value !== null && Math.abs(this.share(axis, value) - 0.5) <= 0.5001); }

  add(tag, attributes, ...children) { return this.root.appendChild(svg(tag, attributes, ...children)); }
  text(x, y, text, anchor, style = "") { return this.add("text", { x, y, "text-anchor": anchor, class: style }, text); }

  gridlines() {
    for (const [y] of this.yTicks) this.level(y, "gridline");
  }

  level(y, style) { this.line([[this.ranges[0][0], y], [this.ranges[0][1], y]], style); }

  // line joins [x, y] points; a null between them breaks it.
  line(points, style) {
    const d = points.map((p, i) => (p ? `${points[i - 1] ? "L" : "M"}${this.x(p[0]).toFixed(1)} ${this.y(p[1]).toFixed(1)}` : ""));
    this.clipped.append(svg("path", { class: style, d: d.join("") }));
  }

  // canvas returns a context under the frame, which counts in the plot's own pixels.
  canvas() {
    const ratio = Math.min(2, window.devicePixelRatio);
    const canvas = html("canvas", { width: Math.round(this.width * ratio), height: Math.round(this.height * ratio) });
    for (const side of ["left", "top", "width", "height"]) canvas.style[side] = this[side] + "px";
    this.host.prepend(canvas);
    const context = canvas.getContext("2d");
    context.setTransform(ratio, 0, 0, ratio, -this.left * ratio, -this.top * ratio);
    return context;
  }

  // marks draws {x, y, number, title, current, aside, pick} points. Where numbers
  // would collide, the current point and then the later ones keep theirs;
  // in a crowded plot, the current point alone.
  marks(points, crowded = false) {
    const labelled = [];
    const drawn = points.filter(p => this.holds(p.x, p.y)).reverse().sort((a, b) => b.current - a.current).map(p => {
      const x = this.x(p.x), y = this.y(p.y), radius = 5.5 + 2 * String(p.number).length;
      const fits = (p.current || !crowded) && labelled.every(other => Math.hypot(other.x - x, other.y - y) > other.radius + radius);
      if (fits) labelled.push({ x, y, radius });
      const style = ["mark pick", p.current && "current", p.aside && "aside"].filter(Boolean).join(" ");
      const element = svg("g", { class: style, click: p.pick },
        svg("title", {}, p.title),
        svg("circle", { cx: x, cy: y, r: fits ? radius : 3.5 }),
        fits && svg("text", { x, y: y + 3.5, "text-anchor": "middle" }, String(p.number)));
      return { fits, element };
    });
    for (const { element } of drawn.reverse().sort((a, b) => a.fits - b.fits)) this.root.append(element);
  }
}
