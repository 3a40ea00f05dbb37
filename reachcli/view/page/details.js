// The side panel: what is known about the chosen vertex, and where to go from it.

import { addressOf, ask, quoted } from "./api.js";
import { byId, counted, element } from "./dom.js";

const MOST_LISTED = 50;
let latest = 0;

const link = (question, text, className = "") =>
  element("a", { href: addressOf(question), className, title: text }, text);

/** `vertex` is one of a drawing, or null for the help. `question` is what is on the screen. */
export async function showDetails(vertex, question) {
  const mine = ++latest;
  let parts = [];
  if (vertex?.expression) parts = groupParts(vertex);
  else if (vertex) parts = vertexParts(await ask("vertex", { label: vertex.label, limit: MOST_LISTED }), question);
  if (mine !== latest) return;
  byId("details").replaceChildren(...parts);
  byId("details").hidden = !vertex;
  byId("help").hidden = Boolean(vertex);
}

function groupParts({ label, members, expression }) {
  return [
    element("h2", {}, label),
    element("div", { className: "actions" }, link({ show: expression }, "Look inside", "button")),
    element("p", {}, `A group of ${counted(members, "vertex", "vertices")}.`),
  ];
}

function vertexParts({ label, attributes, successors, predecessors }, question) {
  const name = quoted(label), open = question.open ?? [];
  const canAdd = open.length && !open.includes(label);
  const actions = [
    link({ open: [label] }, "Neighbours", canAdd ? "button" : "button wide"),
    ...(canAdd ? [link({ ...question, open: [...open, label] }, "Add neighbours", "button")] : []),
    link({ show: `from(${name})` }, "All it reaches", "button"),
    link({ show: `to(${name})` }, "All that reach it", "button"),
    element("button", { onclick: () => setEnd("source", "target", label) }, "Path from here"),
    element("button", { onclick: () => setEnd("target", "source", label) }, "Path to here"),
  ];
  const cells = Object.entries(attributes).flatMap(([key, value]) => [element("dt", {}, key), element("dd", {}, value)]);
  return [
    element("h2", {}, label),
    element("div", { className: "actions" }, ...actions),
    element("dl", {}, ...cells),
    ...side(`Arcs to ${counted(successors.count, "vertex", "vertices")}`, successors, `from(${name}, hops=1)`),
    ...side(`Arcs from ${counted(predecessors.count, "vertex", "vertices")}`, predecessors, `to(${name}, hops=1)`),
  ];
}

function side(heading, { count, vertices }, expression) {
  const links = vertices.map((label) => link({ open: [label] }, label));
  if (count > vertices.length) links.push(link({ show: expression }, `Show all ${count.toLocaleString("en")}…`));
  return [element("h3", {}, heading), element("ul", {}, ...links.map((each) => element("li", {}, each)))];
}

/** Fill in one end of the path, and ask as soon as both are there. */
function setEnd(end, other, label) {
  byId(end).value = label;
  if (byId(other).value) byId("why").requestSubmit();
  else byId(other).focus();
}
