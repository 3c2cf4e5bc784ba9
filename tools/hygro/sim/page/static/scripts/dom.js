// Small helpers for the document. Text always goes in as text, never as markup.

/** @param {string} selector @returns {HTMLElement} */
export const find = (selector) => document.querySelector(selector);

/** @param {string} selector @returns {HTMLElement[]} */
export const findAll = (selector) => [...document.querySelectorAll(selector)];

const builder =
  (namespace) =>
  (tag, attributes = {}, ...children) => {
    const node = document.createElementNS(namespace, tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  };

/** Make an element: `html("p", { class: "quiet" }, "Some text", child)`. */
export const html = builder("http://www.w3.org/1999/xhtml");
export const svg = builder("http://www.w3.org/2000/svg");

/** Leaves an unchanged node alone, which spares the layout and keeps a selection. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Wraps `draw` so that it runs only when its arguments differ from the last ones. */
export function whenChanged(draw) {
  let last;
  return (...values) => {
    const now = JSON.stringify(values);
    if (now !== last) draw(...values);
    last = now;
  };
}

/** A number with a real minus sign, and none on zero. @param {number} value */
export function fixed(value, places) {
  const digits = Math.abs(value).toFixed(places);
  return value < 0 && Number(digits) ? `−${digits}` : digits;
}

/** As people type one, with either minus sign or decimal mark. NaN if it is none. */
export function parseNumber(text) {
  const digits = text.trim().replace("−", "-").replace(",", ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(digits) ? Number(digits) : NaN;
}

export const remPixels = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** Seconds as h:mm:ss. */
export function clockText(seconds) {
  const pair = (count) => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${pair(seconds / 60)}:${pair(seconds)}`;
}

/** Run `change`, and keep a scrolling list at its end unless the reader has scrolled up. */
export function followEnd(list, change) {
  const atEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 40;
  change();
  if (atEnd) list.scrollTop = list.scrollHeight;
}

/** Offer a download. @param {Array<string | Uint8Array>} parts */
export function saveFile(name, parts, type) {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Windows saves "Unicode text" as UTF-16, with a byte-order mark. @param {Uint8Array} bytes */
export function decodeText(bytes) {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2)];
  return new TextDecoder(encoding ?? "utf-8").decode(bytes);
}

/** Show a message until it is closed or replaced; null takes it away. @param {?string} text */
export function notify(text) {
  const notice = find("#notice");
  notice.querySelector("p").textContent = text;
  notice.querySelector("button").onclick = () => (notice.hidden = true);
  notice.hidden = !text;
}
