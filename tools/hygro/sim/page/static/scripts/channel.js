// Lends the instrument's serial port to other pages of this export, such as the companion.

/** @param {import("./bench.js").Bench} bench */
export function shareSerialPort(bench) {
  const channel = new BroadcastChannel(`hygro-bench ${new URL(".", location.href).pathname}`);
  let newest = true;
  const send = (message) => newest && channel.postMessage(message);
  channel.onmessage = ({ data }) => {
    if (data?.type === "opened") newest = false;
    else if (data?.type === "hello") send({ type: "ready" });
    else if (data?.type === "write" && newest) bench.write(String(data.text));
  };
  bench.on("output", (text) => send({ type: "output", text }));
  addEventListener("pagehide", () => send({ type: "closed" }));
  send({ type: "opened" });
  send({ type: "ready" });
}
