"""Puts a simulated instrument behind a page's Web Serial or Web Bluetooth.

The instrument's time passes only while it answers a command.
"""

import base64

UART = "6e40000%d-b5a3-f393-e0a9-e50e24dcca9e"

# Chromium cannot be given a port, so this stands in for all of navigator.serial.
_SERIAL = """
let output;
const port = {
  readable: null,
  async open({ baudRate }) {
    if (port.readable || baudRate !== 115200) throw new DOMException("", "InvalidStateError");
    port.readable = new ReadableStream({ start: (controller) => (output = controller) });
    port.writable = new WritableStream({
      async write(bytes) {
        const pieces = await serialWrite([...bytes]);
        if (pieces) return pieces.forEach((piece) => output.enqueue(Uint8Array.from(piece)));
        port.readable = null;
        output.error(new DOMException("The device has been lost.", "NetworkError"));
      },
    });
  },
  async close() {
    if (port.readable?.locked || port.writable.locked) throw new TypeError("a stream is locked");
    port.readable = null;
  },
};
Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
"""

# Chromium's emulated adapter does all but deliver a notification.
_NOTIFIER = """
const { prototype } = BluetoothRemoteGATTCharacteristic, start = prototype.startNotifications;
prototype.startNotifications = function () {
  window.notifyPage = (pieces) => pieces.forEach((piece) => {
    const value = new DataView(Uint8Array.from(piece).buffer);
    Object.defineProperty(this, "value", { value, configurable: true });
    this.dispatchEvent(new Event("characteristicvaluechanged"));
  });
  return start.call(this);
};
"""


class _Link:
    def __init__(self, unit):
        self.unit = unit
        self.commands = []  # all that the page has sent, without their numbers
        self.breaks_at = lambda command: False
        self._typed = b""

    def _command_ended_by(self, data):
        self._typed = (self._typed + data).rpartition(b"\x15")[2]
        if not data.endswith(b"\r"):
            return None
        self.commands.append(self._typed.decode().strip().partition(" ")[2])
        return self.commands[-1]

    def sent(self, beginning):
        return [command for command in self.commands if command.startswith(beginning)]


class Cable(_Link):
    def __init__(self, page, unit):
        super().__init__(unit)
        self.noise = lambda reply: reply
        self.longest_write = 0
        page.expose_function("serialWrite", self._write)
        page.add_init_script("{" + _SERIAL + "}")

    def _write(self, numbers):
        data = bytes(numbers)
        self.longest_write = max(self.longest_write, len(data))
        command = self._command_ended_by(data)
        if command and self.breaks_at(command):
            return None
        self.unit.write_serial(data)
        if command:
            self.unit.call("wait_for_line", '"ok"', 3)
        reply = self.noise(self.unit.read_serial())
        return [list(reply[at : at + 61]) for at in range(0, len(reply), 61)]


class Aerial(_Link):
    """The browser's own Web Bluetooth, at an MTU of 23. It needs the feature WebBluetooth."""

    _ADDRESS = "02:00:00:00:00:01"

    def __init__(self, page, unit):
        super().__init__(unit)
        self._page = page
        page.add_init_script("{" + _NOTIFIER + "}")
        adapter = self._adapter = page.context.browser.new_browser_cdp_session()
        adapter.send("BluetoothEmulation.enable", {"state": "powered-on", "leSupported": True})
        self._send(
            "simulatePreconnectedPeripheral",
            name=self._advertised_name(),
            manufacturerData=[],
            knownServiceUuids=[UART % 1],
        )
        self._add_service()
        adapter.on("BluetoothEmulation.gattOperationReceived", self._connect)
        adapter.on("BluetoothEmulation.characteristicOperationReceived", self._operate)
        chooser = page.context.new_cdp_session(page)
        chooser.send("DeviceAccess.enable")
        chosen = set()

        def choose(prompt):
            if prompt["devices"] and prompt["id"] not in chosen:
                chosen.add(prompt["id"])
                choice = {"id": prompt["id"], "deviceId": prompt["devices"][0]["id"]}
                chooser.send("DeviceAccess.selectPrompt", choice)

        chooser.on("DeviceAccess.deviceRequestPrompted", choose)

    def _add_service(self):
        service = self._send("addService", serviceUuid=UART % 1)
        for number, ability in ((2, "write"), (3, "notify")):
            kind = {"characteristicUuid": UART % number, "properties": {ability: True}}
            added = self._adapter.send("BluetoothEmulation.addCharacteristic", service | kind)
        subscription = {"descriptorUuid": "00002902-0000-1000-8000-00805f9b34fb"}
        self._adapter.send("BluetoothEmulation.addDescriptor", added | subscription)

    def _advertised_name(self):
        response = self.unit.radio_status()["scan_response"]
        assert bytes.fromhex((UART % 1).replace("-", ""))[::-1] in response
        return response[2 : 1 + response[0]].decode()

    def _send(self, method, **parameters):
        parameters["address"] = self._ADDRESS
        return self._adapter.send("BluetoothEmulation." + method, parameters)

    def _connect(self, event):
        if event["type"] == "connection":
            self.unit.wait(1)
            self.unit.connect_bluetooth(mtu=23)
        self._send("simulateGATTOperationResponse", type=event["type"], code=0)

    def _operate(self, event):
        if event["type"] == "write":
            command = self._command_ended_by(base64.b64decode(event["data"]))
            if command and self.breaks_at(command):
                self.unit.call("bluetooth_disconnect")
                self._finish(event)
                self._send("simulateGATTDisconnection")
                self._add_service()  # the emulation forgets it
                return
            self.unit.call("bluetooth_write", UART % 2, event["data"])
            if command:
                self._page.evaluate("pieces => notifyPage(pieces)", self._notifications())
        self._finish(event)

    def _finish(self, event):
        done = {"characteristicId": event["characteristicId"], "type": event["type"], "code": 0}
        self._adapter.send("BluetoothEmulation.simulateCharacteristicOperationResponse", done)

    def _notifications(self):
        pieces = []
        for _ in range(20):
            self.unit.wait(0.25)
            pieces += map(base64.b64decode, self.unit.call("bluetooth_notifications", UART % 3))
            if pieces and pieces[-1].endswith(b"\n"):
                break
        return [list(piece) for piece in pieces]
