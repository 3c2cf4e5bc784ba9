// Which bench to open: the usual one, or a lab's, which has a starting state and a store of its own.

import { find, html } from "./dom.js";
import { Memory } from "./memory.js";

/** @returns {Promise<{site: object, memory: Memory}>} `site` is bench.json, with a lab's changes */
export async function openSite() {
  const site = await (await fetch("bench.json")).json();
  find("#companion-link").hidden = !site.files.includes("companion/index.html");
  const number = new URLSearchParams(location.search).get("lab");
  if (!Object.hasOwn(site.labs, number)) return { site, memory: new Memory(site.options.board) };

  const lab = site.labs[number];
  const memory = new Memory(`${lab.options.board}:lab${number}`);
  find("header nav").prepend(html("a", { href: lab.handout, target: "_blank" }, `Lab ${number}`));
  // A handout's link ends in #start. A reload does not, and so carries on without asking.
  if (location.hash === "#start") {
    history.replaceState(null, "", location.search);
    if (memory.holdsAnything() && (await wantsToStartAgain())) memory.erase({ thenSave: true });
  }
  return { site: { ...site, recording: null, ...lab }, memory };
}

function wantsToStartAgain() {
  const dialog = find("#lab-again");
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "erase")));
}
