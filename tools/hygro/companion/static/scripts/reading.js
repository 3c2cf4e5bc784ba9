// The Reading tab: each quantity with its ±, and the clock.

import { find, html, setText, whenChanged } from "../../scripts/dom.js";
import { sleep } from "./carriers.js";
import { Refused } from "./connection.js";
import { Status, counted, sentence } from "./status.js";

const PAUSE_MS = 600;
const STALE_MS = 5000;
const SETTINGS_LAST_MS = 10000; // the buttons may change the units
const CLOCK_SLACK_S = 5;
const CELLS = ["label", "number", "unit", "spread"];
const FLAG_NAMES = {
  go: "GO",
  no_go: "NO GO",
  marginal: "too close to call",
  clipped: "saturated",
  leaf_dew: "dew on the leaf",
  leaf_assumed: "leaf not measured",
  near_dry: "too dry: only a bound",
  upper_bound: "or a better class",
  method_range: "outside the method's range",
  rh_limit: "RH may be over its limit",
  unmatched: "probe not matched",
  unmarked: "mist not marked",
  soaked: "soaked: dry the sensor",
};

/** The instrument's clock holds local time, with no zone. */
const localMs = () => Date.now() - 60000 * new Date().getTimezoneOffset();

export function mountReading(companion) {
  const panel = find("#reading-panel");
  const status = new Status(panel);
  let shown = { headlines: [], others: [] };
  let watching = false;
  let staleTimer;
  let settings;
  let settingsMs = 0;

  const cells = (tag, row) => CELLS.flatMap((key) => [html(tag, { class: key }, row[key]), " "]);

  const draw = whenChanged(({ headlines, others, fault, flags }) => {
    const tiles = headlines.map((row) => html("div", {}, ...cells("span", row)));
    find("#headlines").replaceChildren(...tiles);
    find("#others").replaceChildren(...others.map((row) => html("tr", {}, ...cells("td", row))));
    const name = (flag) => FLAG_NAMES[flag] ?? flag.replaceAll("_", " ");
    const items = flags.map((flag) => html("li", { class: flag }, name(flag)));
    if (fault) items.unshift(html("li", { class: "fault" }, fault));
    find("#flags").replaceChildren(...items);
  });

  /** A number that is not true now is not shown. */
  function blank() {
    const dashes = (rows) => rows.map((row) => ({ ...row, number: "—", spread: "" }));
    const fault = "No fresh reading";
    draw({ headlines: dashes(shown.headlines), others: dashes(shown.others), fault, flags: [] });
    setText(find("#clock"), "—");
    setText(find("#clock-note"), "");
  }

  function showClock(time) {
    setText(find("#clock"), time?.replace("T", " ") ?? "not set");
    const aheadS = time ? (Date.parse(`${time}Z`) - localMs()) / 1000 : 0;
    const note = `${duration(Math.abs(aheadS))} ${aheadS > 0 ? "ahead of" : "behind"} this device`;
    setText(find("#clock-note"), Math.abs(aheadS) > CLOCK_SLACK_S ? note : "");
  }

  async function update() {
    const { connection, python } = companion;
    if (Date.now() - settingsMs > SETTINGS_LAST_MS) {
      ({ settings } = await connection.ask("get"));
      settingsMs = Date.now();
    }
    const { sample, setup, time, battery_pct: battery } = await connection.ask("sample");
    draw((shown = python("show_reading", sample, setup, settings)));
    clearTimeout(staleTimer);
    staleTimer = setTimeout(blank, STALE_MS);
    showClock(time);
    find("#reference").hidden = setup.mode !== "compare";
    const { board, version } = connection.info;
    const facts = [`Mode ${setup.mode}`, battery !== null && `battery ${battery} %`, board];
    facts.push(`firmware ${version}`, `through ${connection.name}`);
    setText(find("#about"), facts.filter(Boolean).join(" · "));
  }

  /** Only while it is seen, since being asked keeps the instrument awake. */
  async function watch() {
    settingsMs = 0;
    if (watching) return;
    watching = true;
    let failed = true; // so that the first reading clears an earlier complaint
    while (companion.connection.isOpen && !panel.hidden && !document.hidden) {
      try {
        await update();
        if (failed) status.say("");
        failed = false;
      } catch (error) {
        failed = true;
        blank();
        if (companion.connection.isOpen) status.say(sentence(error.message), true);
        if (error instanceof Refused) await sleep(STALE_MS);
      }
      await sleep(PAUSE_MS);
    }
    blank();
    watching = false;
  }

  find("#set-clock").onclick = () =>
    status.of(async () => {
      const { time, source } = await companion.connection.ask(async () => {
        await sleep(1000 - (Date.now() % 1000)); // the command takes whole seconds
        return `time ${new Date(localMs() + 500).toISOString().slice(0, 19)}`;
      });
      showClock(time);
      const fragile = source === "board" ? " With no DS3231, a power cut will lose it." : "";
      return `The clock is set.${fragile}`;
    }, "The clock was not set. ");
  find("#reference").onclick = () =>
    status.of(() => companion.connection.ask("reference").then(() => ""), "Not kept. ");
  return watch;
}

export function duration(seconds) {
  const units = [[86400, "day"], [3600, "hour"], [60, "minute"]];
  const [size, name] = units.find(([size]) => seconds >= 2 * size) ?? [1, "second"];
  return counted(Math.round(seconds / size), name);
}
