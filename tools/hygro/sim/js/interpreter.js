// Starts MicroPython with files in its memory. Nothing here is particular to Node or a browser.

import { instantiator } from "./direct_calls.js";

const HEAP_BYTES = 4 << 20;
const PYTHON_STACK_WORDS = 16384;

export function fromBase64(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  // Uint8Array.from takes ten times as long, and the whole firmware passes through here.
  for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
  return bytes;
}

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

/** What hygro.sim.bundle packed into the file at `url`. */
export async function fetchPack(url) {
  const { body } = await fetchWhole(url);
  return new Response(body.pipeThrough(new DecompressionStream("gzip"))).json();
}

/** The files that hygro.sim.bundle.write_site put beside this one, for `interpreterFactory`. */
export async function fetchEngine() {
  const beside = (name) => new URL(name, import.meta.url).href;
  const [bytes, bundle] = await Promise.all([
    fetchWhole(beside("micropython.wasm")).then((response) => response.arrayBuffer()),
    fetchPack(beside("firmware.pack")),
  ]);
  return { loaderUrl: beside("micropython.js"), wasm: await WebAssembly.compile(bytes), bundle };
}

async function fetchWhole(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: HTTP ${response.status}`);
  return response;
}

/**
 * Gives a function that starts a fresh interpreter holding `bundle` (base64 by path).
 * MicroPython's loader keeps its state in globals, so only the newest interpreter may be used.
 * `changeImports` is given the functions that the binary imports, and gives those to replace.
 */
export async function interpreterFactory({ loaderUrl, wasm, bundle }, changeImports = () => ({})) {
  const { loadMicroPython } = await import(loaderUrl);
  const instantiate = await instantiator(wasm);
  const files = mapValues(bundle, fromBase64);
  return async (printByte) => {
    let instance;
    const micropython = await loadMicroPython({
      heapsize: HEAP_BYTES,
      pystack: PYTHON_STACK_WORDS,
      emscripten: {
        async instantiateWasm(imports, receive) {
          const env = { ...imports.env, ...changeImports(imports.env) };
          instance = await instantiate({ ...imports, env });
          receive(instance);
        },
        stdout: printByte,
        stderr: printByte,
      },
    });
    writeFiles(micropython, "", files);
    return Object.assign(micropython, { exports: instance.exports });
  };
}
