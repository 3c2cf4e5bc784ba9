// The worker that runs the instrument, so that no program can hold the page. See ../link.js.

import "../../engine/micropython.js"; // loaded early, for a spare worker to start at once
import { Machine } from "./machine.js";
import { Pace } from "./pace.js";

function fail(error) {
  postMessage({ type: "failed", message: String(error?.message ?? error) });
}

onmessage = ({ data: setup }) => {
  const machine = new Machine();
  const pace = new Pace(machine, setup);
  onmessage = ({ data }) => pace.receive(data);
  machine
    .start(setup, pace)
    .then(() => pace.run())
    .catch(fail);
};
