// Starts MicroPython with files in its memory. Nothing here is particular to Node or a browser.

import { instantiator } from "./direct_calls.js";

const HEAP_BYTES = 4 << 20;
const PYTHON_STACK_WORDS = 16384;

export const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
export const toBase64 = (bytes) => btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join(""));
export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

export function writeFiles(micropython, root, files) {
  for (const [name, data] of Object.entries(files)) {
    const path = root + name;
    micropython.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    micropython.FS.writeFile(path, data);
  }
}

export function readFiles(micropython, root, directory = "") {
  const { FS } = micropython;
  const files = {};
  for (const name of FS.readdir(root + directory)) {
    if (name === "." || name === "..") continue;
    const path = `${directory}/${name}`;
    if (FS.isDir(FS.stat(root + path).mode)) {
      Object.assign(files, readFiles(micropython, root, path));
    } else {
      files[path] = FS.readFile(root + path);
    }
  }
  return files;
}

/**
 * Gives a function that starts a fresh interpreter holding `bundle` (base64 by path).
 * MicroPython's loader keeps its state in globals, so only the newest interpreter may be used.
 */
export async function interpreterFactory(loaderUrl, wasmBytes, bundle) {
  const { loadMicroPython } = await import(loaderUrl);
  const instantiate = await instantiator(await WebAssembly.compile(wasmBytes));
  const files = mapValues(bundle, fromBase64);
  return async (printByte) => {
    const micropython = await loadMicroPython({
      heapsize: HEAP_BYTES,
      pystack: PYTHON_STACK_WORDS,
      emscripten: {
        instantiateWasm: (imports, receive) => instantiate(imports).then(receive),
        stdout: printByte,
        stderr: printByte,
      },
    });
    writeFiles(micropython, "", files);
    return micropython;
  };
}
