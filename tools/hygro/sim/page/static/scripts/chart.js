// Draws the psychrometric chart. Every line and point comes from humidair (see bridge/chart.py)
// as [°C, g/kg], and this file only scales them to pixels.

import { find, fixed, svg, whenChanged } from "./dom.js";

const TRAIL_POINTS = 90;
const KEY = [
  ["guide", "To dew point and wet bulb"],
  ["rh", "Relative humidity"],
  ["probe", "Thermocouple"],
  ["saturation", "Saturation"],
  ["wet-bulb", "Wet bulb"],
];

/** @param {import("./bench.js").Bench} bench */
export function mountChart(bench) {
  const root = find("#chart svg");
  const marks = svg("g");
  let plot;
  let trail = [];
  const forgetTrail = whenChanged(() => (trail = []));
  const extendTrail = whenChanged((point) => point && trail.push(point));
  const drawPaper = whenChanged((axes, width, height) => {
    plot = makePlot(axes, width, height);
    root.replaceChildren(...paper(plot, bench.ask("chart_lines", axes)), marks);
  });
  const drawMarks = whenChanged((chart) => marks.replaceChildren(...points(plot, chart, trail)));

  return ({ chart, values }) => {
    const { width, height } = root.getBoundingClientRect();
    forgetTrail(values.scene);
    extendTrail(chart.measured);
    trail = trail.slice(-TRAIL_POINTS);
    drawPaper(chart.axes, width, height);
    drawMarks(chart, width, height);
  };
}

function makePlot(axes, width, height) {
  const em = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const [left, right, top, bottom] = [0.75 * em, width - 3 * em, 0.5 * em, height - 2.25 * em];
  const x = (t) => left + ((right - left) * (t - axes.lowest_c)) / (axes.highest_c - axes.lowest_c);
  const y = (ratio) => bottom - ((bottom - top) * ratio) / axes.highest_g_kg;
  const path = (line) =>
    line.map(([t, ratio], index) => `${index ? "L" : "M"}${x(t)} ${y(ratio)}`).join("");
  return { axes, em, left, right, top, bottom, x, y, path };
}

/** The chart before anything is marked on it. */
function paper(plot, lines) {
  const { axes, em, left, right, top, bottom, x, y, path } = plot;
  const field = `${path(lines.saturation)}H${right}V${bottom}H${left}Z`;
  const curves = (name, family) =>
    family.map((line) => svg("path", { class: name, d: path(line) }));
  const text = (words, at, more = {}) => svg("text", { x: at[0], y: at[1], ...more }, words);
  const centred = { "text-anchor": "middle" };
  const sideways = `rotate(-90 ${right + 2.75 * em} ${(top + bottom) / 2})`;
  const keyLine = ([name, words], row) => [
    svg("path", { class: name, d: `M${left} ${top + (1.75 + 1.1 * row) * em}h${1.25 * em}` }),
    text(words, [left + 1.65 * em, top + (2 + 1.1 * row) * em]),
  ];
  return [
    svg("clipPath", { id: "field" }, svg("path", { d: field })),
    svg("path", { class: "field", d: field }),
    svg(
      "g",
      { "clip-path": "url(#field)" },
      ...lines.t_ticks.map((t) => svg("path", { class: "grid", d: `M${x(t)} ${top}V${bottom}` })),
      ...lines.ratio_ticks.map((r) =>
        svg("path", { class: "grid", d: `M${left} ${y(r)}H${right}` }),
      ),
      ...curves("wet-bulb", lines.wet_bulb),
      ...curves("rh", lines.rh),
    ),
    ...curves("saturation", [lines.saturation]),
    svg("path", { class: "axis", d: `M${left} ${bottom}H${right}V${top}` }),
    ...lines.rh_labels.map(([words, t, ratio]) =>
      text(words, [x(t), y(ratio) + em / 4], { class: "rh-label", ...centred }),
    ),
    ...lines.t_ticks.map((t) => text(fixed(t, 0), [x(t), bottom + em], centred)),
    ...lines.ratio_ticks.map((ratio) =>
      text(String(+ratio.toPrecision(3)), [right + em / 3, y(ratio) + em / 4]),
    ),
    text("Temperature, °C", [(left + right) / 2, bottom + 2 * em], centred),
    text("Mixing ratio, g/kg", [right + 2.75 * em, (top + bottom) / 2], {
      transform: sideways,
      ...centred,
    }),
    text(`Air at ${axes.pressure_pa / 100} hPa`, [left, top + 0.75 * em], { class: "title" }),
    svg("g", { class: "key" }, ...KEY.flatMap(keyLine)),
  ];
}

/** The true and the measured air, the way the measurement came, and the thermocouple. */
function points({ axes, em, bottom, x, y, path }, chart, trail) {
  const dot = (name, r, [t, ratio]) => svg("circle", { class: name, r, cx: x(t), cy: y(ratio) });
  const inside = ([t, ratio]) =>
    t >= axes.lowest_c && t <= axes.highest_c && ratio <= axes.highest_g_kg;
  const marks = [svg("path", { class: "trail", d: path(trail.filter(inside)) })];
  if (chart.probe && inside(chart.probe)) {
    const [t, ratio] = chart.probe;
    const top = Math.min(y(ratio), bottom - em);
    marks.push(svg("path", { class: "probe", d: `M${x(t)} ${bottom}V${top}` }));
  }
  for (const end of chart.guides) {
    marks.push(svg("path", { class: "guide", d: path([chart.true, end]) }));
  }
  if (chart.true) marks.push(dot("true", 0.56 * em, chart.true));
  if (chart.measured && inside(chart.measured))
    marks.push(dot("measured", 0.31 * em, chart.measured));
  return marks;
}
