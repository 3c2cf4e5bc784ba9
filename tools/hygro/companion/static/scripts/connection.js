// Exchanges commands and replies with the firmware, by the rules of docs/formats.md.

import { sleep } from "./carriers.js";

const PROTOCOL = 1;
const REPLY_MS = 10000;
const GREETING_MS = 1000;
const GREETINGS = 10; // opening the port may restart an ESP32
const WRITE_MS_A_LETTER = 20;
const NUDGE_MS = 400;
const PRESS_MS = 30000; // for so long the instrument asks whether to allow changes
const LONGEST_REPLY = 1 << 16;
const CANCEL = "\x15"; // Ctrl-U drops half a line left by whoever had the port before

/** The instrument answered with an error. */
export class Refused extends Error {}
export class Lost extends Error {
  message = "the link was lost; connect again";
}

/** Its events are "lost", and "asking" and "asked" around a wait for a press on the instrument. */
export class Connection extends EventTarget {
  /** The reply to `info`. */
  info = null;
  #carrier = null;
  #received = "";
  #atPrompt = false;
  // A random start, so that a reply meant for an earlier page is not taken for ours.
  #number = Math.floor(Math.random() * 1e6);
  #firstNumber = this.#number;
  #waiting = null;
  #queue = Promise.resolve();

  get name() {
    return this.#carrier?.name;
  }

  get isOpen() {
    return this.#carrier !== null;
  }

  /** @param {Function} openCarrier one of carriers.js */
  async open(openCarrier) {
    this.#carrier = await openCarrier(
      (text) => this.#receive(text),
      () => this.#lose(),
    );
    try {
      await this.#greet();
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close() {
    const carrier = this.#carrier;
    this.#carrier = null;
    this.#waiting?.reject(new Lost());
    await carrier?.close().catch(() => {}); // a port that has been pulled out is closed already
  }

  /**
   * Gives the fields of the reply. Commands take turns.
   * @param {string | () => Promise<string>} command a function, if it is to be made as it is sent
   */
  ask(command, timeoutMs = REPLY_MS) {
    const send = async () => this.#exchange(command.call ? await command() : command, timeoutMs);
    const asked = this.#queue.then(async () => {
      let reply = await send();
      if (reply.locked) {
        await this.#waitForPress();
        reply = await send();
      }
      if (reply.ok) return reply;
      const tooOld = String(reply.error).startsWith("unknown command");
      throw new Refused(tooOld ? "this needs newer firmware; run hygro flash" : reply.error);
    });
    this.#queue = asked.catch(() => {});
    return asked;
  }

  async #greet() {
    for (let tries = 1; !this.info; tries++) {
      try {
        this.info = await this.ask("info", GREETING_MS);
      } catch (error) {
        if (this.#atPrompt) {
          throw new Error("the board is at MicroPython's prompt; reset it, or run hygro flash");
        }
        if (error instanceof Lost || tries === GREETINGS) throw error;
      }
    }
    if (this.info.protocol > PROTOCOL) {
      throw new Error("the firmware is newer than this page; use the page of its own release");
    }
  }

  async #waitForPress() {
    this.dispatchEvent(new Event("asking"));
    try {
      for (const endMs = Date.now() + PRESS_MS; Date.now() < endMs; await sleep(NUDGE_MS)) {
        if ((await this.#exchange("radio", REPLY_MS)).bluetooth?.state === "unlocked") return;
      }
      throw new Refused("OK was not pressed on the instrument");
    } finally {
      this.dispatchEvent(new Event("asked"));
    }
  }

  async #exchange(command, timeoutMs) {
    const carrier = this.#carrier;
    if (!carrier) throw new Lost();
    const { promise: reply, resolve, reject } = Promise.withResolvers();
    let timer;
    function allowTime() {
      clearTimeout(timer);
      timer = setTimeout(reject, timeoutMs, new Error("the instrument does not answer; reset it"));
    }
    this.#waiting = { resolve, reject, allowTime };
    const nudging = carrier.nudge && setInterval(carrier.nudge, NUDGE_MS);
    const line = `${CANCEL}${++this.#number} ${command}\r`;
    // The next command waits for this write, as Web Bluetooth refuses two at once.
    const written = carrier.write(line).catch(() => this.#lose());
    const stuck = setTimeout(() => this.#lose(), REPLY_MS + WRITE_MS_A_LETTER * line.length);
    written.then(() => {
      clearTimeout(stuck);
      allowTime();
    });
    try {
      return (await Promise.all([reply, written]))[0];
    } finally {
      clearTimeout(stuck);
      this.#waiting = null;
      clearTimeout(timer);
      clearInterval(nudging);
    }
  }

  #receive(text) {
    const lines = (this.#received + text).split("\n");
    this.#atPrompt ||= lines.some((line) => line.startsWith(">>> "));
    this.#received = lines.pop().slice(-LONGEST_REPLY);
    if (this.#received.startsWith('{"id":')) this.#waiting?.allowTime(); // Bluetooth can be slow
    // A slow board may answer an earlier greeting only now.
    const oldest = this.info ? this.#number : this.#firstNumber;
    for (const reply of lines.map(parse)) {
      if (reply?.id >= oldest && reply.id <= this.#number) this.#waiting?.resolve(reply);
    }
  }

  #lose() {
    if (!this.#carrier) return;
    this.close();
    this.dispatchEvent(new Event("lost"));
  }
}

function parse(line) {
  try {
    return JSON.parse(line);
  } catch {
    return null; // a boot message, or the end of a line begun earlier
  }
}
