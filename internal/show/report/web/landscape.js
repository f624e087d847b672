// The objective as a curve or a heat map, with points and cubes on it.

const OBJECTIVE = -1; // as an axis

class Landscape {
  // scene() returns what lies on the landscape now: {points, cubes, bound, joined}.
  // A point is {at, value, part, number, title, current, pick}, and a cube is a row of run.cubes.
  constructor(data, scene, captions) {
    Object.assign(this, data.landscape, { scene, captions, zoom: 0, showCubes: true, parts: data.run?.parts ?? 1 });
    this.chosen = { x: 0, y: this.axes > 1 ? 1 : OBJECTIVE };
    this.deepest = this.views.at(-1).zoom;
    this.host = html("div", { class: "plot" });
    this.below = html("div");
    this.element = section("landscape", "The objective", this.controls(data.run?.cubes.length > 0), this.host, this.below);
  }

  controls(hasCubes) {
    const names = this.columns.slice(0, this.axes).map((c, i) => [i, c.name]);
    this.out = button("−", "Zoom out (-)", () => this.zoomBy(-1));
    this.in = button("+", "Zoom in (+)", () => this.zoomBy(1));
    this.magnification = html("output");
    return html("div", { class: "controls" },
      this.axes > 1 && axisChoosers(this.chosen, names, [...names, [OBJECTIVE, "value"]], () => this.draw()),
      this.deepest > 0 && html("span", {}, "zoom", this.out, this.in, this.magnification),
      hasCubes && checkbox("cubes", on => { this.showCubes = on; this.draw(); }));
  }

  zoomBy(change) {
    this.zoom = clamp(this.zoom + change, 0, this.deepest);
    this.draw();
  }

  // viewAt returns the view of the chosen axes, turned the right way.
  viewAt(zoom) {
    const { x, y } = this.chosen;
    const find = (a, b) => this.views.find(v => v.zoom === zoom && v.x.axis === a && (v.y?.axis ?? OBJECTIVE) === b);
    const straight = find(x, y), turned = find(y, x);
    return straight ? { ...straight, cells: decodeCells(straight) } : turned && { ...turned, ...transposed(turned, decodeCells(turned)) };
  }

  axis(ruler) {
    const { name, origin, whole } = this.columns[ruler.axis];
    const shift = origin?.startsWith("-") ? " + " + origin.slice(1) : " − " + origin;
    return { name: origin ? name + shift : name, range: ruler.window, whole };
  }

  draw() {
    const view = this.viewAt(this.zoom), scene = this.scene();
    const points = this.place(scene.points);
    const plot = view.y ? this.drawMap(view, scene) : this.drawCurve(view, scene, points);
    if (scene.joined && view.y) {
      plot.line(points.flatMap((p, i) => (points[i - 1]?.part === p.part ? [[p.x, p.y]] : [null, [p.x, p.y]])), "path");
    }
    plot.marks(points, !scene.joined && points.length > 24);
    const width = ({ x }) => x.window[1] - x.window[0];
    this.magnification.textContent = "×" + brief(width(this.viewAt(0)) / width(view), 2);
    this.out.disabled = this.zoom === 0;
    this.in.disabled = this.zoom === this.deepest;
    this.below.replaceChildren(...this.explain(view, scene, points));
  }

  // place projects points on the chosen axes. Those of other parts move along neither, and are left out.
  place(points) {
    const { x, y } = this.chosen, coordinate = (p, axis) => p.at[axis] ?? this.columns[axis].centre;
    return points.filter(p => p.at[x] !== null || (p.at[y] ?? null) !== null).map(p => ({
      ...p, x: coordinate(p, x), y: y === OBJECTIVE ? p.value : coordinate(p, y),
      aside: p.at.some((value, k) => k !== x && k !== y && value !== null && value !== this.columns[k].centre),
    }));
  }

  drawMap(view, scene) {
    const height = clamp(this.host.clientWidth * 0.9, 320, 540);
    const plot = new Plot(this.host, height, this.axis(view.x), this.axis(view.y));
    const context = plot.canvas(), { width: w, height: h } = context.canvas;
    const key = [this.chosen.x, this.chosen.y, this.zoom, w, h, colour("best")].join();
    if (this.terrain?.key !== key) this.terrain = { key, image: paintTerrain(view, w, h) };
    context.putImageData(this.terrain.image, 0, 0);
    this.drawCubes(plot, context, scene.cubes, cube => this.side(cube, view.y.axis).map(y => plot.y(y)).reverse());
    return plot;
  }

  drawCurve(view, scene, points) {
    const [from, to] = view.x.window, [lo, hi] = view.levels ?? [];
    const samples = Array.from(view.cells, (cell, i) => ({
      cell, x: from + ((i + 0.5) * (to - from)) / view.x.cells, y: lo + ((hi - lo) * view.heights?.[i]) / TALLEST,
    }));
    // The best point may lie in a well that is narrower than a cell.
    const range = padded([lo, hi, points.findLast(p => !p.aside && p.x >= from && p.x <= to)?.y], 0.1);
    const plot = new Plot(this.host, clamp(this.host.clientWidth * 0.7, 280, 420), this.axis(view.x), { name: "value", range });
    const context = plot.canvas(), bottom = plot.top + plot.height;
    const strip = { x: { cells: view.x.cells, grid: true }, y: { cells: 1, grid: true }, cells: view.cells.map(c => (c === UNDEFINED ? c : c & INFEASIBLE)) };
    context.putImageData(paintTerrain(strip, context.canvas.width, context.canvas.height), 0, 0);
    this.drawCubes(plot, context, scene.cubes, () => [bottom - 14, bottom]);
    plot.gridlines();
    const defined = s => s.cell !== UNDEFINED && Number.isFinite(s.y);
    if (view.x.grid) {
      for (const s of samples.filter(defined)) {
        const style = s.cell & INFEASIBLE ? "dot infeasible" : "dot";
        plot.clipped.append(svg("circle", { class: style, cx: plot.x(s.x), cy: plot.y(s.y), r: samples.length > 100 ? 1.5 : 2.5 }));
      }
    } else {
      plot.line(samples.map(s => (defined(s) ? [s.x, s.y] : null)), "curve infeasible");
      plot.line(samples.map(s => (defined(s) && s.cell < INFEASIBLE ? [s.x, s.y] : null)), "curve");
    }
    if (Number.isFinite(scene.bound)) plot.level(scene.bound, "bound");
    return plot;
  }

  side(cube, axis) { return [cube[3 + 2 * axis] ?? -Infinity, cube[4 + 2 * axis] ?? Infinity]; }

  // cut reports whether the chosen slice cuts a cube. One of another part, which has no ends in it, does not count.
  cut(cube) {
    const free = axis => axis === this.chosen.x || axis === this.chosen.y;
    const sides = this.columns.slice(0, this.axes).map((_, axis) => this.side(cube, axis));
    return sides.every(([lo, hi], axis) => free(axis) || (lo <= this.columns[axis].centre && this.columns[axis].centre <= hi)) &&
      (this.parts === 1 || sides.some((ends, axis) => free(axis) && ends.some(Number.isFinite)));
  }

  // drawCubes starts with those that SAT closed, which may lie under many others.
  drawCubes(plot, context, cubes, vertical) {
    const shown = this.showCubes ? cubes.filter(cube => this.cut(cube)) : [];
    const within = (pixel, start, length) => clamp(pixel, start - 0.5, start + length + 0.5);
    for (const by of [2, 0, 1]) {
      context.fillStyle = context.strokeStyle = colour(CLOSERS[by].style);
      for (const cube of shown.filter(c => c[2] === by)) {
        const [left, right] = this.side(cube, this.chosen.x).map(x => within(plot.x(x), plot.left, plot.width));
        const [top, bottom] = vertical(cube).map(y => within(y, plot.top, plot.height));
        const width = right - left, height = bottom - top;
        if (width === 0 || height === 0) continue;
        // A tint over the whole picture would only muddy it, so such a cube gets a broad border.
        const covers = width >= plot.width - 1 && height >= plot.height - 1;
        context.globalAlpha = covers ? 0 : [0.06, 0.4, 0.14][by];
        context.fillRect(left, top, width, height);
        context.globalAlpha = 0.8;
        context.lineWidth = covers ? [6, 6, 12][by] : [1, 1.5, 3][by];
        context.strokeRect(left, top, width, height);
      }
    }
    this.host.dataset.cubes = shown.length;
  }

  explain(view, scene, points) {
    const closers = this.showCubes ? CLOSERS.filter((_, by) => scene.cubes.some(cube => cube[2] === by && this.cut(cube))) : [];
    const failing = view.cells.some(cell => cell & INFEASIBLE), shades = view.y && view.levels;
    const spread = shades && Math.abs(shades[1] - shades[0]);
    const sliced = this.sliced || (!view.y && this.axes > 1);
    return [
      shades && html("div", { class: "ramp" }, shades.map(x => html("span", {}, brief(x, Math.min(9, spread ? digitsFor(x, spread) : 3))))),
      html("div", { class: "legend" },
        closers.map(c => swatch(c.style, "closed by " + c.name)),
        failing && swatch("hatched", "infeasible"),
        view.cells.includes(UNDEFINED) && swatch("dotted", "undefined"),
        !view.y && Number.isFinite(scene.bound) && swatch("bound", "bound")),
      note(this.captions.points,
        sliced && `This is the slice through ${this.captions.centre}.`,
        points.some(p => p.aside) && "Hollow points lie off it.",
        closers.length > 0 && "Cubes are those of the current level; what lies between them is still open, or was shaved off by bounds.",
        closers.length > 0 && this.parts > 1 && view.y && "The variables fall into independent parts, so a cube of one part is a strip.",
        failing && this.thin && "An equality is drawn at least one cell wide.",
        [view.x, view.y].some(ruler => ruler && this.columns[ruler.axis].open) && "The range goes on past the picture."),
    ].filter(Boolean);
  }
}
