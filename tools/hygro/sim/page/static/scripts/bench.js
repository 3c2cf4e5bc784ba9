// The page's handle on the simulated instrument and on its Python half, bridge/actions.py.

import { fromBase64 } from "../engine/interpreter.js";
import { Simulator } from "../engine/simulator.js";
import { Memory } from "./memory.js";

const ACTIONS = "hygro.sim.page.bridge.actions";
const DEBOUNCE_S = 0.06;
const SAVE_EVERY_MS = 2000;

export class Bench {
  /** @type {Set<string>} */
  keysDown = new Set();
  /** Called when the user has done something that should show at once. */
  onInput = () => {};
  #memory;
  #view = null;
  #savedFlash = null;
  #savedMs = -Infinity;

  static async open() {
    const site = await (await fetch("bench.json")).json();
    const memory = new Memory(site.options.board);
    const { files, values } = memory.load();
    // The instrument's clock holds local time, with no zone.
    const clock = Math.floor(Date.now() / 1000) - 60 * new Date().getTimezoneOffset();
    const base = new URL("../engine/", import.meta.url);
    const simulator = await Simulator.load(base, { ...site.options, clock }, files);
    return new Bench(site, simulator, memory, values);
  }

  /** @param {object} site the contents of bench.json @param {Simulator} simulator */
  constructor(site, simulator, memory, values) {
    this.site = site;
    this.simulator = simulator;
    this.#memory = memory;
    this.catalogue = this.ask("open_bench", values);
    // A phone may drop a hidden page without another word.
    document.addEventListener("visibilitychange", () => document.hidden && this.saveNow());
    addEventListener("pagehide", () => this.saveNow());
  }

  /** Call a function of bridge/actions.py. */
  ask(name, ...values) {
    return this.simulator.call("call", `${ACTIONS}.${name}`, ...values);
  }

  /** Move a control of the catalogue, or press it. */
  set(key, value) {
    this.ask("set_control", key, value);
    this.onInput();
  }

  /** Time moves on at once, so that the firmware sees even a tap made while paused. */
  setKey(key, down) {
    if (down === this.keysDown.has(key)) return;
    if (down) this.keysDown.add(key);
    else this.keysDown.delete(key);
    this.simulator.batch([
      ["key", key, down],
      ["wait", DEBOUNCE_S],
    ]);
    this.onInput();
  }

  /** All that the panels show now. @param {string} tab the open one */
  view(tab) {
    const actions = [["status"], ["frame"], ["read_serial"], ["call", `${ACTIONS}.view`, tab]];
    const [status, frame, serial, view] = this.simulator.batch(actions);
    this.#view = { ...view, status, frame: [...fromBase64(frame)], serial: fromBase64(serial) };
    return this.#view;
  }

  /** Keep what the firmware has written to its flash, though not at every frame. */
  saveSoon() {
    const changed = this.#view.status.flash_version !== this.#savedFlash;
    if (changed && performance.now() - this.#savedMs > SAVE_EVERY_MS) this.#save();
  }

  /** Have the firmware write what it still holds in RAM, and keep that too. */
  saveNow() {
    if (!this.#view) return;
    this.ask("flush");
    this.#save();
  }

  startAfresh() {
    this.#memory.erase();
    location.reload();
  }

  #save() {
    this.#savedFlash = this.#view.status.flash_version;
    this.#savedMs = performance.now();
    this.#memory.save(this.simulator.files(), this.#view.values);
  }
}
