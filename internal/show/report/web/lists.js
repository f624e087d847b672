// Lists of points: the counterexamples, the optimal points, and a Pareto front.

// PointTable marks the row for which current(i) holds.
class PointTable {
  constructor(title, heads, cells, pick, current) {
    const { rows, element } = table(heads, cells, pick);
    Object.assign(this, { rows, current, element: section("points", title, element) });
  }

  draw() { this.rows.forEach((row, i) => row.classList.toggle("current", this.current(i))); }
}

// Choice is the chosen row of a list.
class Choice {
  constructor(count, changed) { Object.assign(this, { count, changed, index: 0 }); }

  go(index) {
    this.index = clamp(index, 0, this.count - 1);
    this.changed();
  }

  keys() { return { ArrowLeft: () => this.go(this.index - 1), ArrowRight: () => this.go(this.index + 1) }; }
}

class Front {
  // points() returns the points, each with its `values`.
  constructor(objectives, points) {
    Object.assign(this, { objectives, points, chosen: { x: 0, y: Math.min(1, objectives.length - 1) } });
    const names = objectives.map((o, i) => [i, shorten(o.text, 30)]);
    this.host = html("div", { class: "plot" });
    this.caption = note();
    this.element = section("front", "The front",
      objectives.length > 2 && html("div", { class: "controls" }, axisChoosers(this.chosen, names, names, () => this.draw())),
      this.host, this.caption,
      note(objectives.length > 2 ? "A point that looks beaten here is better in another objective." : "What lies behind the staircase is beaten by a point on it."));
  }

  draw() {
    const { x, y } = this.chosen;
    const points = this.points().map(p => ({ ...p, x: p.values[x], y: p.values[y] }));
    const axis = i => {
      const values = points.map(p => p.values[i]), { text, maximize } = this.objectives[i];
      return { name: `${maximize ? "maximize" : "minimize"} ${text}`, range: padded(values), whole: values.every(Number.isInteger) };
    };
    const plot = new Plot(this.host, clamp(this.host.clientWidth * 0.8, 300, 500), axis(x), axis(y));
    plot.gridlines();
    if (this.objectives.length === 2) plot.line(this.staircase(points, plot.ranges), "path");
    plot.marks(points, points.length > 24);
    this.caption.textContent = points.find(p => p.current).title;
  }

  // staircase runs from the worst edge of the second objective to that of the first.
  staircase(points, ranges) {
    const [worstX, worstY] = this.objectives.map((o, i) => ranges[i][o.maximize ? 0 : 1]);
    const sorted = points.filter(p => Number.isFinite(p.x + p.y)).sort((a, b) => (this.objectives[0].maximize ? b.x - a.x : a.x - b.x));
    return [...sorted, { x: worstX, y: sorted.at(-1)?.y ?? worstY }].flatMap((p, i) => [[p.x, sorted[i - 1]?.y ?? worstY], [p.x, p.y]]);
  }
}
