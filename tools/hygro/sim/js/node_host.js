// The Node end of runtime.py: one JSON request a line in, one JSON reply a line out.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { createContext, Script } from "node:vm";

import { fromBase64, interpreterFactory, mapValues } from "./interpreter.js";
import { Simulator } from "./simulator.js";

// Python's `while True: pass` never comes back by itself.
const LONGEST_CALL_MS = 300_000;
const RUN_SCRIPT = `
from hygro.sim.port.heap import call_and_unlock
call_and_unlock(execfile, "/script.py", {"__name__": "__main__"})
`;

let startInterpreter;
let simulator;

const callWatched = new Script("call()");
const watched = createContext({});

async function startWatched(printByte) {
  const micropython = await startInterpreter(printByte);
  const { runPython } = micropython;
  micropython.runPython = (code) => {
    watched.call = () => runPython(code);
    callWatched.runInContext(watched, { timeout: LONGEST_CALL_MS, displayErrors: false });
  };
  return micropython;
}

const operations = {
  async prepare(directory, bundle) {
    const loaderUrl = pathToFileURL(join(directory, "micropython.mjs")).href;
    const wasm = await WebAssembly.compile(readFileSync(join(directory, "micropython.wasm")));
    startInterpreter = await interpreterFactory({ loaderUrl, wasm, bundle });
  },

  async run(code) {
    const printed = [];
    const micropython = await startWatched((byte) => printed.push(byte));
    micropython.FS.writeFile("/script.py", code);
    micropython.runPython(RUN_SCRIPT);
    return Buffer.from(printed).toString();
  },

  async start(options, files) {
    const micropython = await startWatched((byte) => process.stderr.write(Buffer.of(byte)));
    simulator = new Simulator(micropython, options, mapValues(files, fromBase64));
  },

  batch: (actions) => simulator.batch(actions),
  files: () => mapValues(simulator.files(), (data) => Buffer.from(data).toString("base64")),
};

// A terminal sends Ctrl-C here too, but Python still has the flash to save before it stops us.
process.on("SIGINT", () => {});
process.stdout.on("error", () => process.exit());

for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  const [name, ...values] = JSON.parse(line);
  let reply;
  try {
    reply = { result: await operations[name](...values) };
  } catch (error) {
    reply = { error: error.message ?? String(error), refused: error.refused, action: error.action };
  }
  process.stdout.write(`${JSON.stringify(reply)}\n`);
}
