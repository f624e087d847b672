// The clauses in groups, each with what it states, and each literal by its truth at the input bits.

class Clauses {
  static flips = true;
  shown = MAX_ROWS;

  constructor(query) {
    const { clauses } = (this.query = query).circuit;
    this.onlyBroken = html("input", { type: "checkbox", change: () => this.draw() });
    this.list = html("div");
    this.more = action("Show more", () => ((this.shown += MAX_ROWS), this.draw()));
    this.element = html("section", { id: "clauses" },
      html("div", { class: "controls" }, html("h2", {}, counted(clauses.length, "clause")), html("label", {}, this.onlyBroken, "Only what is false")),
      note("~ is not, and | is or. A clause holds if one of its literals is true; those are in bold blue."), this.list, this.more);
  }

  draw() {
    const { circuit, truth } = this.query;
    const groups = [...circuit.assertions, ...circuit.groups.filter(group => group.if !== 0)]
      .filter(group => !this.onlyBroken.checked || circuit.isBroken(group, truth));
    show(this.list, groups.slice(0, this.shown).map(group => circuit.group(group, truth)));
    this.more.hidden = groups.length <= this.shown;
  }
}
