// The control that steps through a run.

class Stepper {
  constructor(run, changed) {
    Object.assign(this, { run, changed, last: run.steps.length - 1, index: run.steps.length - 1 });
    this.slider = html("input", { type: "range", min: 0, max: this.last, "aria-label": "Step", input: () => this.go(Number(this.slider.value)) });
    this.player = button("Play", "Play or pause (P)", () => this.toggle());
    this.player.className = "play";
    this.counter = html("span");
    this.text = html("p", { "aria-live": "polite" });
    this.element = html("section", { id: "stepper", class: "stepper" },
      html("div", { class: "controls" },
        this.player,
        button("‹", "Step back (left arrow)", () => this.go(this.index - 1)),
        button("›", "Step on (right arrow)", () => this.go(this.index + 1)),
        this.slider, this.counter),
      this.text);
  }

  get step() { return this.run.steps[this.index]; }

  keys() {
    return {
      ArrowLeft: () => this.go(this.index - 1), ArrowRight: () => this.go(this.index + 1),
      Home: () => this.go(0), End: () => this.go(this.last), p: () => this.toggle(),
    };
  }

  go(index) {
    this.pause();
    this.show(index);
  }

  show(index) {
    this.index = clamp(index, 0, this.last);
    this.changed();
  }

  toggle() {
    if (this.timer) return this.pause();
    const WHOLE_RUN = 15000; // milliseconds
    this.player.textContent = "Pause";
    this.timer = setInterval(() => (this.index < this.last ? this.show(this.index + 1) : this.pause()), clamp(WHOLE_RUN / this.last, 80, 600));
    if (this.index === this.last) this.show(0);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.player.textContent = "Play";
  }

  draw() {
    const s = this.step, level = levelName(this.run, s);
    const event = {
      level: `New level: ${level}.`,
      point: `Counterexample ${s.point?.number}: ${s.point?.text}.`,
      progress: `Searching ${level}.`,
      end: "The end of the run.",
    }[s.kind];
    this.slider.value = this.index;
    this.counter.textContent = `${this.index + 1} / ${this.last + 1}`;
    this.text.textContent = this.text.title =
      `${event} Value ${brief(s.value)}, bound ${brief(s.bound)}, ${counted(sum(s.closed), "cube")} closed.`;
  }

  // points returns the counterexamples up to a step.
  points(index = this.index) {
    const points = this.run.steps.slice(0, index + 1).flatMap((s, i) => (s.point ? [{
      ...s.point, value: s.value, part: s.part, title: `${s.point.text}: ${brief(s.value)}`, pick: () => this.go(i),
    }] : []));
    return points.map((p, i) => ({ ...p, current: i === points.length - 1 }));
  }

  // scene shows, for each part, the cubes of its latest level: those of a coarser grid say nothing of a finer one.
  scene() {
    const latest = new Set(new Map(this.run.steps.slice(0, this.index + 1).map(s => [s.part, s.level])).values());
    const closed = sum(this.step.closed);
    const cubes = this.run.cubes.filter(([ordinal, level]) => ordinal <= closed && latest.has(level));
    return { points: this.points(), cubes, bound: this.run.shares ? null : this.step.bound, joined: true };
  }
}
