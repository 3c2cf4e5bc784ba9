// Other sensors in place of the usual ones. The address names them, so a link can hand them on.

import { mountControls } from "./controls.js";
import { find } from "./dom.js";

// Those that the firmware finds by itself. Each key is the role that the chip is to play.
const CHOICES = [
  { key: "humidity", label: "Sensor", names: ["SHT4x", "SHT3x", "AHT20", "BME280"] },
  { key: "probe", label: "Probe", names: ["MAX31856", "DS18B20"] },
];
const OTHER = ["", "Other"];

const options = (names) => names.map((name) => [name.toLowerCase(), name]);

/** The chips of bench.json, with the changes that the address asks for. */
export function chosenChips({ options: { chips }, roles }) {
  for (const { key, names } of CHOICES) {
    const chip = new URLSearchParams(location.search).get(key);
    if (!options(names).some(([one]) => one === chip)) continue;
    // A BME280 takes the barometer's place, and measures humidity only if nothing else does.
    chips = [...chips.filter((one) => ![key, roles[chip]].includes(roles[one])), chip];
  }
  return chips;
}

/** A change reloads the page, as a board is switched off to be rewired. */
export function mountParts(chips) {
  const values = {};
  const declarations = CHOICES.map(({ key, label, names }) => {
    const fitted = options(names).find(([chip]) => chips.includes(chip));
    [values[key]] = fitted ?? OTHER;
    const offered = [...options(names), ...(fitted ? [] : [OTHER])];
    return { kind: "choice", look: "list", key, label, options: offered };
  });
  mountControls(find("#parts"), declarations, (key, chip) => {
    const query = new URLSearchParams(location.search);
    query.set(key, chip);
    query.set("tab", "wiring");
    location.replace(`?${query}`);
  })(values);
}
