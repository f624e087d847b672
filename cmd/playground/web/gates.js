// The gates as a drawing and as a list, lit by their values.

const MAX_DRAWN = 60; // gates; a larger circuit is drawn a part at a time

// inParts cuts the gates into runs that were made for one node and fit a drawing.
function inParts(gates) {
  if (gates.length <= MAX_DRAWN) return [gates];
  const parts = [], size = MAX_DRAWN / 2; // a part also shows its inputs
  for (const run of Map.groupBy(gates, gate => gate.section).values()) {
    for (let i = 0; i < run.length; i += size) parts.push(run.slice(i, i + size));
  }
  return parts;
}

class Gates {
  static flips = true;

  constructor(query) {
    const { circuit } = (this.query = query), parts = inParts(circuit.gates);
    const units = circuit.assertions.flatMap(group => group.clauses).map(k => circuit.clauses[k]).filter(lits => lits.length === 1);
    this.asserted = new Map(units.map(([lit]) => [Math.abs(lit), lit]));
    const options = parts.length > 1 && parts.map((part, i) => [i, `${shorten(part[0].section, 40)}: g${part[0].lit} to g${part.at(-1).lit}`]);
    [this.body, this.detail] = [html("div"), html("div", { id: "gate", "aria-live": "polite" })];
    this.element = html("section", { id: "gates" },
      html("div", { class: "controls" }, html("h2", {}, counted(circuit.gates.length, "gate")),
        options && chooser("Part", options, 0, i => (this.open(parts[i]), this.draw()))), this.body);
    this.open(parts[0]);
  }

  // inputsOf gives a variable that clauses alone define a loose wire from each other variable in them.
  inputsOf({ lit, kind, args }) {
    const { definitions, clauses } = this.query.circuit;
    if (kind) return args.map(arg => ({ id: Math.abs(arg), negated: arg < 0 }));
    const others = new Set((definitions.get(lit) ?? []).flatMap(group => group.clauses).flatMap(k => clauses[k]).map(Math.abs));
    return [...others].filter(id => id !== lit).slice(0, MAX_DRAWN).map(id => ({ id, loose: true }));
  }

  node(id, kind, inputs) {
    const { circuit } = this.query, demand = this.asserted.has(id) && id !== 1 ? `, must be ${Number(this.asserted.get(id) > 0)}` : "";
    return { id, label: `${shorten(circuit.name(id), 16)}=0`, caption: kind + demand, title: circuit.gloss(id), style: "pick", inputs };
  }

  open(gates) {
    const { circuit } = this.query;
    [this.gates, this.chosen, this.drawing] = [gates, null, null];
    if (gates.length === 0) return show(this.body, note("This query needs no gate: its clauses speak of the input bits alone."));
    const nodes = gates.map(gate => this.node(gate.lit, gate.kind || (gate.meaning.length <= 16 ? gate.meaning : "by clauses"), this.inputsOf(gate)));
    const outside = new Set(nodes.flatMap(node => node.inputs.map(input => input.id)));
    for (const gate of gates) outside.delete(gate.lit);
    const kind = id => (id === 1 ? "constant" : circuit.inputs.has(id) ? "input" : "elsewhere");
    const sources = [...outside].sort((a, b) => a - b).map(id => this.node(id, kind(id), []));
    this.drawing = drawGraph([...sources, ...nodes], "The circuit. The table below lists the same gates.");
    for (const [id, box] of this.drawing.boxes) box.addEventListener("click", () => (circuit.inputs.has(id) ? this.query.flip(id) : this.choose(id)));
    this.values = gates.map(() => html("span", { class: "value" }));
    this.list = table(["gate", "value", "meaning", "definition"], gates.map((gate, i) =>
      [action(circuit.name(gate.lit), () => this.choose(gate.lit)), this.values[i], gate.meaning, code(shorten(circuit.definition(gate), 50))]));
    show(this.body, this.drawing.element,
      note("Blue is 1, and a ring negates. Click an input to flip it, or a gate for its clauses.",
        gates.some(gate => !gate.kind) && "Dashed wires lead to a variable that clauses alone define."), this.detail, this.list.element);
  }

  choose(id) {
    this.chosen = id === this.chosen ? null : id;
    this.draw();
  }

  draw() {
    if (!this.drawing) return;
    const { circuit, truth } = this.query, { chosen } = this;
    for (const [id, box] of this.drawing.boxes) {
      const label = box.querySelector("text");
      label.textContent = label.textContent.slice(0, -1) + Number(truth(id));
      box.classList.toggle("on", truth(id));
      box.classList.toggle("broken", this.asserted.has(id) && !truth(this.asserted.get(id)));
      box.classList.toggle("current", id === chosen);
    }
    for (const { from, to, element } of this.drawing.wires) {
      element.classList.toggle("on", truth(from));
      element.classList.toggle("near", from === chosen || to === chosen);
    }
    this.drawing.element.classList.toggle("focused", chosen !== null);
    this.gates.forEach(({ lit }, i) => {
      this.values[i].textContent = Number(truth(lit));
      this.list.rows[i].classList.toggle("current", lit === chosen);
    });
    show(this.detail, (circuit.definitions.get(chosen) ?? []).map(group => circuit.group(group, truth)));
  }
}
