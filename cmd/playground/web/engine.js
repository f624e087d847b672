// Running the Go program in workers, so that the page always answers.

// fromAscii85 reads what pack wrote: five digits from ! on for four bytes, z for four zeros, and ~ for <.
function fromAscii85(packed) {
  const text = packed.replaceAll("z", "!!!!!"), groups = Math.ceil(text.length / 5), view = new DataView(new ArrayBuffer(4 * groups));
  const [first, last, tilde, less] = [..."!u~<"].map(letter => letter.charCodeAt(0));
  for (let group = 0; group < groups; group++) {
    let number = 0;
    for (let i = 5 * group; i < 5 * group + 5; i++) {
      const digit = i < text.length ? text.charCodeAt(i) : last;
      number = 85 * number + (digit === tilde ? less : digit) - first;
    }
    view.setUint32(4 * group, number);
  }
  return new Uint8Array(view.buffer, 0, text.length - groups);
}

async function compileEngine(packed) {
  const unpacked = new Blob([fromAscii85(packed)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

// Engine does one job at a time in a worker. Package playground describes requests and replies.
class Engine {
  #waiting = new Map(); // the latest call of each job
  #running = null;
  #worker = null;

  // The module is a promise. Changed is called when the engine may have become busy or idle.
  constructor(module, script, changed) {
    Object.assign(this, { module, script, changed });
  }

  get busy() {
    return this.#running !== null;
  }

  // call returns the reply, or null if a later call of the same job took its place in the queue.
  call(request, progress) {
    return new Promise(resolve => {
      this.#waiting.get(request.job)?.resolve(null);
      this.#waiting.set(request.job, { request, progress, resolve });
      this.#next();
    });
  }

  // stop asks the running job to end. A search does, with its best point. What does not listen loses its worker.
  stop(patience) {
    const job = this.#running;
    if (!job) return;
    job.sent.then(() => job === this.#running && this.#worker.postMessage({ stop: true }));
    setTimeout(() => job === this.#running && this.#abandon("stopped before there was an answer"), patience);
  }

  #next() {
    const [job] = this.#waiting.values();
    if (job && !this.#running) {
      this.#waiting.delete(job.request.job);
      this.#running = job;
      job.sent = this.#send(job).catch(error => this.#abandon(`this browser cannot run the playground: ${error.message}`));
    }
    this.changed();
  }

  async #send(job) {
    const module = await this.module;
    if (job !== this.#running) return;
    if (!this.#worker) {
      const worker = (this.#worker = new Worker(this.script));
      worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(JSON.parse(data));
      worker.onerror = () => worker === this.#worker && this.#abandon("the engine failed, perhaps for lack of memory; try a smaller problem");
      worker.postMessage({ module });
    }
    this.#worker.postMessage({ request: JSON.stringify(job.request) });
  }

  #receive(reply) {
    if (reply.progress) return this.#running.progress(reply.progress);
    this.#running?.resolve(reply);
    this.#running = null;
    this.#next();
  }

  #abandon(message) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#receive({ fault: { message }, abandoned: true });
  }
}
