// The problem's text, with line numbers, colours and its error in place.

const COLOURED = /(#.*|\b(?:var|int|bool|let|show|minimize|maximize|subject to|in|and|or|not)\b)/;
const MAX_COLOURED = 20_000; // characters; a longer text would be slow to type in

class Editor {
  fault = null;

  constructor() {
    this.area = byId("problem");
    this.area.addEventListener("input", () => this.mark(null));
    byId("fault").addEventListener("click", () => this.goToFault());
  }

  // mark draws the text with a fault, or with null.
  mark(fault) {
    this.fault = fault;
    const lines = this.area.value.split("\n"), plain = this.area.value.length > MAX_COLOURED;
    const rows = lines.map((line, i) =>
      i + 1 === fault?.line ? this.faultyLine(line) : html("div", {}, plain ? line : this.colours(line)));
    byId("mirror").replaceChildren(fill(document.createDocumentFragment(), {}, rows));
    this.area.setAttribute("aria-invalid", Boolean(fault));
    byId("fault").hidden = !fault;
    if (!fault) return;
    const message = fault.line ? `Line ${fault.line}: ${fault.message}` : fault.message;
    byId("fault").textContent = [message, fault.fix].filter(Boolean).map(sentence).join("\n");
  }

  colours(line) {
    return line.split(COLOURED).map((part, i) => (i % 2 ? html("span", { class: part[0] === "#" ? "comment" : "keyword" }, part) : part));
  }

  // before returns what precedes the fault in its line. Columns count characters, and not UTF-16 units.
  before(line) {
    return [...line].slice(0, Math.max(0, (this.fault.column ?? 1) - 1)).join("");
  }

  faultyLine(line) {
    const head = this.before(line), rest = line.slice(head.length), [token] = rest.match(/^(?:[\p{L}\p{N}_.]+|.?)/u);
    return html("div", { class: "faulty" }, this.colours(head), html("mark", {}, token || "\u00a0"), this.colours(rest.slice(token.length)));
  }

  goToFault() {
    this.area.focus();
    if (!this.fault?.line) return;
    const lines = this.area.value.split("\n"), row = this.fault.line - 1;
    const at = sum(lines.slice(0, row).map(line => line.length + 1)) + this.before(lines[row] ?? "").length;
    this.area.setSelectionRange(at, at);
  }
}
