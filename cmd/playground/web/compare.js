// The ways to encode one thing, side by side.

class Compare {
  constructor(query) {
    const keys = [...query.settings.ways.keys()];
    [this.query, this.body] = [query, html("div")];
    const choose = i => {
      query.compared = keys[i];
      this.draw();
    };
    this.chooser = chooser("Ways to encode", keys.map((key, i) => [i, key]), 0, choose);
    this.element = html("section", { id: "compare" },
      html("div", { class: "controls" }, html("h2", {}, "Encodings side by side"), this.chooser), this.body);
  }

  async draw() {
    const { query } = this, key = query.compared;
    if (key === this.key) return;
    this.key = key;
    this.chooser.lastChild.value = [...query.settings.ways.keys()].indexOf(key);
    show(this.body, note("Building and solving the query in each way…"));
    const ways = (await query.ask({ job: "compare", key }))?.ways;
    if (!ways || key !== query.compared) return;
    const alike = ways.every(row => String(row.slice(1)) === String(ways[0].slice(1))), forced = query.settings.ways.get(key).value;
    const { element, rows } = table(["way", "gates", "clauses", "error", "answer", "conflicts", "circuit"],
      ways.map(([way, circuit, ...figures], i) => [action(way, () => query.settings.force(key, i > 0 ? way : "")), ...figures, circuit]));
    rows[Math.max(0, ways.findIndex(([way]) => way === forced))].classList.add("current");
    show(this.body, element, note(alike
      ? `The ways to encode ${key} make no difference to this problem.`
      : "Choose a way to use it in every view. The conflicts of one small query are a sample, and no ranking."));
  }
}
