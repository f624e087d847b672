// The query that the views from Words to Compare are about. It asks the engine only for what the open view needs.

const VIEWS = { words: Words, gates: Gates, clauses: Clauses, solver: Solver, compare: Compare };

class Query {
  compared = "sums"; // the key of the encodings to compare
  circuit = null;
  #asked = {}; // the settings of the circuit
  #replies = new Map(); // by job, as promises
  #panels = new Map(); // by class
  #open = []; // the panels on the page
  #ones = new Set(); // the input bits that are 1
  #turn = 0;

  constructor(engine, settings) {
    Object.assign(this, { engine, settings });
  }

  truth = lit => (this.probe.values[Math.abs(lit)] === "1") === lit > 0;

  // ask returns a reply about the present circuit. It returns null if that has changed since, or after showing a fault.
  async ask(request) {
    const asked = this.#asked, reply = await this.engine.call({ ...request, ...asked });
    if (!reply || asked !== this.#asked) return null;
    if (!reply.fault) return reply;
    const { line, message } = reply.fault;
    byId("below").placeholder = "";
    this.#asked = {}; // so that opening a view tries again
    this.#open = [];
    byId("refusal").textContent = sentence(line ? `Line ${line}: ${message}` : message);
    byId("refusal").hidden = false;
    show(byId("question"), "There is no query to show.");
    show(byId("view"));
    return null;
  }

  // once is ask for a job that has one reply for each circuit.
  #once(job, use) {
    if (!this.#replies.has(job)) this.#replies.set(job, this.ask({ job }).then(reply => reply && use(reply)));
    return this.#replies.get(job);
  }

  searched() {
    return this.#once("trace", ({ search }) => (this.search = search));
  }

  #explained() {
    return this.#once("explain", ({ circuit }) => {
      const inputs = c => JSON.stringify(c?.variables), before = inputs(this.circuit);
      this.circuit = new Circuit(circuit);
      if (inputs(this.circuit) !== before) this.#ones = new Set(this.circuit.lowest());
      this.#panels.clear();
      this.probe = null;
      byId("refusal").hidden = true;
      byId("below").placeholder = this.circuit.threshold;
      show(byId("question"), this.circuit.question);
      return true;
    });
  }

  flip(bit) {
    if (this.#open.length === 0) return; // the bit is one of a circuit that is being replaced
    if (!this.#ones.delete(bit)) this.#ones.add(bit);
    this.setBits(this.#ones);
  }

  async setBits(ones) {
    this.#ones = new Set(ones);
    if (await this.#probed()) this.#open.forEach(panel => panel.draw());
  }

  async #probed() {
    const reply = await this.ask({ job: "probe", ones: [...this.#ones] });
    return reply && (this.probe = reply.probe);
  }

  // open shows a view of the query that the settings now describe.
  async open(name) {
    const View = VIEWS[name], turn = ++this.#turn, settings = this.settings.forQuery(), view = byId("view");
    if (JSON.stringify(settings) !== JSON.stringify(this.#asked)) {
      this.#asked = settings;
      this.#replies.clear();
      this.#open = [];
      this.engine.stop(1000);
      show(byId("question"), "Building the query…");
    }
    view.setAttribute("aria-busy", true);
    const ready = await this.#explained() && (!View.searches || await this.searched()) && (!View.flips || this.probe || await this.#probed());
    if (turn !== this.#turn) return;
    view.setAttribute("aria-busy", false);
    if (!ready) return;
    this.#open = (View.flips ? [Bits, View] : [View]).map(Panel => this.#panel(Panel));
    this.#open.forEach(panel => panel.draw());
    const elements = this.#open.map(panel => panel.element);
    if (elements.at(-1) === view.lastChild) return;
    if (view.contains(document.activeElement)) byId(`tab-${name}`).focus({ preventScroll: true });
    show(view, elements);
  }

  #panel(Panel) {
    if (!this.#panels.has(Panel)) this.#panels.set(Panel, new Panel(this));
    return this.#panels.get(Panel);
  }
}
