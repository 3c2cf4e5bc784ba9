// The table under the chart: what the air is, what the instrument says, and the difference.

import { find, fixed, html, setText } from "./dom.js";

const NOTHING = "—";

export function mountReadout() {
  const body = find("#readout tbody");
  const newRow = () =>
    html("tr", {}, html("th", { scope: "row" }), html("td"), html("td"), html("td"));

  return (readout) => {
    while (body.rows.length < readout.length) body.append(newRow());
    readout.forEach((row, index) => {
      texts(row).forEach((text, column) => setText(body.rows[index].cells[column], text));
    });
  };
}

function texts({ label, unit, actual, measured }) {
  const shown = (value) => (value === null ? NOTHING : `${fixed(value, 1)} ${unit}`);
  let error = NOTHING;
  if (actual !== null && measured !== null) {
    const digits = fixed(measured - actual, 1);
    error = `${Number(digits) > 0 ? "+" : ""}${digits} ${unit === "°C" ? "K" : unit}`;
  }
  return [label, shown(actual), shown(measured), error];
}
