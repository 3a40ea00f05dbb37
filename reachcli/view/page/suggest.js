// A list of matching labels below a text field: ARIA's combobox.

import { ask } from "./api.js";
import { element } from "./dom.js";

const MOST_SUGGESTIONS = 12;
const PAUSE_MILLISECONDS = 60;

/** `onPick` gets the label that the user takes from the list. */
export function suggest(input, onPick) {
  const list = element("ul", { id: `${input.id}-matches`, role: "listbox", hidden: true });
  let labels = [], current = -1, latest = 0;
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", autocomplete: "off", spellcheck: false });
  input.setAttribute("aria-controls", list.id);
  input.after(list);

  function show(found) {
    labels = found;
    list.replaceChildren(...labels.map((label, index) =>
      element("li", { id: `${list.id}-${index}`, role: "option", onclick: () => pick(label) }, label)));
    list.hidden = !labels.length;
    input.ariaExpanded = String(!list.hidden);
    move(-1);
  }

  function close() {
    latest++; // an answer that is still on its way must not open the list again
    show([]);
  }

  function move(index) {
    current = index;
    [...list.children].forEach((item, each) => (item.ariaSelected = String(each === index)));
    input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
  }

  function pick(label) {
    input.value = label;
    close();
    onPick(label);
  }

  input.addEventListener("input", async () => {
    const mine = ++latest;
    await new Promise((resume) => setTimeout(resume, PAUSE_MILLISECONDS));
    if (mine !== latest) return;
    const question = { text: input.value.trim(), limit: MOST_SUGGESTIONS };
    const answer = await ask("search", question).catch(() => ({ vertices: [] }));
    if (mine === latest) show(answer.vertices);
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && labels.length) move(current < 0 && step < 0 ? labels.length - 1 : (current + step + labels.length) % labels.length);
    else if (event.key === "Enter" && current >= 0) pick(labels[current]);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", close);
  input.form.addEventListener("submit", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // the field keeps the focus
}
