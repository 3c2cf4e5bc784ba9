// The text editor of the Code tab, which is Prism code editor.

import { defaultKeymap, editHistory, editorCommands } from "../editor/extensions/commands/index.js";
import { createEditor } from "../editor/index.js";
import "../editor/languages/python.js";
import "../editor/prism/languages/python.js";
import { find } from "./dom.js";

const OPTIONS = { language: "python", tabSize: 4, insertSpaces: true, lineNumbers: true };

export class Editor {
  #editor;

  /** @param {(text: string) => void} onInput @param {Object<string, Function>} shortcuts with Ctrl */
  constructor(onInput, shortcuts) {
    const editor = createEditor("#editor", OPTIONS, editorCommands(defaultKeymap), editHistory());
    this.#editor = editor;
    editor.textarea.setAttribute("aria-label", "Source");
    editor.textarea.setAttribute("aria-describedby", "editor-keys");
    editor.textarea.setAttribute("autocorrect", "off");
    editor.on("update", (text) => {
      this.markLine(null);
      onInput(text);
    });
    const keys = (event) => {
      // Tab indents, so there has to be another way out.
      const leave = event.key === "Escape" && (() => find("#run").focus());
      const action = leave || ((event.ctrlKey || event.metaKey) && shortcuts[event.key]);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    };
    find("#editor").addEventListener("keydown", keys, true);
  }

  get text() {
    return this.#editor.value;
  }

  /** Another file, with a history of its own. */
  open(text) {
    this.#editor.setOptions({ value: text });
    this.#editor.extensions.history.clear();
    this.#editor.container.scrollTo(0, 0);
  }

  /** Change the whole text, so that Ctrl-Z brings the old one back. */
  replace(text) {
    this.#editor.textarea.value = text;
    this.#editor.textarea.dispatchEvent(new Event("input"));
  }

  /** Colour one line and bring it into view; with null, none. */
  markLine(number) {
    const { container, lines, textarea } = this.#editor;
    container.querySelector(".wrong-line")?.classList.remove("wrong-line");
    const line = number && lines[Math.min(number, lines.length - 1)];
    if (!line) return;
    line.classList.add("wrong-line");
    container.scrollTop = line.offsetTop - container.clientHeight / 2;
    const start = this.text.split("\n", number - 1).reduce((sum, one) => sum + one.length + 1, 0);
    textarea.setSelectionRange(start, start);
  }
}
