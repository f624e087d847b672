// Where the work went: cubes by size, and levels with their circuits.

// levelName words the level of a step or of a level's record.
function levelName(run, { part, digits, window }) {
  const points = run.grid ? counted(digits, "decimal") : run.real ? "real points" : "all points";
  return (run.parts > 1 ? `part ${part + 1}, ` : "") + points + (window ? ", window" : "");
}

// Sizes counts every cube of the run, drawn or not.
class Sizes {
  constructor(run) {
    const MAX_BARS = 48;
    this.stride = Math.ceil(run.sizes.length / MAX_BARS);
    this.bars = Array.from({ length: Math.ceil(run.sizes.length / this.stride) }, (_, i) =>
      CLOSERS.map((_, by) => sum(run.sizes.slice(i * this.stride, (i + 1) * this.stride).map(counts => counts[by]))));
    this.host = html("div", { class: "plot" });
    const closed = run.steps.at(-1).closed;
    this.element = section("sizes", "Closed cubes by size", this.host,
      html("div", { class: "legend" }, CLOSERS.map((c, by) => swatch(c.style, `${grouped(closed[by])} by ${c.name}`))));
  }

  draw() {
    const { bars, stride } = this;
    const plot = new Plot(this.host, 190,
      { name: "halvings of the domain", range: [-0.5, Math.max(8, bars.length) * stride - 0.5], whole: true },
      { name: "cubes", range: [0, 1.05 * Math.max(...bars.map(sum))], whole: true });
    plot.gridlines();
    bars.forEach((counts, i) => counts.forEach((count, by) => {
      const x = plot.x(i * stride - 0.5), base = sum(counts.slice(0, by)), y = plot.y(base + count);
      const size = { width: plot.x((i + 1) * stride - 0.5) - x - 1, height: plot.y(base) - y };
      if (count > 0) plot.add("rect", { class: CLOSERS[by].style, x, y, ...size }, svg("title", {}, `${grouped(count)} by ${CLOSERS[by].name}`));
    }));
  }
}

class Levels {
  constructor(run, stepper, facts) {
    const most = Math.max(...run.levels.map(l => l.clauses));
    const circuit = l => {
      if (l.clauses === 0) return ["no circuit", "", ""];
      const bar = html("span", { class: "bar" });
      bar.style.width = Math.ceil((100 * l.clauses) / most) + "px";
      return [[bar, grouped(l.clauses)], grouped(l.variables), String(l.precision)];
    };
    const { rows, element } = table(
      ["level", "clauses", "SAT variables", "precision", "counterexamples", "cubes"],
      run.levels.map(l => [levelName(run, l), ...circuit(l), grouped(l.found), grouped(sum(l.closed))]),
      i => stepper.go(run.steps.findLastIndex(s => s.level <= i + 1)));
    Object.assign(this, { rows, stepper });
    this.element = section("levels", "Levels and circuits", element,
      note(most > 0 && "Each level shows its largest circuit. Precision is the fraction bits aimed at where a circuit cannot be exact."),
      note(facts.map(([name, value]) => `${name}: ${value}`).join(" · ")));
  }

  draw() { this.rows.forEach((row, i) => row.classList.toggle("current", i + 1 === this.stepper.step.level)); }
}
