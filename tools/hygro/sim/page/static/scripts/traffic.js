// The Bus tab: each I2C and SPI transfer, with its bytes and what they mean.

import { mountControls } from "./controls.js";
import { clockText, find, followEnd, html } from "./dom.js";

const KEPT = 100;
const LONGEST_BYTES = 18;

/** @param {import("./bench.js").Bench} bench */
export function mountTraffic(bench) {
  const list = find("#traffic");
  const { bus } = bench.catalogue;
  const showControls = mountControls(find("#bus-filter"), bus, (key, value) => {
    bench.set(key, value);
    if (key === "bus_filter") list.replaceChildren();
  });

  return ({ wiring, traffic }) => {
    showControls(wiring);
    if (!traffic.length) return;
    followEnd(list, () => {
      list.append(...traffic.map(entry));
      while (list.children.length > KEPT) list.firstChild.remove();
    });
  };
}

function entry({ ms, bus, chip, direction, data, meaning }) {
  const part = (name, text) => html("span", { class: name }, text);
  const bytes = data.toUpperCase().match(/[0-9A-F]{2}/g) ?? [];
  const more = bytes.length > LONGEST_BYTES ? ` … (${bytes.length} bytes)` : "";
  return html(
    "li",
    {},
    part("time", `${clockText(ms / 1000)}.${String(Math.floor(ms % 1000)).padStart(3, "0")}`),
    part("source", `${bus.toUpperCase()} ${direction} ${chip.toUpperCase()}`),
    part("bytes", bytes.slice(0, LONGEST_BYTES).join(" ") + more),
    part("meaning", meaning),
  );
}
