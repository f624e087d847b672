// The value and the bound over time.

class Timeline {
  constructor(run, stepper) {
    Object.assign(this, { run, stepper, steps: run.steps, logarithmic: true, byTime: true });
    this.host = html("div", { class: "plot" });
    const set = name => value => { this[name] = Boolean(value); this.draw(); };
    this.element = section("timeline", "Value and bound",
      html("div", { class: "controls" },
        chooser("across", [[1, "time"], [0, "steps"]], 1, set("byTime")),
        checkbox("logarithmic", set("logarithmic"))),
      this.host,
      html("div", { class: "legend" }, swatch("value", "best value"), swatch("bound", "proved bound")),
      run.parts > 1 && note(`The ${grouped(run.parts)} independent parts are solved in turn.`,
        run.shares ? "Each line is one part's share of the objective." : "Each is shown with the others as they ended."));
  }

  // vertical returns the axis, and the function that puts a value on it. Value and
  // bound meet by orders of magnitude, so the logarithm is of the distance from the last value.
  vertical() {
    const values = this.steps.flatMap(s => [s.value, s.bound]).filter(x => x !== null);
    const last = this.steps.findLast(s => s.value !== null)?.value ?? values.at(-1);
    const distances = values.map(x => Math.abs(x - last)).filter(d => d > 1e-13 * Math.abs(last));
    if (!this.logarithmic || distances.length === 0) return [{ name: "value", range: padded(values) }, y => y];
    const most = Math.ceil(Math.log10(Math.max(...distances)));
    const least = Math.max(most - 24, Math.floor(Math.log10(Math.min(...distances))));
    const stride = Math.ceil((most - least + 1) / 4);
    const scale = d => Math.sign(d) * Math.log10(1 + Math.abs(d) / 10 ** (least - stride));
    const range = padded(values.map(y => scale(y - last)), 0.1), ticks = [[0, "0"]];
    for (let power = least; power <= most; power += stride) {
      ticks.push([scale(10 ** power), "+" + brief(10 ** power, 1)], [scale(-(10 ** power)), brief(-(10 ** power), 1)]);
    }
    const name = `distance from ${brief(last)}`;
    return [{ name, range, ticks: ticks.filter(([y]) => y >= range[0] && y <= range[1]) }, y => scale(y - last)];
  }

  draw() {
    const { steps } = this, [yAxis, scale] = this.vertical();
    const unit = steps.at(-1).seconds < 1 ? 1000 : 1;
    const xs = steps.map((s, i) => (this.byTime ? s.seconds * unit : i + 1));
    const name = !this.byTime ? "step" : unit === 1 ? "seconds" : "milliseconds";
    const plot = new Plot(this.host, 250, { name, range: [0, xs.at(-1) * 1.02 || 1], whole: !this.byTime }, yAxis);
    plot.gridlines();
    for (const series of ["bound", "value"]) {
      plot.line(steps.flatMap((s, i) => (s[series] === null ? [null] : [
        [xs[i], scale(s[series])], [xs[i + 1] ?? xs[i], scale(s[series])], ...(steps[i + 1]?.part === s.part ? [] : [null]),
      ])), series);
    }
    steps.forEach((s, i) => {
      if (s.point && s.value !== null) plot.add("circle", { class: "dot", cx: plot.x(xs[i]), cy: plot.y(scale(s.value)), r: 2.5 });
    });
    plot.line(yAxis.range.map(y => [xs[this.stepper.index], y]), "cursor");
    plot.root.addEventListener("click", event => {
      const distances = xs.map(x => Math.abs(plot.x(x) - (event.clientX - plot.root.getBoundingClientRect().left)));
      this.stepper.go(distances.indexOf(Math.min(...distances)));
    });
  }
}
