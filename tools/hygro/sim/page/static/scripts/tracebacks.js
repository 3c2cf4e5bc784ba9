// Picks MicroPython's tracebacks out of what the serial line carries.

const FRAME = /^ {2}File "(.*)", line (\d+)/;
const LONGEST_LINE = 1000;

/**
 * Gives a function to feed the text to, in any pieces.
 * @param {(message: string, frames: Array<{file: string, line: number}>) => void} onError
 */
export function tracebackReader(onError) {
  let unfinished = "";
  let frames = [];
  return (text) => {
    const lines = (unfinished + text).split("\n");
    unfinished = lines.pop().slice(-LONGEST_LINE);
    for (const line of lines) {
      const [, file, number] = line.match(FRAME) ?? [];
      if (file) frames.push({ file, line: Number(number) });
      else if (frames.length && !line.startsWith(" ")) onError(line.trim(), frames.splice(0));
    }
  };
}
