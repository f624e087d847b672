// Pictures for problems with many variables, or Boolean ones.

// Matrix has a row for each point and a column for each variable. A cell is filled as far as its value is up its range.
class Matrix {
  constructor(title, columns, points, scene) {
    const MAX_ROWS = 60;
    Object.assign(this, { columns, scene, points: points.slice(-MAX_ROWS) });
    this.host = html("div", { class: "plot" });
    this.element = section("matrix", title, this.host, note(
      columns.every(c => c.boolean) ? "A row for each point; a filled cell is a 1." : "A row for each point; a cell is filled as far as its variable is up its range.",
      points.length > MAX_ROWS && `These are the last ${MAX_ROWS}.`));
  }

  draw() {
    const { columns, points } = this, rowHeight = clamp(Math.floor(420 / points.length), 7, 24);
    const every = Math.ceil(14 / rowHeight);
    const plot = new Plot(this.host, 62 + rowHeight * points.length, columnAxis(columns), {
      name: "point", range: [points.length, 0],
      ticks: points.map((p, i) => [i + 0.5, String(p.number)]).filter((_, i) => (points.length - 1 - i) % every === 0),
    });
    const reached = new Map(this.scene().points.map(p => [p.number, p.current])), width = plot.width / columns.length;
    points.forEach((p, row) => {
      const cells = columns.map((c, k) => {
        if (p.at[k] === null) return "";
        const height = Math.max(0.7, (rowHeight - 2) * clamp((p.at[k] - c.lo) / (c.hi - c.lo) || 0, 0, 1));
        return `M${plot.x(k) + 0.5} ${plot.y(row + 1) - 1}v${-height}h${width - 1}v${height}z`;
      });
      const style = !reached.has(p.number) ? "later" : reached.get(p.number) ? "current" : "";
      plot.add("g", { class: "pick " + style, click: p.pick }, svg("title", {}, p.title),
        svg("rect", { x: plot.left, y: plot.y(row), width: plot.width, height: rowHeight, fill: "transparent" }),
        svg("path", { class: "cell", d: cells.join("") }));
    });
  }
}

const columnAxis = columns => ({ name: "variable", range: [0, columns.length], ticks: columns.map((c, k) => [k + 0.5, shorten(c.name, 12)]) });

// Flips shows the value after changing each Boolean alone.
class Flips {
  constructor({ columns, flips }, value, centre) {
    Object.assign(this, { columns, flips, value });
    this.host = html("div", { class: "plot" });
    this.element = section("flips", "One flip away", this.host, note(
      `The value when one variable of ${centre} is flipped.`,
      value !== null && "The line is the value before.",
      flips.includes(null) && "A cross marks a flip that is infeasible."));
  }

  draw() {
    const plot = new Plot(this.host, 240, columnAxis(this.columns), { name: "value", range: padded([...this.flips, this.value], 0.15) });
    plot.gridlines();
    if (this.value !== null) plot.level(this.value, "cursor");
    this.flips.forEach((y, k) => {
      const x = plot.x(k + 0.5), title = svg("title", {}, `${this.columns[k].name}: ${y === null ? "infeasible" : brief(y)}`);
      if (y === null) plot.text(x, plot.top + plot.height - 4, "×", "middle").append(title);
      else plot.add("circle", { class: "dot", cx: x, cy: plot.y(y), r: 3.5 }, title);
    });
  }
}
