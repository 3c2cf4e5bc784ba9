// Deals out virtual time against the real one, and serves the page's requests in between.

const FRAME_MS = 100;
const HELD_KEY_FRAME_MS = 40;
const SLICE_S = 2;
const LONGEST_GAP_S = 1.5; // a sleeping laptop gets no frames
const DEBOUNCE_S = 0.06;
const FLUSH_EVERY_MS = 500;

export class Pace {
  #machine;
  #speed;
  #tab;
  #inbox = [];
  #wake = () => {};
  #keysDown = new Set();
  #accountedMs = Date.now(); // the real time up to which virtual time has been dealt out
  #flushedMs = 0;
  #slices = this.#deal();

  /** @param {import("./machine.js").Machine} machine */
  constructor(machine, { speed, tab }) {
    this.#machine = machine;
    this.#speed = speed;
    this.#tab = tab;
  }

  receive(request) {
    this.#inbox.push(request);
    this.#wake();
  }

  async run() {
    for (;;) await this.#machine.wait(await this.nextSlice());
  }

  /** The seconds that are to pass next, once it is time. */
  nextSlice = async () => (await this.#slices.next()).value;

  /** For a program in a browser that cannot suspend it: it is seen, but hears nothing. */
  nextSliceUnheard = () => {
    const untilMs = this.#accountedMs + FRAME_MS;
    this.#machine.sendView(this.#tab);
    while (Date.now() < untilMs);
    this.#accountedMs = Date.now();
    return Math.min(((this.#speed || 1) * FRAME_MS) / 1000, SLICE_S);
  };

  async *#deal() {
    this.#machine.sendView(this.#tab);
    for (;;) {
      const startMs = Date.now();
      const replies = [];
      for (const request of this.#inbox.splice(0)) replies.push(yield* this.#serve(request));
      const moved = yield* this.#catchUp(startMs);
      if (replies.length || !this.#speed || startMs - this.#flushedMs > FLUSH_EVERY_MS) {
        this.#machine.flush();
        this.#flushedMs = startMs;
      }
      if (moved || replies.length) this.#machine.sendView(this.#tab);
      postMessage({ type: "replies", replies });
      await new Promise((wake) => {
        const frameMs = this.#keysDown.size ? HELD_KEY_FRAME_MS : FRAME_MS;
        this.#wake = () => setTimeout(wake); // after any others that have arrived
        setTimeout(wake, this.#inbox.length ? 0 : startMs + frameMs - Date.now());
      });
    }
  }

  /** Says whether any time passed. While a button is down it passes as in life, whatever the speed. */
  *#catchUp(untilMs) {
    const realS = Math.min((untilMs - this.#accountedMs) / 1000, LONGEST_GAP_S);
    if (realS <= 0) return false;
    this.#accountedMs = untilMs;
    if (this.#keysDown.size) {
      yield realS;
      return true;
    }
    let owedS = realS * this.#speed;
    for (; owedS > 0; owedS -= SLICE_S) {
      yield Math.min(owedS, SLICE_S);
      if (Date.now() > untilMs + FRAME_MS) break; // this computer cannot keep up
    }
    return this.#speed > 0;
  }

  *#serve({ id, kind, values, thenS }) {
    try {
      let result;
      if (kind === "speed") [this.#speed] = values;
      else if (kind === "tab") [this.#tab] = values;
      else if (kind === "key") yield* this.#setKey(...values);
      else result = this.#machine.ask(kind, ...values);
      if (thenS) yield thenS;
      return { id, result };
    } catch (error) {
      if (!("refused" in error)) throw error;
      return { id, error: { message: error.message, refused: error.refused } };
    }
  }

  /** `atMs` is when it really happened, so a late worker makes no hold of a tap, nor the reverse. */
  *#setKey(key, down, atMs) {
    if (this.#keysDown.size) yield* this.#catchUp(atMs);
    this.#keysDown[down ? "add" : "delete"](key);
    this.#machine.setKey(key, down);
    this.#accountedMs = atMs + 1000 * DEBOUNCE_S;
    yield DEBOUNCE_S; // so that the firmware sees even the briefest tap
  }
}
