// Laying out the page. A panel has an element, and a draw method that brings it up to date.

function problemPanel({ problem }) {
  const comment = problem.comment && html("p", { class: "comment" }, problem.comment);
  return { element: section("problem", "The problem", comment, definitions(problem.lines, "code")) };
}

// terrainPanels are the pictures of the variables that suit the problem.
function terrainPanels(data, points, scene, captions) {
  const { landscape } = data, { columns, axes, flips } = landscape;
  return [
    axes > 0 && new Landscape(data, scene, captions),
    points.length > 0 && columns.length > axes && new Matrix(captions.matrix, columns, points, scene),
    flips?.length > 0 && new Flips(landscape, captions.value, captions.centre),
  ];
}

function runLayout(data, redraw) {
  const { run } = data, stepper = new Stepper(run, redraw), points = stepper.points(stepper.last);
  const captions = {
    points: points.length > 0 && "The counterexamples are numbered as they were found.",
    centre: run.found ? "the best point" : "a point within the bounds",
    matrix: "The counterexamples, variable by variable",
    value: run.found ? stepper.step.value : null,
  };
  const list = () => new PointTable("The counterexamples", ["#", "value", "point"],
    points.map(p => [String(p.number), brief(p.value, 12), p.text]),
    i => points[i].pick(), i => points[i].number === run.steps.findLast((s, at) => s.point && at <= stepper.index)?.point.number);
  return {
    control: stepper,
    top: [stepper],
    left: [data.fit && new Fit(data.fit), ...terrainPanels(data, points, () => stepper.scene(), captions), points.length > 0 && list()],
    right: [
      problemPanel(data),
      run.steps.some(s => s.value !== null || s.bound !== null) && new Timeline(run, stepper),
      run.sizes && new Sizes(run),
      data.point && { element: section("best", "The best point", definitions(data.point, "code")) },
    ],
    bottom: [run.levels && new Levels(run, stepper, data.facts)],
  };
}

// listLayout is for optimal points, which come with a landscape, or else a front.
function listLayout(data, redraw) {
  const { names, rows } = data.table, choice = new Choice(rows.length, redraw);
  const objectives = data.problem.objectives.slice(0, rows[0]?.values.length);
  const points = () => rows.map((row, i) => ({
    at: data.marks?.[i].at, number: row.number, values: row.values.map(Number), value: Number(row.values[0]),
    title: shorten(`Point ${row.number}: ${names.map((name, k) => `${name} = ${row.coords[k]}`).join(", ")}`, 200),
    current: i === choice.index, pick: () => choice.go(i),
  }));
  const captions = {
    points: rows.length > 0 && "The points are numbered as in the table.",
    centre: rows.length > 0 ? "point 1" : "a point within the bounds",
    matrix: "The points, variable by variable",
    value: points()[0]?.value ?? null,
  };
  const list = new PointTable("The points", ["#", ...objectives.map(o => shorten(o.text, 24)), ...names],
    rows.map(row => [String(row.number), ...row.values, ...row.coords]), i => choice.go(i), i => i === choice.index);
  return {
    control: choice,
    top: [],
    left: data.landscape
      ? terrainPanels(data, points(), () => ({ points: points(), cubes: [] }), captions)
      : [rows.length > 0 && new Front(objectives, points)],
    right: [problemPanel(data), rows.length > 0 && list],
    bottom: [],
  };
}

// listen binds keys, but leaves alone those that the browser or the focused control has a use for.
function listen(keys) {
  document.addEventListener("keydown", event => {
    const taken = event.altKey || event.ctrlKey || event.metaKey || event.target.matches?.("select, .scroll");
    if (taken || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
}

function start(data) {
  const redraw = () => panels.forEach(panel => panel.draw?.());
  const { control, top, left, right, bottom } = (data.run ? runLayout : listLayout)(data, redraw);
  const panels = [top, left, right, bottom].flat().filter(Boolean);
  const elements = list => list.filter(Boolean).map(panel => panel.element);
  const columns = [left, right].map(elements).filter(list => list.length > 0).map(list => html("div", { class: "column" }, list));
  const main = fill(document.querySelector("main"), {}, [
    elements(top), html("div", { class: columns.length > 1 ? "columns" : "" }, columns), elements(bottom),
    data.omitted && section("omitted", "Left out", html("ul", {}, data.omitted.map(text => html("li", {}, text)))),
  ]);
  redraw();

  const landscape = panels.find(panel => panel instanceof Landscape);
  const zoom = change => () => landscape?.zoomBy(change);
  listen({ ...control.keys(), "+": zoom(1), "=": zoom(1), "-": zoom(-1) });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  let width = 0;
  new ResizeObserver(() => {
    if (width !== main.clientWidth) requestAnimationFrame(redraw);
    width = main.clientWidth;
  }).observe(main);
}

start(JSON.parse(document.getElementById("data").textContent));
