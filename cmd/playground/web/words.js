// From the formula to words: the rewritten problem, and each node with its value at the input bits.

class Words {
  static flips = true;

  constructor(query) {
    const { rewritten, variables, words, guarantee } = (this.query = query).circuit;
    const lines = list => [list.slice(0, MAX_ROWS).map(text => html("p", { class: "code" }, text)), leftOut(list, "line")];
    this.values = words.slice(0, MAX_ROWS).map(() => html("span", { class: "value" }));
    const rows = this.values.map((value, i) => {
      const { name, operation, range, format, method, gates } = words[i];
      return [code(name), code(shorten(operation, 60)), value, range || "a condition", ...(format ?? ["", "", ""]), method, grouped(gates)];
    });
    this.element = html("div", { class: "column" },
      html("div", { class: "pair" },
        section("rewritten", "Rewritten over whole numbers", ...lines(rewritten)),
        section("expansions", "Variables as bits", ...lines(variables.map(v => `${v.name} = ${v.expansion}`)))),
      section("words", "A word for each operation",
        rows.length > 0 && table(["node", "operation", "value", "range", "bits", "scale", "error", "circuit", "gates"], rows).element,
        leftOut(words, "node"),
        note("A word holds an offset plus its scale times the number in its bits. A node marked - needs no word of its own."), note(guarantee)));
  }

  draw() {
    this.values.forEach((cell, i) => (cell.textContent = this.query.probe.words[i]));
  }
}
