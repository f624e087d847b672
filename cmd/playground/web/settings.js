// The page's fields as one object of strings, which is also what a link and a lesson hold.

const FIELDS = ["problem", "digits", "algorithm", "engine", "below", "precision"];

class Settings {
  constructor(encodings, changed) {
    this.ways = new Map(encodings.map(({ Key, Ways }) =>
      [Key, html("select", {}, html("option", { value: "" }, "auto"), Ways.map(way => html("option", {}, way)))]));
    show(byId("encodings"), [...this.ways].map(([key, select]) => html("label", {}, key, select)));
    this.changed = () => {
      byId("forced").textContent = this.read().encoding.replaceAll(",", ", ");
      changed();
    };
    for (const field of [...FIELDS.map(byId), ...this.ways.values()]) field.addEventListener("input", this.changed);
  }

  read() {
    const encoding = [...this.ways].filter(([, select]) => select.value).map(([key, select]) => `${key}=${select.value}`).join(",");
    return { ...Object.fromEntries(FIELDS.map(name => [name, byId(name).value])), encoding };
  }

  forSolve() {
    const { problem, digits, algorithm, engine, encoding } = this.read();
    return { problem, digits, algorithm, engine, encoding };
  }

  forQuery() {
    const { problem, digits, encoding, below, precision } = this.read();
    return { problem, digits, encoding, below, precision };
  }

  // write sets every field. One that is missing, or has no such choice, gets its default.
  write(values) {
    const forced = new Map((values.encoding ?? "").split(",").map(item => item.split("=")));
    const pairs = [...FIELDS.map(name => [byId(name), values[name]]), ...[...this.ways].map(([key, select]) => [select, forced.get(key)])];
    for (const [field, value] of pairs) {
      field.value = value ?? "";
      if (field.selectedIndex < 0) field.selectedIndex = 0;
    }
    this.changed();
  }

  force(key, way) {
    this.ways.get(key).value = way;
    this.changed();
  }
}

// A link keeps everything after its #, which a browser sends to no server.
const toFragment = values => "#" + new URLSearchParams(Object.entries(values).filter(([, value]) => value));

// fromLink returns the values in a link, or null if the text is none.
function fromLink(text) {
  const fragment = text.trim().match(/^[a-z]+:[^\s#]*#(\S*)$/)?.[1], values = Object.fromEntries(new URLSearchParams(fragment));
  return values.problem ? values : null;
}
