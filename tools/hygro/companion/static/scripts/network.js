// The MQTT tab. Over Bluetooth it sends nothing, for a password would be overheard before the
// instrument could refuse it.

import { fromBase64, toBase64 } from "../../engine/interpreter.js";
import { decodeText, find, setText } from "../../scripts/dom.js";
import { inPieces, sleep } from "./carriers.js";
import { Status } from "./status.js";

const PIECE_BYTES = 576;
const LARGEST_FILE_BYTES = 1 << 16;
const LOOK_MS = 2000;
const PEM = /-----BEGIN CERTIFICATE-----([A-Za-z0-9+/=\s]+)-----END CERTIFICATE-----/g;

/** Gives DER. A key is refused here, so that it never leaves the computer. */
async function readCertificate(file) {
  let bytes = new Uint8Array(await file.slice(0, LARGEST_FILE_BYTES).arrayBuffer());
  const bodies = [...decodeText(bytes).matchAll(PEM)];
  const cure = "choose that of the authority that signed the broker's, in PEM or DER";
  if (bodies.length > 1) throw new Error(`that file holds several certificates; ${cure}`);
  if (bodies.length) bytes = fromBase64(bodies[0][1]);
  // A certificate is a sequence that begins with another; a key begins with a number.
  const isSequence = (at) => bytes[at] === 0x30;
  if (!(isSequence(0) && isSequence(4))) throw new Error(`that is not a certificate; ${cure}`);
  return bytes;
}

export function mountNetwork(companion) {
  const form = find("#network-panel");
  const status = new Status(form);
  const certificate = find("#certificate");
  const fields = [...form.querySelectorAll("[name]")];
  const unsaved = new Set();
  const ask = (command) => companion.connection.ask(command);
  const isPrivate = () => companion.connection.name !== "Bluetooth";
  let watching = false;

  async function load() {
    const { network } = await ask("network");
    const values = { ...network, ...(await ask("get mqtt")).settings };
    for (const field of fields) {
      const value = values[field.name];
      // Of a password, the instrument tells only whether it has one.
      if (field.type === "password") field.placeholder = value ? "stored" : "none";
      if (!unsaved.has(field)) field.value = field.type === "password" ? "" : (value ?? "");
    }
    setText(find("#has-certificate"), network.mqtt_ca ? "(stored)" : "");
  }

  async function save() {
    if (certificate.files.length) {
      const bytes = await readCertificate(certificate.files[0]);
      await ask("network ca begin");
      const pieces = inPieces(bytes, PIECE_BYTES).map(toBase64);
      for (const piece of pieces) await ask(`network ca add ${piece}`);
      await ask("network ca end");
      certificate.value = "";
    }
    // Switching it on comes last, so that it never starts on half of its settings.
    const changed = fields.filter((field) => unsaved.has(field));
    for (const field of changed.sort((a, b) => (a.name === "mqtt") - (b.name === "mqtt"))) {
      const { name, value } = field;
      const text = /password|ssid/.test(name) ? value : value.trim();
      try {
        await ask(`${name === "mqtt" ? "set" : "network set"} ${name} ${encodeURIComponent(text)}`);
      } catch (error) {
        const label = field.parentNode.firstChild.textContent.trim();
        throw new Error(error.message.replace(name, label));
      }
      unsaved.delete(field);
    }
    await load();
    return "Saved.";
  }

  async function watch() {
    if (watching) return;
    watching = true;
    const line = find("#mqtt-state");
    while (companion.connection.isOpen && isPrivate() && !form.hidden && !document.hidden) {
      const { mqtt } = await ask("radio").catch(() => ({}));
      const topic = mqtt?.topic ? `\nTopic: ${mqtt.topic}` : "";
      setText(line, mqtt ? `MQTT: ${mqtt.state}${topic}` : "");
      await sleep(LOOK_MS);
    }
    setText(line, "");
    watching = false;
  }

  for (const field of fields) {
    field.oninput = () => unsaved.add(field);
    field.autocomplete = field.type === "password" ? "new-password" : "off";
    field.autocapitalize = "off";
  }
  certificate.onchange = () => {
    form.elements.mqtt_tls.value = "on"; // whoever gives one means it to be used
    unsaved.add(form.elements.mqtt_tls);
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    status.say("Saving…");
    status.of(save, "Not all is saved. ");
  };
  find("#forget").onclick = () =>
    confirm("Erase the Wi-Fi and broker settings, passwords and certificate?") &&
    status.of(async () => {
      await ask("set mqtt off");
      await ask("network reset");
      unsaved.clear();
      await load();
      return "Erased.";
    });

  return async () => {
    find("#network").hidden = !isPrivate();
    find("#usb-only").hidden = isPrivate();
    status.say("");
    if (isPrivate() && (await status.of(load))) watch();
  };
}
