// Makes MicroPython about five times faster, without touching its binary.
//
// Emscripten implements longjmp, and so Python's exceptions, by sending nearly every call that
// the virtual machine makes through a JavaScript import such as
//
//   invoke_ii(index, a) { save the stack; try { return table[index](a) } catch { restore; flag } }
//
// This file assembles a small module with the same functions, so that the calls stay in WebAssembly.

const I32 = 0x7f;
const NOTHING = 0x40;
const FUNCTION_REFERENCE = 0x70;
const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { types: 1, functions: 3, tables: 4, exports: 7, code: 10, tags: 13 };
const EXPORT = { function: 0, table: 1 };
const TABLE = { micropython: 0, helpers: 1 };
const [TRY, CATCH, THROW, END] = [0x06, 0x07, 0x08, 0x0b];
const [CALL_INDIRECT, LOCAL_GET, LOCAL_SET, CONSTANT] = [0x11, 0x20, 0x21, 0x41];
const LONGJMP_TAG = 0;

// MicroPython's exports that the functions need, in the order of the helpers table.
const HELPERS = ["emscripten_stack_get_current", "_emscripten_stack_restore", "setThrew"];

const leb128 = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >> 7)]);
const vector = (items) => [...leb128(items.length), ...items.flat()];
const text = (name) => vector([...new TextEncoder().encode(name)]);
const section = (id, items) => [id, ...vector(vector(items))];

// Every signature of up to 7 integers, with or without a result, so that type() needs no search.
const TYPES = Array.from({ length: 16 }, (_, index) => [
  0x60,
  ...vector(Array(index >> 1).fill(I32)),
  ...vector(Array(index & 1).fill(I32)),
]);
const type = (parameters, results) => 2 * parameters + results;

/** The name spells the callee's signature: invoke_vii takes two integers and returns nothing. */
function invokeFunction(name) {
  const letters = name.slice("invoke_".length);
  const results = letters[0] === "i" ? 1 : 0;
  const parameters = letters.length - 1;
  const savedStack = parameters + 1;
  const helper = (slot, signature) => [CONSTANT, slot, CALL_INDIRECT, signature, TABLE.helpers];
  const body = [
    vector([[1, I32]]),
    [...helper(0, type(0, 1)), LOCAL_SET, savedStack],
    [TRY, results ? I32 : NOTHING],
    ...Array.from({ length: parameters }, (_, index) => [LOCAL_GET, index + 1]),
    [LOCAL_GET, 0, CALL_INDIRECT, type(parameters, results), TABLE.micropython],
    [CATCH, LONGJMP_TAG],
    [LOCAL_GET, savedStack, ...helper(1, type(1, 0))],
    [CONSTANT, 1, CONSTANT, 0, ...helper(2, type(2, 0))],
    results ? [CONSTANT, 0] : [],
    [END, END],
  ];
  return { name, signature: type(parameters + 1, results), body: body.flat() };
}

function assemble(micropython) {
  const functions = WebAssembly.Module.imports(micropython)
    .filter(({ name }) => name.startsWith("invoke_"))
    .map(({ name }) => invokeFunction(name));
  functions.push({
    name: "_emscripten_throw_longjmp",
    signature: type(0, 0),
    body: [...vector([]), THROW, LONGJMP_TAG, END],
  });
  return new Uint8Array([
    ...MAGIC_AND_VERSION,
    ...section(SECTION.types, TYPES),
    ...section(SECTION.functions, functions.map(({ signature }) => signature)),
    ...section(SECTION.tables, Object.keys(TABLE).map(() => [FUNCTION_REFERENCE, 0, 0])),
    ...section(SECTION.tags, [[0, type(0, 0)]]),
    ...section(SECTION.exports, [
      ...functions.map(({ name }, index) => [...text(name), EXPORT.function, index]),
      ...Object.entries(TABLE).map(([name, index]) => [...text(name), EXPORT.table, index]),
    ]),
    ...section(SECTION.code, functions.map(({ body }) => vector(body))),
  ]);
}

function fill(table, functions) {
  table.grow(functions.length);
  functions.forEach((entry, index) => table.set(index, entry));
}

/** Gives a function that instantiates the compiled `micropython` module from its imports. */
export async function instantiator(micropython) {
  const bytes = assemble(micropython);
  if (!WebAssembly.validate(bytes)) {
    // A browser without WebAssembly exceptions takes the slow way.
    return (imports) => WebAssembly.instantiate(micropython, imports);
  }
  const compiled = await WebAssembly.compile(bytes);
  return async (imports) => {
    const { exports: direct } = await WebAssembly.instantiate(compiled);
    const env = { ...imports.env, ...direct };
    const instance = await WebAssembly.instantiate(micropython, { ...imports, env });
    const table = instance.exports.__indirect_function_table;
    fill(direct.micropython, Array.from({ length: table.length }, (_, index) => table.get(index)));
    fill(direct.helpers, HELPERS.map((name) => instance.exports[name]));
    return instance;
  };
}
