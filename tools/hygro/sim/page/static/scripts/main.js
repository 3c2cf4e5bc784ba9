// Starts the bench and connects its panels. Each `mount` gives a function that shows a view.

import { Bench } from "./bench.js";
import { mountChart } from "./chart.js";
import { find, notify } from "./dom.js";
import { mountHandheld } from "./handheld.js";
import { mountLogs } from "./logs.js";
import { showTime, startPace } from "./pace.js";
import { mountReadout } from "./readout.js";
import { mountScene } from "./scene.js";
import { mountSerial } from "./serial.js";
import { mountTabs } from "./tabs.js";
import { mountTraffic } from "./traffic.js";
import { mountWiring } from "./wiring.js";

async function start() {
  const bench = await Bench.open();
  const openTab = mountTabs(() => bench.onInput());
  const always = [mountHandheld(bench), await mountScene(bench), mountSerial(bench), showTime];
  const byTab = {
    chart: [mountChart(bench), mountReadout()],
    wiring: [mountWiring(bench)],
    bus: [mountTraffic(bench)],
    log: [mountLogs(bench)],
  };
  find("#starting").hidden = true;
  find("main").hidden = false;

  function redraw() {
    const view = bench.view(openTab());
    for (const show of [...always, ...(byTab[openTab()] ?? [])]) show(view);
    bench.saveSoon();
  }
  bench.onInput = redraw;
  startPace(bench, redraw);
}

addEventListener("error", ({ message }) => notify(`The bench failed: ${message} Reload the page.`));
start().catch((error) => {
  find("#starting").textContent = `The bench could not start: ${error.message}`;
  throw error;
});
