// Stepping through the solver's trace. The assignment after any step follows from the steps up to it.

const MAX_IMPLIED = 30; // nodes of an implication graph, past which it is trimmed
const MAX_CHIPS = 40; // literals of one level, and learnt clauses

class Solver {
  static searches = true;
  at = 0; // the number of steps taken

  constructor(query) {
    const { circuit, search } = query, rows = html("div", { class: "variables" });
    Object.assign(this, { query, circuit, search, steps: search.steps ?? [] });
    this.last = this.steps.length + 1; // the answer is a step too
    this.slider = html("input", { id: "steps", type: "range", min: 0, max: this.last, "aria-label": "Step", input: () => this.go(Number(this.slider.value)) });
    this.drawBits = bitRows(circuit, rows, bit => html("span", { class: "bit", title: circuit.name(bit) }));
    [this.count, this.story] = [html("span", { id: "count", class: "note" }), html("div", { id: "story", role: "status" })];
    [this.graph, this.trail, this.learnt] = [section("implications"), html("div", { class: "scroll", tabindex: 0 }), html("div", { class: "chips scroll", tabindex: 0 })];
    const move = (id, text, to) => html("button", { id, type: "button", click: () => this.go(to()) }, text);
    this.element = html("div", { class: "column", keydown: event => this.press(event) },
      html("section", { id: "solver" },
        html("div", { class: "controls" }, move("back", "Back", () => this.at - 1), fill(move("step", "Step", () => this.at + 1), { class: "primary" }, []),
          move("decision", "Next decision", () => this.next("decide")), move("conflict", "Next conflict", () => this.next("conflict")),
          this.slider, this.count),
        this.story, rows),
      this.graph,
      html("div", { class: "pair" },
        section("trail", "The trail", this.trail, note("A level above 0 starts with a decision. The rest is forced.")),
        section("learnt", "Learnt clauses", this.learnt)));
  }

  press(event) {
    const to = { ArrowLeft: this.at - 1, ArrowRight: this.at + 1, Home: 0, End: this.last }[event.key];
    if (to === undefined || !event.target.matches(".controls button") || event.altKey) return;
    event.preventDefault();
    this.go(to);
  }

  next(kind) {
    return this.steps.findIndex((step, i) => i >= this.at && step.kind === kind) + 1 || this.last;
  }

  go(to) {
    this.at = clamp(to, 0, this.last);
    this.draw();
  }

  lits(number) {
    return this.search.clauses[number - 1] ?? [];
  }

  // replay returns the steps whose literals are true now, and the numbers of the learnt clauses.
  replay() {
    const trail = [], learnt = new Set();
    for (const step of this.steps.slice(0, this.at)) {
      while (trail.at(-1)?.level > step.level) trail.pop();
      if (step.lit) trail.push(step);
      if (step.kind === "learn") learnt.add(step.clause);
      if (step.kind === "forget") learnt.delete(step.clause);
    }
    return { trail, learnt: [...learnt] };
  }

  draw() {
    const { trail, learnt } = this.replay(), step = this.steps[this.at - 1], set = new Set(trail.map(({ lit }) => lit));
    const truth = lit => (set.has(lit) ? true : set.has(-lit) ? false : undefined);
    const model = this.at === this.last && this.search.answer === "SAT" && new Set(this.search.ones);
    this.slider.value = this.at;
    this.count.textContent = `${grouped(this.at)} / ${grouped(this.last)}`;
    show(this.story, this.at === 0 ? this.opening() : step ? this.tell(step, truth) : this.ending());
    this.drawBits(model ? bit => model.has(bit) : truth);
    const conflict = this.at - (step?.kind === "learn" ? 2 : 1);
    this.graph.hidden = this.steps[conflict]?.kind !== "conflict";
    if (!this.graph.hidden) this.drawImplications(this.steps[conflict], this.lits(this.steps[conflict + 1]?.clause));
    show(this.trail, [...Map.groupBy(trail, ({ level }) => level)].slice(-MAX_CHIPS).map(([level, steps]) => this.level(level, steps, step)));
    show(this.learnt, learnt.length > MAX_CHIPS && `${grouped(learnt.length - MAX_CHIPS)} earlier, and`,
      learnt.length ? learnt.slice(-MAX_CHIPS).map(k => this.circuit.clause(this.lits(k), truth)) : note("None yet. Each conflict teaches one."));
    for (const list of [this.trail, this.learnt]) list.scrollTop = list.scrollHeight;
  }

  opening() {
    const conflicts = this.steps.filter(step => step.kind === "conflict").length;
    return [html("p", {}, `The solver has ${counted(this.circuit.clauses.length, "clause")}, and nothing is set yet.`),
      note(`It sets what the clauses force, and guesses when nothing is forced. This trace has ${counted(conflicts, "conflict")}.`)];
  }

  ending() {
    const { answer, verdict, cut } = this.search;
    return [html("p", {}, answer && html("span", { class: `status ${answer}` }, answer), " ", verdict),
      cut && note("The trace ends here, and the search went on without it.")];
  }

  tell({ kind, lit, level, clause }, truth) {
    const { circuit } = this, say = (word, ...rest) => html("p", {}, html("strong", {}, word), " ", ...rest);
    const drawn = clause && circuit.clause(this.lits(clause), truth), setting = lit && code(`${circuit.name(Math.abs(lit))} = ${Number(lit > 0)}`);
    switch (kind) {
      case "decide":
        return [say("Decide.", "Nothing is forced, so try ", setting, `. That opens level ${level}.`), note(circuit.gloss(lit))];
      case "propagate":
        return [say("Propagate.", setting, " is the only way left to satisfy ", drawn), note(circuit.gloss(lit), "\n" + this.origin(clause))];
      case "conflict":
        return [say("Conflict.", "Every literal is false in ", drawn), note(this.origin(clause))];
      case "learn":
        return this.lits(clause).length > 0
          ? [say("Learn.", `Jump back to level ${level}, and add `, drawn), note("It forbids what caused the conflict, and now forces a literal.")]
          : [say("Learn the empty clause.", "No decision is left to undo, so the clauses contradict each other.")];
      case "restart":
        return [say("Restart.", `Go back to level ${level}, and keep what was learnt.`)];
      default:
        return [say("Forget.", "A learnt clause is of little use, and is dropped: ", drawn)];
    }
  }

  origin(number) {
    const group = this.circuit.groups.find(({ clauses }) => clauses.includes(number - 1));
    return group ? `The clause helps to state: ${group.statement}` : "The clause was learnt.";
  }

  level(level, steps, latest) {
    const chip = step => html("span", {
      class: `chip ${step.kind === "decide" ? "decision" : ""} ${step === latest ? "latest" : ""}`, title: this.circuit.gloss(step.lit),
    }, this.circuit.name(step.lit));
    const chips = steps.length > MAX_CHIPS
      ? [chip(steps[0]), `${grouped(steps.length - MAX_CHIPS)} more`, ...steps.slice(1 - MAX_CHIPS).map(chip)] : steps.map(chip);
    return html("div", { class: "level" }, `level ${level}`, html("div", { class: "chips" }, chips));
  }

  // nearest keeps of a large graph what lies between the learnt clause and the conflict, and of that the end.
  nearest(graph, causes, learnt) {
    if (graph.length <= MAX_IMPLIED) return graph;
    const wanted = new Set(causes);
    for (const node of graph.toReversed()) {
      if (wanted.has(node.lit) && !learnt.includes(-node.lit)) node.causes?.forEach(lit => wanted.add(lit));
    }
    return graph.filter(node => wanted.has(node.lit)).slice(-MAX_IMPLIED);
  }

  drawImplications({ graph = [], clause }, learnt) {
    const { circuit } = this, causes = this.lits(clause).map(lit => -lit), kept = this.nearest(graph, causes, learnt);
    const inputs = lits => lits.map(id => ({ id }));
    const nodes = kept.map(({ lit, level, clause, causes = [] }) => ({
      id: lit, label: shorten(circuit.name(lit), 16), caption: `${clause ? "level" : "decision"} ${level}`, title: circuit.gloss(lit),
      style: learnt.includes(-lit) ? "cut" : clause ? "" : "on", inputs: inputs(causes),
    }));
    nodes.push({ id: 0, label: "✗", caption: "conflict", title: this.origin(clause), style: "broken", inputs: inputs(causes) });
    const { element } = drawGraph(nodes, "The implication graph"), cut = learnt.map(lit => circuit.name(-lit)).join(", ");
    show(this.graph, html("h2", {}, "Why the conflict arose"), element,
      note("Each literal is forced by those that lead to it from the left.",
        learnt.length > 0 && `What is yellow leads to the conflict, so the learnt clause forbids it: ${cut}.`,
        kept.length < graph.length && `Of ${counted(graph.length, "literal")}, the ${kept.length} nearest to the conflict are drawn.`));
    element.scrollLeft = element.scrollWidth;
  }
}
