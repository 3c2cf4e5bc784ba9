// The scene buttons, and the card with the open scene's picture and controls.

import { mountControls } from "./controls.js";
import { find, html, setText } from "./dom.js";
import { mountReplay } from "./replay.js";

/** @param {import("./bench.js").Bench} bench */
export async function mountScene(bench) {
  const { scenes, chooser, room, probe } = bench.catalogue;
  const set = (key, value) => bench.set(key, value);
  const pictures = new Map(await Promise.all(scenes.map(({ name }) => loadPicture(name))));
  const showAlways = [
    mountControls(find("#scenes"), [{ ...chooser, look: "segments" }], set),
    mountControls(find("#room-controls"), room, set),
    mountControls(find("#probe"), [probe], set),
  ];
  mountReplay(bench);
  let opened;
  let showOwn;

  function open(scene) {
    find("#picture").replaceChildren(pictures.get(scene.name));
    find("#facts").replaceChildren();
    setText(find("#hint"), scene.hint);
    showOwn = mountControls(find("#scene-controls"), scene.controls, set);
    find("#open-file").hidden = scene.name !== "replay";
    find("#room").inert = scene.name === "replay";
    opened = scene.name;
  }

  return ({ values, facts, look }) => {
    if (values.scene !== opened) open(scenes.find(({ name }) => name === values.scene));
    [...showAlways, showOwn].forEach((show) => show(values));
    for (const [name, value] of Object.entries(look)) {
      find("#picture").style.setProperty(`--${name}`, value.toFixed(2));
    }
    showFacts(facts);
  };
}

/** Pictures go into the page itself, since an <img> would not see its custom properties. */
async function loadPicture(name) {
  const source = await (await fetch(`pictures/${name}.svg`)).text();
  return [name, new DOMParser().parseFromString(source, "image/svg+xml").documentElement];
}

function showFacts(facts) {
  const list = find("#facts");
  facts.forEach(([label, value], index) => {
    if (!list.children[index]) list.append(html("div", {}, html("dt"), html("dd")));
    setText(list.children[index].firstChild, label);
    setText(list.children[index].lastChild, value.replace(/^-/, "−"));
  });
}
