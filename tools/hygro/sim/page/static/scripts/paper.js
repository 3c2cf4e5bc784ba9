// Draws a psychrometric chart before anything is marked on it. Every line comes from humidair
// (see bridge/chart.py) as [°C, g/kg], and this file only scales them to pixels.

import { fixed, svg } from "./dom.js";

const CENTRED = { "text-anchor": "middle" };
const ROOMY_EMS = 55; // a narrower chart leaves out its lesser labels
let drawings = 0;

export const text = (words, [x, y], more = {}) => svg("text", { x, y, ...more }, words);
const brief = (value) => String(+value.toPrecision(4)).replace("-", "−");
const stroke = (name, d) => svg("path", { class: name, d });

/** The scales of a chart of this size, whose type is `em` pixels high. */
export function makePlot(axes, width, height, em) {
  const [left, right, top, bottom] = [2.5 * em, width - 4 * em, 2 * em, height - 3 * em];
  const x = (t) => left + ((right - left) * (t - axes.lowest_c)) / (axes.highest_c - axes.lowest_c);
  const y = (ratio) => bottom - ((bottom - top) * ratio) / axes.highest_g_kg;
  const path = (line) =>
    line.map(([t, ratio], index) => `${index ? "L" : "M"}${x(t)} ${y(ratio)}`).join("");
  const holds = ([t, ratio]) =>
    t >= axes.lowest_c && t <= axes.highest_c && ratio <= axes.highest_g_kg;
  return { axes, em, left, right, top, bottom, x, y, path, holds, roomy: width > ROOMY_EMS * em };
}

/** A blank chart has only its grid and scales. @param {Array<[string, string]>} key class, words */
export function paper(plot, lines, { blank = false, key = [] } = {}) {
  const { axes, em, left, right, top, bottom, x, y, path } = plot;
  const wetEdge = blank ? `M${left} ${top}` : path(lines.saturation);
  const field = `${wetEdge}H${right}V${bottom}H${left}Z`;
  const id = `field-${++drawings}`;
  const grid = (name, temperatures, ratios) => [
    ...temperatures.map((t) => stroke(name, `M${x(t)} ${top}V${bottom}`)),
    ...ratios.map((ratio) => stroke(name, `M${left} ${y(ratio)}H${right}`)),
  ];
  const sideways = `rotate(-90 ${right + 3.6 * em} ${(top + bottom) / 2})`;
  return svg(
    "g",
    { "font-size": em },
    svg("clipPath", { id }, svg("path", { d: field })),
    stroke("field", field),
    svg(
      "g",
      { "clip-path": `url(#${id})` },
      ...grid("fine-grid", lines.t_grid, lines.ratio_grid),
      ...grid(blank ? "rh" : "grid", lines.t_ticks, lines.ratio_ticks),
    ),
    stroke("axis", `M${left} ${bottom}H${right}V${top}`),
    ...lines.t_ticks.map((t) => text(brief(t), [x(t), bottom + 1.3 * em], CENTRED)),
    ...lines.ratio_ticks.map((ratio) => text(brief(ratio), [right + em / 2, y(ratio) + em / 3])),
    text("Temperature, °C", [(left + right) / 2, bottom + 2.7 * em], CENTRED),
    text("Mixing ratio, g/kg", [right + 3.6 * em, (top + bottom) / 2], {
      transform: sideways,
      ...CENTRED,
    }),
    text(`Air at ${brief(axes.pressure_pa / 100)} hPa`, [0, 1.2 * em], { class: "title" }),
    ...(blank ? [] : [...families(plot, lines), ...corner(plot, lines, key)]),
  );
}

function families(plot, lines) {
  const { em, x, y, path, roomy } = plot;
  const straight = (name, family) => family.map(([, ...ends]) => stroke(name, path(ends)));
  const label = (name, words, [t, ratio]) =>
    text(words, [x(t), y(ratio) + em / 3], { class: `label ${name}-label`, ...CENTRED });
  // A set distance along each line from one end, where the line is long enough.
  const along = (name, family, from, ems, format = brief) =>
    family.flatMap(([value, ...ends]) => {
      const [start, end] = from === "wet" ? ends : ends.toReversed();
      const share = (ems * em) / Math.hypot(x(end[0]) - x(start[0]), y(end[1]) - y(start[1]));
      const place = start.map((one, axis) => one + share * (end[axis] - one));
      const inside = x(place[0]) < plot.right - 1.5 * em && y(place[1]) < plot.bottom - em / 2;
      return share < 0.7 && inside ? [label(name, format(value), place)] : [];
    });
  const places = ([value]) => (brief(value).split(".")[1] ?? "").length;
  const volumePlaces = Math.max(0, ...lines.volume.map(places));
  return [
    ...straight("wet-bulb", lines.wet_bulb),
    ...straight("volume", lines.volume),
    ...(roomy ? straight("enthalpy", lines.enthalpy) : []),
    ...lines.rh.map((line) => stroke("rh", path(line))),
    stroke("saturation", path(lines.saturation)),
    ...enthalpyScale(plot, lines.enthalpy),
    ...along("volume", lines.volume, "dry", 1.1, (value) => value.toFixed(volumePlaces)),
    ...(roomy ? along("wet-bulb", lines.wet_bulb, "wet", 2) : []),
    ...lines.rh_labels.map(([words, ...place]) => label("rh", words, place)),
  ];
}

/** Each line of enthalpy goes on a little beyond the wet edge, and has its number there. */
function enthalpyScale({ em, x, y, left, top }, family) {
  return family.flatMap(([value, wet, dry]) => {
    const [across, down] = [x(wet[0]) - x(dry[0]), y(wet[1]) - y(dry[1])];
    const length = Math.hypot(across, down);
    if (length < em || x(wet[0]) <= left) return [];
    const beyond = (ems) => [
      x(wet[0]) + (ems * em * across) / length,
      y(wet[1]) + (ems * em * down) / length,
    ];
    const [labelX, labelY] = beyond(y(wet[1]) > top + 1 ? 1.7 : 1.5);
    return [
      stroke("enthalpy", `M${beyond(0)}L${beyond(0.7)}`),
      text(brief(value), [labelX, labelY + em / 4], { class: "enthalpy-label", ...CENTRED }),
    ];
  });
}

/** The key and the protractor share the empty corner, as far as saturation leaves them room. */
function corner(plot, lines, moreKeys) {
  const { em, x, y, roomy } = plot;
  const isFree = (right, bottom) =>
    lines.saturation.every(([t, ratio]) => x(t) > right + 2 * em || y(ratio) > bottom + em);
  const keys = [
    ["enthalpy", "Enthalpy, kJ/kg"],
    ["volume", "Volume, m³/kg"],
    ["wet-bulb", "Wet bulb, °C"],
    ["rh", "RH"],
    ...moreKeys,
  ];
  const radius = (roomy ? 7 : 4) * em;
  const [width, height] = [2 * radius + 5 * em, radius + 5.5 * em];
  const fits = isFree(width - 2 * em, height);
  const keyTop = fits ? height + em : 2.5 * em;
  const keyLines = keys.flatMap(([name, words], row) => {
    const down = keyTop + 1.25 * row * em;
    if (!isFree(2 * em + 0.5 * em * words.length, down)) return [];
    return [stroke(name, `M0 ${down}h${1.5 * em}`), text(words, [2 * em, down + em / 3])];
  });
  return [...keyLines, ...(fits ? [protractor(plot, lines, [width / 2, 3.6 * em], radius)] : [])];
}

/** A process has the sensible heat ratio of the ray to which it is parallel. */
function protractor({ em, x, y }, lines, [centreX, centreY], radius) {
  const labelled = [];
  const rays = lines.protractor.flatMap(([ratio, kelvin, grams]) => {
    const [across, down] = [x(kelvin) - x(0), y(grams) - y(0)];
    // Each ray points into the lower half, and the level one to the left.
    const scale = (down > 0 ? 1 : -1) / Math.hypot(across, down);
    const at = (distance) => [centreX + distance * scale * across, centreY + distance * scale * down];
    const [labelX, labelY] = at(radius + 1.1 * em);
    const crowded = labelled.some(
      ([otherX, otherY]) => Math.abs(otherX - labelX) < 2 * em && Math.abs(otherY - labelY) < em,
    );
    if (crowded) return [];
    labelled.push([labelX, labelY]);
    return [
      stroke("axis", `M${at(0.85 * radius)}L${at(radius)}`),
      text(fixed(ratio, ratio % 1 ? 1 : 0), [labelX, labelY + em / 4], CENTRED),
    ];
  });
  return svg(
    "g",
    { class: "protractor" },
    stroke("axis", `M${centreX - radius} ${centreY}a${radius} ${radius} 0 0 0 ${2 * radius} 0Z`),
    stroke("axis", `M${centreX} ${centreY - em / 4}v${em / 2}`),
    text("Sensible heat ratio", [centreX, centreY - em / 2], CENTRED),
    ...rays,
  );
}
