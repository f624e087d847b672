// A solve: its progress, its answer and its report.

const REPORT_PATIENCE = 15_000; // milliseconds, for a stopped search to draw its report

class Answer {
  best = ""; // the value found
  #asked = ""; // the settings that the answer is about
  #stopping = false;
  #turn = 0;

  constructor(engine) {
    this.engine = engine;
  }

  // solve returns the fault, if there is one in the problem or its settings.
  async solve(settings) {
    const turn = ++this.#turn, started = performance.now();
    let state = "";
    this.engine.stop(500);
    this.#asked = JSON.stringify(settings);
    this.#stopping = false;
    this.#present([html("p", {}, html("span", { class: "status solving" }, "solving"))], "The report is drawn when the run ends.");
    const clock = setInterval(() => {
      if (turn !== this.#turn) return;
      byId("progress").hidden = false;
      byId("progress").textContent = `${((performance.now() - started) / 1000).toFixed(1)} s${state}` +
        (this.#stopping ? "\nStopping. Press Stop again to end at once, without the point." : "");
    }, 100);
    const reply = await this.engine.call({ job: "solve", ...settings }, progress => (state = this.#describe(progress)));
    clearInterval(clock);
    if (turn !== this.#turn) return null;
    if (reply.answer) this.#answer(reply.answer);
    else if (reply.abandoned) this.#present([html("p", {}, sentence(reply.fault.message)), state && note("Last seen" + state)]);
    else this.#present([note("Nothing was solved, since the problem has an error.")]);
    return reply.abandoned ? null : reply.fault;
  }

  stop() {
    this.engine.stop(this.#stopping ? 0 : REPORT_PATIENCE);
    this.#stopping = true;
  }

  // compare dims an answer that is about other settings than these.
  compare(settings) {
    const changed = this.#asked !== JSON.stringify(settings);
    document.body.classList.toggle("changed", changed);
    byId("use-best").disabled = changed || !this.best;
  }

  #describe({ value, bound, part, parts, counterexamples }) {
    return `, ${counted(counterexamples, "counterexample")}${parts > 1 ? `, part ${part} of ${parts}` : ""}
      best ${value || "none yet"}, bound ${bound || "none yet"}`;
  }

  #present(result, instead = "There is no report.") {
    this.best = "";
    byId("progress").hidden = true;
    show(byId("result"), result);
    show(byId("report"), html("section", {}, html("p", {}, instead)));
  }

  #answer({ status, headline, value, point, notes, stats, report }) {
    const work = `${counted(stats.counterexamples, "counterexample")}, ${counted(stats.sat_calls, "SAT call")}, ` +
      `${counted(stats.conflicts, "conflict")}; ${stats.seconds.toFixed(2)} s.`;
    this.#present([
      html("p", { class: "headline" }, html("span", { class: `status ${status}` }, status), " ", headline),
      point && html("div", { class: "point" }, point.map(text => html("span", {}, text))),
      ...notes.map(text => note(text)), note(work),
    ]);
    this.best = value;
    if (report) show(byId("report"), this.#frame(report), action("Save the report", () => save("report.html", report)));
  }

  // The frame takes the height of its report, less what stands beside it already.
  #frame(report) {
    const frame = html("iframe", { title: "The report", srcdoc: report });
    frame.addEventListener("load", () => {
      const page = frame.contentDocument;
      for (const part of page.querySelectorAll("header, #problem")) part.hidden = true;
      Object.assign(page.body.style, { padding: 0, maxWidth: "none" });
      page.documentElement.style.overflow = "hidden";
      const fit = () => requestAnimationFrame(() => (frame.style.height = `${page.body.offsetHeight + 2}px`));
      new frame.contentWindow.ResizeObserver(fit).observe(page.body);
      // The page's own keys work in the frame too.
      page.addEventListener("keydown", event => document.dispatchEvent(new KeyboardEvent("keydown", event)));
    });
    return frame;
  }
}
