// Joining the parts: tabs, keys, examples and links.

const TYPING_PAUSE = 300; // milliseconds

class Playground {
  view = "report";

  constructor(data) {
    const module = compileEngine(byId("wasm").textContent), script = URL.createObjectURL(new Blob([data.worker], { type: "text/javascript" }));
    byId("wasm").remove();
    // Solves have a worker of their own, so that a long one holds nothing else up.
    this.engines = [0, 1].map(() => new Engine(module, script, () => this.enableStop()));
    const settle = debounced(() => this.settle(), TYPING_PAUSE);
    this.editor = new Editor();
    this.answer = new Answer(this.engines[0]);
    this.settings = new Settings(data.encodings, () => {
      byId("shared").hidden = true;
      this.answer.compare(this.settings.forSolve());
      settle();
    });
    this.query = new Query(this.engines[1], this.settings);
    this.addTabs();
    this.addExamples(data);
    this.listen();
    this.load(fromLink(location.href) ?? data.lessons.find(lesson => lesson.first));
  }

  addTabs() {
    const names = ["report", ...Object.keys(VIEWS)];
    const keydown = event => {
      const at = names.indexOf(this.view), to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      this.open(names.at(to % names.length));
      byId(`tab-${this.view}`).focus();
    };
    show(byId("tabs"), names.map(name => html("button",
      { id: `tab-${name}`, type: "button", role: "tab", "aria-controls": "panel", keydown, click: () => this.open(name) }, sentence(name).slice(0, -1))));
  }

  addExamples({ lessons, examples }) {
    const all = [], menu = byId("examples");
    const option = (text, values) => html("option", { value: all.push(values) - 1 }, text);
    menu.append(html("optgroup", { label: "The course" }, lessons.map(lesson => option(lesson.title, lesson))),
      html("optgroup", { label: "Examples" }, examples.map(({ Name, Text }) => option(Name, { problem: Text }))));
    menu.addEventListener("change", () => {
      if (!menu.value) return;
      history.replaceState(null, "", this.link());
      history.pushState(null, ""); // so that Back brings back what was typed
      this.load(all[menu.value]);
    });
    byId("problem").addEventListener("input", () => (menu.value = ""));
  }

  listen() {
    byId("solve").addEventListener("click", () => this.solve());
    byId("stop").addEventListener("click", () => this.stop());
    byId("share").addEventListener("click", () => this.share());
    byId("use-best").addEventListener("click", () => this.settings.write({ ...this.settings.read(), below: this.answer.best }));
    document.addEventListener("keydown", event => {
      if (event.key === "Escape") this.stop();
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.solve();
    });
    const follow = text => {
      const values = fromLink(text);
      if (!values) return false;
      byId("examples").value = "";
      this.load(values);
      return true;
    };
    addEventListener("hashchange", () => follow(location.href));
    // A link names the place of someone else's copy of this file, so it may be pasted as a problem too.
    byId("problem").addEventListener("paste", event => follow(event.clipboardData.getData("text")) && event.preventDefault());
  }

  load(values) {
    this.settings.write(values);
    if (this.settings.ways.has(values.compared)) this.query.compared = values.compared;
    this.open(Object.hasOwn(VIEWS, values.view) ? values.view : "report");
    this.solve();
  }

  open(name) {
    this.view = name;
    for (const tab of byId("tabs").children) {
      const selected = tab.id === `tab-${name}`;
      fill(tab, { "aria-selected": selected, tabindex: selected ? 0 : -1 }, []);
    }
    byId("panel").setAttribute("aria-labelledby", `tab-${name}`);
    byId("report").hidden = name !== "report";
    byId("query").hidden = name === "report";
    if (name !== "report") this.query.open(name);
    history.replaceState(null, "", this.link()); // so that a reload loses nothing
  }

  link() {
    return location.href.split("#")[0] + toFragment({ ...this.settings.read(), view: this.view, compared: this.view === "compare" && this.query.compared });
  }

  // settle brings the view and the error up to date, once typing has paused.
  async settle() {
    this.open(this.view);
    const { problem } = this.settings.read(), reply = await this.engines[1].call({ job: "check", problem });
    if (reply?.fault && !reply.abandoned) this.blame(problem, reply.fault);
  }

  blame(problem, fault) {
    if (problem === this.settings.read().problem) this.editor.mark(fault);
  }

  async solve() {
    const settings = this.settings.forSolve(), solved = this.answer.solve(settings);
    this.editor.mark(null);
    this.answer.compare(settings);
    const fault = await solved;
    if (fault) this.blame(settings.problem, fault);
    this.answer.compare(this.settings.forSolve());
  }

  stop() {
    this.answer.stop();
    this.engines[1].stop(300);
  }

  enableStop() {
    const idle = !this.engines.some(engine => engine.busy);
    if (idle && document.activeElement === byId("stop")) byId("solve").focus();
    byId("stop").disabled = idle;
  }

  async share() {
    byId("shared").hidden = false;
    byId("link").value = this.link();
    byId("link").focus();
    byId("link").select();
    const copied = await navigator.clipboard?.writeText(this.link()).then(() => true, () => false);
    byId("link-note").textContent = `${copied ? "Copied." : "Copy this link."} It holds the problem, the settings and the view. ` +
      "Whoever has the playground in another place can paste it into the problem's box.";
  }
}

new Playground(JSON.parse(byId("data").textContent));
