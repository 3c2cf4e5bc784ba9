// The tabs of the middle card, with the keyboard behaviour that ARIA describes for them.

import { find, findAll } from "./dom.js";

/** Tabs go by names such as "chart". @returns {() => string} the open one */
export function mountTabs(first, onChange) {
  const tabs = findAll("[role=tab]");
  let open;

  function select(chosen) {
    open = chosen.id.replace("-tab", "");
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      find(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== chosen;
    }
    find("main").dataset.tab = open;
    onChange(open);
  }

  tabs.forEach((tab, index) => {
    tab.onclick = () => select(tab);
    tab.onkeydown = (event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const next = tabs.at(target % tabs.length);
      select(next);
      next.focus();
    };
  });
  select(tabs.find(({ id }) => id === `${first}-tab`) ?? tabs[0]);
  return () => open;
}
