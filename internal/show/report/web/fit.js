// The data of a curve fit with the fitted curve, and the residuals beneath.

class Fit {
  constructor(fit) {
    Object.assign(this, { fit, across: 0 });
    this.hosts = [html("div", { class: "plot" }), html("div", { class: "plot" })];
    const columns = fit.across.map((column, i) => [i, shorten(column.name, 30)]);
    const rms = Math.sqrt(sum(fit.residuals.map(r => r * r)) / fit.residuals.length);
    const drawn = fit.residuals.length;
    this.element = section("fit", "The data and the fit",
      columns.length > 1 && html("div", { class: "controls" }, chooser("across", columns, 0, i => { this.across = i; this.draw(); })),
      this.hosts[0],
      html("div", { class: "legend" }, swatch("measured", "measured"), swatch("value", "fitted")),
      this.hosts[1],
      note(drawn < fit.rows ? `${grouped(drawn)} of the ${grouped(fit.rows)} rows are drawn.` : `There are ${counted(drawn, "row")}.`,
        `A residual is the measured value less the fitted one, without any weight. Those drawn have a root mean square of ${brief(rms, 4)}.`,
        "The curve joins the fitted values of the rows. A pattern in the residuals suggests that the model lacks something."));
  }

  draw() {
    const { name, measured, residuals } = this.fit, column = this.fit.across[this.across], xs = column.values;
    const fitted = measured.map((y, i) => y - residuals[i]);
    const xAxis = { name: column.name, range: padded(xs, 0.03), whole: xs.every(Number.isInteger) };
    const curve = new Plot(this.hosts[0], 300, xAxis, { name, range: padded([...measured, ...fitted]) });
    curve.gridlines();
    this.scatter(curve, xs, measured);
    curve.line(xs.map((x, i) => [x, fitted[i]]).sort((a, b) => a[0] - b[0]), "curve");
    const range = padded(residuals.flatMap(r => [r, -r]));
    const misses = new Plot(this.hosts[1], 190, xAxis, { name: "residual", range, ticks: roundTicks(range, 6) });
    misses.level(0, "zero");
    this.scatter(misses, xs, residuals);
  }

  scatter(plot, xs, ys) {
    const crowded = xs.length > 300, style = crowded ? "measured crowded" : "measured";
    xs.forEach((x, i) => plot.clipped.append(svg("circle", { class: style, cx: plot.x(x), cy: plot.y(ys[i]), r: crowded ? 1.6 : 3 })));
  }
}
