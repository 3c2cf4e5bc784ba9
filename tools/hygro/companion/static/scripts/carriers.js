// What carries the serial protocol: Web Serial, Web Bluetooth, or the bench's channel.
// Each opener is given `receive(text)` and `lost()`, and gives `{name, write(text), close()}`.

import { find, html } from "../../scripts/dom.js";

export const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

// An ESP32's UART holds 260 bytes and has no flow control.
const USB_PIECE_BYTES = 128;
const USB_PAUSE_MS = 100;
// 1 is the Nordic UART service, 2 its input, 3 its output.
const uartUuid = (number) => `6e40000${number}-b5a3-f393-e0a9-e50e24dcca9e`;
const BLUETOOTH_PIECE_BYTES = 20; // a page cannot ask for the MTU, and this fits the smallest
const BENCH_ANSWER_MS = 1000;
const BENCH_START_MS = 120000;

export function inPieces(bytes, size) {
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, index) => bytes.slice(index * size, (index + 1) * size));
}

const encode = (text) => new TextEncoder().encode(text);

/** A character may be split between two pieces. */
function decoding(receive) {
  const decoder = new TextDecoder();
  return (bytes) => receive(decoder.decode(bytes, { stream: true }));
}

export async function openUsb(receive, lost) {
  const port = await navigator.serial.requestPort();
  try {
    await port.open({ baudRate: 115200, bufferSize: 8192 });
  } catch {
    throw new Error(
      "the port could not be opened; close the program that has it (Thonny, mpremote, another " +
        "tab), and on Linux join the group dialout",
    );
  }
  const writer = port.writable.getWriter();
  const take = decoding(receive);
  let reader;
  let closing = false;

  async function listen() {
    // After noise on the line there is a new stream; after a pulled cable there is none.
    while (port.readable && !closing) {
      reader = port.readable.getReader();
      try {
        for (let got; !(got = await reader.read()).done; ) take(got.value);
        return;
      } catch {
        continue;
      } finally {
        reader.releaseLock();
      }
    }
  }

  const listening = listen().then(lost);
  return {
    name: "USB",
    async write(text) {
      for (const [index, piece] of inPieces(encode(text), USB_PIECE_BYTES).entries()) {
        if (index) await sleep(USB_PAUSE_MS);
        await writer.write(piece);
      }
    },
    async close() {
      closing = true;
      await Promise.allSettled([reader.cancel(), writer.abort(), listening]);
      writer.releaseLock();
      await port.close();
    },
  };
}

let lastDevice = null;

/** With `again`, after a lost link, it goes to the same instrument without asking. */
export async function openBluetooth(receive, lost, again) {
  const filters = [{ namePrefix: "Hygro", services: [uartUuid(1)] }];
  const device = (again && lastDevice) || (await navigator.bluetooth.requestDevice({ filters }));
  lastDevice = device;
  const closed = new AbortController(); // the browser hands out the same objects next time
  const { signal } = closed;
  const take = decoding(receive);
  async function close() {
    closed.abort();
    device.gatt.disconnect();
  }
  try {
    const service = await (await device.gatt.connect()).getPrimaryService(uartUuid(1));
    const input = await service.getCharacteristic(uartUuid(2));
    const output = await service.getCharacteristic(uartUuid(3));
    const notified = ({ target }) => take(target.value);
    output.addEventListener("characteristicvaluechanged", notified, { signal });
    device.addEventListener("gattserverdisconnected", lost, { signal });
    await output.startNotifications();
    return {
      name: "Bluetooth",
      async write(text) {
        for (const piece of inPieces(encode(text), BLUETOOTH_PIECE_BYTES)) {
          await input.writeValueWithResponse(piece);
        }
      },
      close,
    };
  } catch {
    await close();
    throw new Error("no connection was made; come closer, and disconnect any other phone from it");
  }
}

/** The bench of another tab if one is open; else this page shows one. See its channel.js. */
export async function openBench(receive, lost) {
  const channel = new BroadcastChannel(`hygro-bench ${new URL("..", location.href).pathname}`);
  const ready = new Promise((resolve) => {
    channel.onmessage = ({ data }) => {
      if (data.type === "ready") resolve(true);
      else if (data.type === "output") receive(data.text);
      else if (data.type === "closed") lost();
    };
  });
  const write = async (text) => channel.postMessage({ type: "write", text });
  channel.postMessage({ type: "hello" });
  if (!(await Promise.race([ready, sleep(BENCH_ANSWER_MS)]))) {
    const frame = { class: "card", title: "The bench", src: "../index.html" };
    if (!find("iframe")) find("main").append(html("iframe", frame));
    if (!(await Promise.race([ready, sleep(BENCH_START_MS)]))) {
      channel.close();
      throw new Error("the bench did not start; reload the page");
    }
  }
  return {
    name: "the bench",
    write,
    nudge: () => write(""), // time passes on a paused bench only as it is written to
    close: async () => channel.close(),
  };
}
