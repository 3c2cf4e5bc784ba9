// Connects to an instrument and mounts the panels. A `mount` gives a function that refreshes its
// panel. The panels outlive a connection, so what was typed or fetched is still there for the next.

import { fetchEngine, fetchPack } from "../../engine/interpreter.js";
import { startDesk } from "../../scripts/desk.js";
import { find, findAll } from "../../scripts/dom.js";
import { mountTabs } from "../../scripts/tabs.js";
import { openBench, openBluetooth, openUsb } from "./carriers.js";
import { Connection } from "./connection.js";
import { mountNetwork } from "./network.js";
import { mountPlaces } from "./places.js";
import { mountReading } from "./reading.js";
import { mountRuns } from "./runs.js";
import { mountSettings } from "./settings.js";
import { Status, sentence } from "./status.js";

const NOT_ON_IOS = "Safari cannot, nor can any browser on an iPhone or iPad.";
const WAYS = [
  {
    id: "by-usb",
    open: openUsb,
    api: "serial",
    advice: `This browser has no Web Serial. Use Chrome, Edge or Firefox 151 or later on a computer,
      or Chrome 148 or later on Android. ${NOT_ON_IOS}`,
  },
  {
    id: "by-bluetooth",
    open: openBluetooth,
    api: "bluetooth",
    advice: `This browser has no Web Bluetooth. Use Chrome or Edge, on Android or a computer; on
      Linux, turn on chrome://flags/#enable-experimental-web-platform-features. ${NOT_ON_IOS}`,
  },
  { id: "by-bench", open: openBench },
];
const INSECURE = "Browsers allow this only on a page whose address begins with https, or is local.";

async function start() {
  const [engine, own] = await Promise.all([fetchEngine(), fetchPack("python.pack")]);
  const bundle = { ...engine.bundle, ...own };
  const python = await startDesk({ ...engine, bundle }, "hygro.companion.bridge");
  /** What the panels share. The connection is a closed one until the user makes another. */
  const companion = { python, connection: new Connection() };
  const panels = {
    reading: mountReading(companion),
    runs: mountRuns(companion),
    places: mountPlaces(companion),
    settings: mountSettings(companion),
    network: mountNetwork(companion),
  };
  const refresh = (tab) => companion.connection.isOpen && panels[tab]();
  const openTab = mountTabs("reading", refresh);
  mountConnecting(companion, () => refresh(openTab()));
  document.addEventListener("visibilitychange", () => document.hidden || refresh(openTab()));
  find("#starting").hidden = true;
  find("main").hidden = false;
}

function mountConnecting(companion, refresh) {
  const status = new Status(find("#connect"));
  let wasLost = false;

  function show(message, isProblem) {
    const { isOpen } = companion.connection;
    status.say(message, isProblem);
    find("#connect").hidden = isOpen;
    find("#disconnect").hidden = find("#panels").disabled = !isOpen;
    if (isOpen) find("#instrument").hidden = false;
    else scrollTo(0, 0);
  }

  async function connect(open) {
    const buttons = findAll("#connect button:enabled");
    const connection = new Connection();
    const again = wasLost;
    wasLost = false;
    connection.addEventListener("lost", () => {
      wasLost = true;
      show("The link was lost, but no readings and no typing. Connect again to carry on.", true);
    });
    connection.addEventListener("asking", () => (find("#busy").hidden = false));
    connection.addEventListener("asked", () => (find("#busy").hidden = true));
    for (const button of buttons) button.disabled = true;
    status.say("Connecting…");
    try {
      await connection.open((receive, lost) => open(receive, lost, again));
      companion.connection = connection;
      show("");
      refresh();
    } catch (error) {
      const cancelled = error.name === "NotFoundError" && /cancelled|selected/.test(error.message);
      show(cancelled ? "Nothing was chosen." : sentence(error.message), !cancelled);
    }
    for (const button of buttons) button.disabled = false;
  }

  for (const { id, open, api, advice } of WAYS) {
    const button = find(`#${id}`);
    button.onclick = () => connect(open);
    button.disabled = Boolean(api) && !navigator[api];
    const note = button.nextElementSibling;
    if (button.disabled) note.textContent = isSecureContext ? advice : INSECURE;
  }
  find("#disconnect").onclick = async () => {
    await companion.connection.close();
    show("Disconnected.");
  };
}

start().catch((error) => {
  find("#starting").textContent =
    `The page could not start (${error.message}). Reload it, in a recent Chrome or Edge.`;
  throw error;
});
