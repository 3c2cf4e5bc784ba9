// The files that the Code tab offers: the student's own, and the firmware's source.
// A changed firmware file is a file on the flash under the original's path.

const FIRST_PROGRAM = `import time

import humidair

t_c = float(input("Temperature, °C? "))
for rh_pct in (20, 40, 60, 80):
    air = humidair.air(t_c=t_c, rh_pct=rh_pct)
    print(rh_pct, "%RH: dew point", air.dew_point_c)
    time.sleep(0.5)
`;

export class Workspace {
  /** Text that has not been saved, by path. */
  drafts = new Map();
  #bench;
  #originals;

  /** @param {import("./bench.js").Bench} bench @param {Object<string, string>} originals */
  constructor(bench, originals) {
    this.#bench = bench;
    this.#originals = originals;
  }

  /** The instrument's own data is not for editing. */
  ownPaths() {
    const paths = new Set([...Object.keys(this.#bench.files), ...this.drafts.keys()]);
    const own = [...paths].filter((path) => !this.isFirmware(path) && !path.startsWith("/data/"));
    return own.length ? own.sort() : ["/program.py"];
  }

  firmwarePaths() {
    return Object.keys(this.#originals);
  }

  isFirmware(path) {
    return path in this.#originals;
  }

  isOnFlash(path) {
    return path in this.#bench.files;
  }

  /** From the name in a traceback. */
  find(file) {
    const paths = [file, `/${file}`, `/lib/${file}`];
    return paths.find((path) => this.isOnFlash(path) || this.isFirmware(path));
  }

  text(path) {
    return this.drafts.get(path) ?? this.#savedText(path);
  }

  edit(path, text) {
    if (text === this.#savedText(path)) this.drafts.delete(path);
    else this.drafts.set(path, text);
  }

  /** Settles when the board has it. */
  async save(path) {
    const text = this.text(path);
    const bytes = text === this.#originals[path] ? null : new TextEncoder().encode(text);
    this.drafts.delete(path);
    try {
      await this.#bench.putFile(path, bytes);
    } catch (error) {
      if (!this.drafts.has(path)) this.drafts.set(path, text);
      throw error;
    }
  }

  /** Delete a student's file, or go back to the firmware's original. */
  discard(path) {
    this.drafts.delete(path);
    return this.#bench.putFile(path, null);
  }

  #savedText(path) {
    // A text field has only one kind of line end.
    const stored = this.isOnFlash(path) && new TextDecoder().decode(this.#bench.files[path]);
    if (stored !== false) return stored.replace(/\r\n?/g, "\n");
    return this.#originals[path] ?? (path === "/program.py" ? FIRST_PROGRAM : "");
  }
}
