// The line in which a part of the page says how something went.

import { setText } from "../../scripts/dom.js";

/** The firmware's and the connection's messages are clauses. */
export const sentence = (clause) => clause[0].toUpperCase() + clause.slice(1).replace(/\.?$/, ".");

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Status {
  constructor(parent) {
    this.node = parent.querySelector(":scope > .status");
  }

  say(text, isProblem = false) {
    setText(this.node, text);
    this.node.classList.toggle("problem", isProblem);
  }

  /** Shows what `work` gives, or why it failed. Says whether it went well. */
  async of(work, failure = "") {
    try {
      this.say((await work()) ?? "");
      return true;
    } catch (error) {
      this.say(failure + sentence(error.message), true);
      return false;
    }
  }
}
