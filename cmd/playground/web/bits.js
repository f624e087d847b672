// The input bits, to flip, and what the clauses and the formula make of them.

// bitRows lays out each variable with its highest bit first, and returns a function that brings them up to date.
// Truth may leave a bit undefined.
function bitRows(circuit, parent, makeBit) {
  const rows = circuit.variables.map(v => ({ v, bits: v.bits.map(makeBit), label: code("") }));
  fill(parent, {}, rows.map(({ bits, label }) => html("div", { class: "variable" }, bits.toReversed(), label)));
  return truth => rows.forEach(({ v, bits, label }) => {
    bits.forEach((element, i) => {
      const value = truth(v.bits[i]);
      element.textContent = value === undefined ? "·" : Number(value);
      element.classList.toggle("on", value === true);
      if (element.matches("button")) element.setAttribute("aria-pressed", value);
    });
    label.textContent = `\u00a0${v.name} = ${v.bits.some(bit => truth(bit) === undefined) ? "?" : circuit.number(v, truth)}`;
  });
}

class Bits {
  constructor(query) {
    const { circuit } = (this.query = query), rows = html("div", { class: "variables" });
    this.drawRows = bitRows(circuit, rows, bit =>
      html("button", { type: "button", class: "bit", "aria-label": circuit.name(bit), title: circuit.name(bit), click: () => query.flip(bit) }));
    this.judgement = html("div", { role: "status" });
    this.element = html("section", { id: "bits" },
      html("div", { class: "controls" }, html("h2", {}, "Flip the input bits"), action("Ask the solver", () => this.ask())), rows, this.judgement);
  }

  async ask() {
    const search = await this.query.searched();
    if (search?.answer === "SAT") this.query.setBits(search.ones ?? []);
    else if (search) show(this.judgement, html("p", { class: "judgement" }, `${search.answer || "No answer"}. ${search.verdict}`));
  }

  draw() {
    const { circuit, truth, probe } = this.query, few = 3;
    const broken = circuit.groups.filter(group => circuit.isBroken(group, truth)).map(group => `“${group.statement}”`);
    const others = broken.length > few ? `, and ${grouped(broken.length - few)} more` : "";
    this.drawRows(truth);
    show(this.judgement,
      broken.length > 0
        ? html("p", { class: "judgement fails" }, `✗ False here: ${broken.slice(0, few).join(", ")}${others}.`)
        : html("p", { class: "judgement holds" }, "✓ Every clause holds: these bits are a model."),
      note(probe.verdict));
  }
}
