// The Places tab.

import { find } from "../../scripts/dom.js";
import { Status, counted } from "./status.js";

export function mountPlaces(companion) {
  const form = find("#places-panel");
  const status = new Status(form);
  const text = find("#places");

  /** The default is what the instrument has, so text that differs from it is not yet saved. */
  function show({ places }, force) {
    const unsaved = text.value !== text.defaultValue;
    text.defaultValue = places.join("\n");
    if (force || !unsaved) text.value = text.defaultValue;
    return text.value === text.defaultValue ? "" : "These changes are not saved yet.";
  }

  form.onreset = () => status.say("");
  form.onsubmit = (event) => {
    event.preventDefault();
    status.say("Saving…");
    // The display knows "ü" as one character, not as the letter and accent that macOS may give.
    const lines = text.value.normalize("NFC").split("\n");
    const names = lines.map((name) => name.trim()).filter(Boolean);
    status.of(async () => {
      const reply = await companion.connection.ask(`places set ${JSON.stringify(names)}`);
      show(reply, true);
      return `Saved ${counted(reply.places.length, "place")}.`;
    }, "Not saved. ");
  };
  return () => status.of(async () => show(await companion.connection.ask("places")));
}
