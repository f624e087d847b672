// The worker's side of engine.js. It follows Go's wasm_exec.js, and main.go gives it start and stop.
let running;

function post(reply) {
  postMessage(reply);
}

async function launch(module) {
  const go = new Go();
  go.exit = code => {
    throw new Error(`exit code ${code}`);
  };
  go.run(await WebAssembly.instantiate(module, go.importObject));
}

onmessage = async ({ data }) => {
  running ??= launch(data.module);
  await running;
  if (data.request) start(data.request);
  if (data.stop) stop();
};

// The page hears of errors, but not of rejections.
onunhandledrejection = event => reportError(event.reason);
