// One query as the engine describes it, with the means to speak of its literals.

class Circuit {
  constructor(data) {
    for (const [name, value] of Object.entries(data)) this[name] = value ?? []; // Go writes an empty list as null
    this.names = new Map([[1, "true"]]);
    this.meanings = new Map();
    for (const v of this.variables) {
      v.bits ??= [];
      v.bits.forEach((bit, i) => {
        this.names.set(bit, v.bitNames[i]);
        this.meanings.set(bit, v.bitNames[i] === v.name ? `${v.name} is 1` : `bit ${i} of ${v.name} is 1`);
      });
    }
    for (const gate of this.gates) this.meanings.set(gate.lit, gate.meaning);
    this.inputs = new Set(this.variables.flatMap(v => v.bits));
    this.definitions = Map.groupBy(this.groups, group => Math.abs(group.if));
    this.assertions = this.definitions.get(0);
  }

  name(lit) {
    if (lit === -1) return "false";
    return lit < 0 ? "~" + this.name(-lit) : this.names.get(lit) ?? `g${lit}`;
  }

  // gloss says what the variable of a literal means.
  gloss(lit) {
    const meaning = this.meanings.get(Math.abs(lit));
    return meaning ? `${this.name(Math.abs(lit))} means: ${meaning}` : "";
  }

  definition({ kind, args }) {
    return kind ? `${kind}(${args.map(lit => this.name(lit)).join(", ")})` : "by clauses";
  }

  // number returns a variable's value, given the truth of its bits.
  number({ base, bits }, truth) {
    return base + sum(bits.map((bit, i) => (truth(bit) ? 2 ** i : 0)));
  }

  // lowest returns the bits that are 1 where every variable is at its lower bound.
  lowest() {
    return this.variables.flatMap(({ lo, base, bits }) => bits.filter((_, i) => Math.floor((lo - base) / 2 ** i) % 2));
  }

  isBroken(group, truth) {
    return group.clauses.some(k => !this.clauses[k].some(truth));
  }

  // clause draws literals by their truth, which is undefined for those that are open.
  clause(lits, truth) {
    const style = lit => (truth(lit) === undefined ? "open" : String(truth(lit)));
    const parts = lits.flatMap((lit, i) => [i > 0 && " | ", html("span", { class: style(lit), title: this.gloss(lit) }, this.name(lit))]);
    return html("span", { class: lits.every(lit => truth(lit) === false) ? "clause broken" : "clause" }, lits.length ? parts : "empty");
  }

  group({ statement, clauses }, truth) {
    return html("div", { class: "group" }, html("p", {}, statement),
      html("div", { class: "chips" }, clauses.slice(0, MAX_ROWS).map(k => this.clause(this.clauses[k], truth))), leftOut(clauses, "clause"));
  }
}
