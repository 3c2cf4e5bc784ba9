// The page's handle on the simulated instrument. It outlives the worker that runs it: the flash
// and the controls are kept here, so a program that will not stop costs only a restart.

import { toBase64 } from "../engine/interpreter.js";
import { Link } from "./link.js";

const PATIENCE_MS = 400;
const ANSWER_S = 0.3; // let pass at once, so that a paused bench answers too
const SAVE_EVERY_MS = 2000;

/** Its events are "view", "output" (the serial line's text) and "files", each in `detail`. */
export class Bench extends EventTarget {
  /** The latest of all that the panels show. */
  view = null;
  /** The flash, by path. @type {Object<string, Uint8Array>} */
  files;
  speed = 1;
  #tab = "chart";
  #engine;
  #memory;
  #values;
  #unconfirmed = new Map(); // controls that have moved since the worker's last view
  #link = null;
  #spare = new Link();
  #earlierMs = 0; // the bench time of the workers before this one
  #saveTimer = null;
  #frameRequest = null;

  /** @param {object} site bench.json @param {import("./memory.js").Memory} memory */
  constructor(site, engine, memory) {
    super();
    this.site = site;
    this.#engine = engine;
    this.#memory = memory;
    ({ files: this.files, values: this.#values } = memory.load());
    this.#values = { ...site.values, ...this.#values };
    this.#save(); // which tells any older tab to leave the store alone
    // A phone may drop a hidden page without another word.
    document.addEventListener("visibilitychange", () => document.hidden && this.#save());
    addEventListener("pagehide", () => this.#save());
  }

  on(name, listen) {
    this.addEventListener(name, ({ detail }) => listen(detail));
  }

  /** Start a worker. Without `boot`, the board waits at the prompt. Settles at the first view. */
  start(boot = true) {
    this.#link?.end();
    this.#link = this.#spare;
    this.#earlierMs = this.view?.status.ms ?? 0;
    // The instrument's clock holds local time, with no zone.
    const clock = Math.floor(Date.now() / 1000) - 60 * new Date().getTimezoneOffset();
    const setup = {
      engine: this.#engine,
      options: { ...this.site.options, clock },
      files: this.files,
      values: this.#values,
      wiring: this.view?.wiring ?? {},
      speed: this.speed,
      tab: this.#tab,
      boot,
    };
    const decoder = new TextDecoder();
    let started = false;
    return new Promise((resolve, reject) =>
      this.#link.start(setup, {
        started: ({ catalogue }) => {
          started = true;
          this.catalogue = catalogue;
          this.#spare = new Link();
        },
        view: ({ view }) => resolve(this.#takeView(view)),
        replies: ({ replies }) => replies.length && this.#showView(),
        output: ({ bytes }) => this.#tell("output", decoder.decode(bytes, { stream: true })),
        files: ({ changes }) => this.#takeFiles(changes),
        failed: ({ message }) =>
          started ? this.#replaceWorker(`MicroPython failed: ${message}`) : reject(Error(message)),
      }),
    );
  }

  /** For how long a program has kept the worker from answering. */
  get silentMs() {
    return performance.now() - this.#link.heardMs;
  }

  get atPrompt() {
    return this.view.status.state === "repl" && !this.view.held;
  }

  /** Call a function of bridge/actions.py. */
  ask(name, ...values) {
    return this.#link.request(`actions.${name}`, values);
  }

  /** Move a control of the catalogue, or press it. */
  async set(key, value) {
    const move = { value };
    this.#unconfirmed.set(key, move);
    if (key in this.#values) this.#values[key] = value;
    try {
      await this.ask("set_control", key, value);
    } finally {
      if (this.#unconfirmed.get(key) === move) this.#unconfirmed.delete(key);
    }
  }

  setKey(key, down) {
    return this.#link.request("key", [key, down, Date.now()]);
  }

  setSpeed(speed) {
    this.speed = speed;
    return this.#link.request("speed", [speed]);
  }

  /** The view leaves out what only other tabs show. */
  setTab(tab) {
    this.#tab = tab;
    return this.#link?.request("tab", [tab]);
  }

  /** Send text to the serial port. */
  write(text) {
    return this.#link.request("board.write", [text], ANSWER_S);
  }

  /** Ctrl-C, which a program may catch. */
  async interrupt() {
    const link = this.#link;
    const answered = await inTime(link.request("board.interrupt", [], ANSWER_S));
    if (!answered && link === this.#link) await this.#stopByForce();
  }

  /** Get to the prompt, whatever is running. */
  async stop() {
    await this.interrupt();
    if (!this.atPrompt) await this.#stopByForce();
  }

  /** @param {"reset" | "power"} cause */
  async restart(cause) {
    if (this.view.held || !(await inTime(this.ask("flush")))) await this.stop();
    await this.#link.request("board.restart", [cause], ANSWER_S);
  }

  async runFile(path) {
    await this.stop();
    await this.#link.request("board.run_file", [path], ANSWER_S);
  }

  /** It is kept at once, even if the worker is stuck. @param {?Uint8Array} bytes null removes it */
  async putFile(path, bytes) {
    const before = this.files[path] ?? null;
    this.#takeFiles({ [path]: bytes });
    this.#save();
    try {
      if (bytes) await this.#link.request("board.save_file", [path, toBase64(bytes)]);
      else await this.#link.request("board.remove_file", [path]);
    } catch (error) {
      if (error.ended) return; // the next worker started with it
      this.#takeFiles({ [path]: before });
      throw error;
    }
  }

  startAfresh() {
    this.#memory.erase();
    location.reload();
  }

  #stopByForce() {
    return this.#replaceWorker("Stopped by force.");
  }

  #replaceWorker(reason) {
    if (this.#link === this.#spare) return this.ask("flush"); // a new one is starting already
    this.#tell("output", `\n${reason} The board has restarted, and its files are kept.\n`);
    return this.start(false);
  }

  #takeView(view) {
    for (const [key, { value }] of this.#unconfirmed) {
      (key in view.wiring ? view.wiring : view.values)[key] = value;
    }
    view.status.ms += this.#earlierMs;
    this.#values = view.values;
    this.view = view;
    this.#frameRequest ??= requestAnimationFrame(() => this.#showView());
  }

  /** Only the latest, or a slow computer would fall ever further behind the worker. */
  #showView() {
    if (this.#frameRequest === null) return;
    cancelAnimationFrame(this.#frameRequest);
    this.#frameRequest = null;
    this.#tell("view", this.view);
  }

  #takeFiles(changes) {
    const entries = Object.entries({ ...this.files, ...changes });
    this.files = Object.fromEntries(entries.filter(([, bytes]) => bytes));
    this.#saveTimer ??= setTimeout(() => this.#save(), SAVE_EVERY_MS);
    this.#tell("files", Object.keys(changes));
  }

  #save() {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = null;
    this.#memory.save(this.files, this.#values);
  }

  #tell(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }
}

/** Whether the worker answers before we take it for stuck. */
function inTime(request) {
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, false));
  return Promise.race([request.then(() => true, () => false), late]);
}
