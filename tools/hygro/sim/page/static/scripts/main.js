// Starts the bench and connects its panels. A `mount` gives a function that shows a view.

import { fetchEngine } from "../engine/interpreter.js";
import { Bench } from "./bench.js";
import { mountCalculator } from "./calculator.js";
import { shareSerialPort } from "./channel.js";
import { mountChart } from "./chart.js";
import { mountCode } from "./code.js";
import { startDesk } from "./desk.js";
import { find, notify } from "./dom.js";
import { mountHandheld } from "./handheld.js";
import { openSite } from "./lab.js";
import { mountLogs } from "./logs.js";
import { mountPace } from "./pace.js";
import { chosenChips } from "./parts.js";
import { mountScene } from "./scene.js";
import { mountSerial } from "./serial.js";
import { mountTabs } from "./tabs.js";
import { mountTraffic } from "./traffic.js";
import { mountWiring } from "./wiring.js";

async function start() {
  const [{ site, memory }, engine] = await Promise.all([openSite(), fetchEngine()]);
  site.options.chips = chosenChips(site);
  const bench = new Bench(site, engine, memory);
  // These two listen from the start, for a main.py that fails at once.
  const serial = mountSerial(bench);
  const code = mountCode(bench);
  const [desk] = await Promise.all([startDesk(engine), bench.start()]);
  const always = [mountHandheld(bench), await mountScene(bench), mountPace(bench), serial];
  const byTab = {
    chart: mountChart(desk),
    wiring: mountWiring(bench),
    bus: mountTraffic(bench),
    log: mountLogs(bench),
    code,
    calculator: mountCalculator(desk),
  };
  find("#starting").hidden = true;
  find("main").hidden = false;

  const openTab = mountTabs(new URLSearchParams(location.search).get("tab") ?? site.tab, (tab) => {
    bench.setTab(tab);
    // These two need nothing from the worker, which may be stuck.
    if (tab === "code" || tab === "calculator") byTab[tab]();
    serial(bench.view);
  });
  function redraw(view) {
    for (const show of always) show(view);
    if (view.tab === openTab()) byTab[view.tab]?.(view);
  }
  bench.on("view", redraw);
  addEventListener("resize", () => bench.setTab(openTab()));
  redraw(bench.view);
  shareSerialPort(bench);
}

const complain = (message) => notify(`The bench failed: ${message} Reload the page.`);
addEventListener("error", ({ message }) => complain(message));
addEventListener("unhandledrejection", (event) => {
  if (event.reason?.ended || event.reason?.refused) event.preventDefault();
  if (event.reason?.refused) notify(event.reason.message);
  else if (!event.reason?.ended) complain(event.reason?.message);
});
start().catch((error) => {
  find("#starting").textContent = `The bench could not start: ${error.message}`;
  throw error;
});
