// The Wiring tab: pull chips, break them, flatten the battery, or start afresh.

import { makeControl, mountControls } from "./controls.js";
import { find, html } from "./dom.js";
import { mountParts } from "./parts.js";

/** @param {import("./bench.js").Bench} bench */
export function mountWiring(bench) {
  const { chips, imperfections, power } = bench.catalogue;
  const set = (key, value) => bench.set(key, value);
  const shows = [
    ...chips.map((chip) => mountChip(chip, set)),
    mountControls(find("#imperfections"), imperfections, set),
    mountControls(find("#power"), power, set),
  ];

  mountParts(bench.site.options.chips);
  find("#reset").onclick = () => bench.restart("reset");
  find("#power-cut").onclick = () => bench.restart("power");
  const dialog = find("#confirm-afresh");
  find("#afresh").onclick = () => dialog.showModal();
  dialog.onclose = () => dialog.returnValue === "erase" && bench.startAfresh();

  return ({ wiring }) => shows.forEach((show) => show(wiring));
}

/** One row: a switch for the plug and, where the chip has any, a list of its faults. */
function mountChip(declarations, set) {
  const controls = declarations.map((one) =>
    makeControl({ ...one, look: "list" }, (value) => set(one.key, value)),
  );
  find("#chips").append(html("div", { class: "chip" }, ...controls.map(({ element }) => element)));
  return (values) => controls.forEach((control) => control.show(values[control.key]));
}
