// The page. Its address holds the question, and whatever the user does only changes the address,
// so Back, Forward and bookmarks need no code of their own.

import { addressOf, ask, questionOf } from "./api.js";
import { Canvas } from "./canvas.js";
import { showDetails } from "./details.js";
import { byId, counted, element } from "./dom.js";
import { suggest } from "./suggest.js";

const WATCH_MILLISECONDS = 1500, PATIENCE_MILLISECONDS = 250;

let question = {}; // the one that is drawn
let version = 0; // of the graph, when a drawing was last asked for
let latest = 0;
let isTyping = false;

const canvas = new Canvas(byId("canvas"), choose, open);

function go(next) {
  isTyping = false;
  const address = addressOf(next);
  if (address === (location.hash || "#")) draw();
  else location.hash = address;
}

async function draw() {
  const mine = ++latest, asked = questionOf(location.hash);
  document.body.ariaBusy = "true";
  // A quick answer changes the page just once, which spares the browser a frame.
  const slow = setTimeout(() => mine === latest && byId("canvas").classList.add("waiting"), PATIENCE_MILLISECONDS);
  try {
    const answer = await ask("drawing", asked);
    if (mine !== latest) return;
    question = asked;
    version = answer.version;
    tell("error", "");
    describe(answer);
    canvas.show(answer);
    for (const item of byId("key").children) item.hidden = !canvas.svg.querySelector(`.node.${item.dataset.for}`);
    canvas.choose(answer.vertices.findIndex(({ label }) => label === asked.open?.at(-1)));
  } catch (error) {
    if (mine === latest) tell("error", error.message);
  }
  clearTimeout(slow);
  if (mine !== latest) return;
  fillIn(asked);
  byId("canvas").classList.remove("waiting");
  document.body.ariaBusy = "false";
}

/** Put the question into the fields, unless the user is already typing the next one. */
function fillIn(asked) {
  if (isTyping) return;
  byId("question").value = asked.show ?? asked.open?.at(-1) ?? "";
  byId("cluster").value = asked.cluster ?? "";
  if (asked.source || asked.target) {
    byId("source").value = asked.source ?? "";
    byId("target").value = asked.target ?? "";
  }
}

function describe(answer) {
  const { show, open, source, target, every, whole, reduce } = question;
  let title = show ?? (answer.note ? "Overview" : "The whole graph");
  if (open) title = `Around ${open.join(", ")}`;
  if (source) title = `${every ? "Every way" : "A shortest path"} from ${source} to ${target}`;
  const size = `${counted(answer.vertices.length, "vertex", "vertices")}, ${counted(answer.arcs.length, "arc")}.`;
  byId("title").textContent = title;
  byId("note").textContent = answer.note || size;
  byId("prefix").textContent = answer.prefix && `… stands for ${answer.prefix}`;
  byId("command").value = answer.command;
  document.title = `${title} · reach view`;

  const choices = [];
  const offer = (text, changes) =>
    choices.push(element("a", { className: "button", href: addressOf({ ...question, ...changes }) }, text));
  if (source && answer.count) offer(every ? "Shortest path" : "Every way", { every: !every, whole: false });
  if (source && !answer.count) offer("Try the other way", { source: target, target: source });
  if (answer.fits_whole) offer(`Draw all ${answer.count.toLocaleString("en")}`, { whole: true });
  if (whole) offer("Summarize", { whole: false });
  if (!source && !open && (reduce || (!answer.note && answer.arcs.length > 2))) {
    offer(reduce ? "Show all arcs" : "Hide implied arcs", { reduce: !reduce });
  }
  byId("choices").replaceChildren(...choices);
}

function tell(id, message) {
  byId(id).textContent = message;
  byId(id).hidden = !message;
}

function choose(vertex) {
  showDetails(vertex, question).catch((error) => tell("error", error.message));
}

/** A group opens into its members. A vertex adds its neighbours to those that are open. */
function open({ label, expression }) {
  if (expression) go({ show: expression });
  else go({ open: [...(question.open ?? []).filter((each) => each !== label), label], cluster: question.cluster });
}

/** Text that is a label means that vertex, whatever it would mean as an expression. */
async function submitted(text) {
  if (!text.trim()) return go({});
  const { vertices } = await ask("search", { text: text.trim(), limit: 1 }).catch(() => ({ vertices: [] }));
  go(vertices[0] === text.trim() ? { open: vertices } : { show: text });
}

async function watch() {
  try {
    const info = await ask("info");
    byId("file").textContent = info.file?.split("/").filter(Boolean).at(-1) ?? "reach";
    byId("size").textContent = `${counted(info.vertices, "vertex", "vertices")}, ${counted(info.arcs, "arc")}`;
    tell("stale", info.stale && `This is the last graph that could be read: ${info.stale}`);
    if (version && info.version !== version) draw();
    version = info.version;
  } catch (error) {
    tell("stale", error.message);
  }
  setTimeout(watch, WATCH_MILLISECONDS);
}

function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

async function copy() {
  byId("command").select();
  await navigator.clipboard.writeText(byId("command").value);
  byId("copy").textContent = "Copied";
  setTimeout(() => (byId("copy").textContent = "Copy command"), 1500);
}

const SHORTCUTS = {
  "/": () => (byId("question").focus(), byId("question").select()),
  d: () => byId("canvas").focus(),
  "+": () => canvas.zoom(1.3),
  "=": () => canvas.zoom(1.3),
  "-": () => canvas.zoom(1 / 1.3),
  0: () => canvas.fit(),
  Escape: () => (canvas.choose(-1), canvas.trace(-1)),
};

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input")) {
    if (event.key === "Escape") byId("canvas").focus();
  } else if (SHORTCUTS[event.key] && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    SHORTCUTS[event.key]();
  }
});
suggest(byId("question"), (label) => go({ open: [label] }));
suggest(byId("source"), () => byId("target").focus());
suggest(byId("target"), () => byId("why").requestSubmit());
onSubmit("ask", () => submitted(byId("question").value));
onSubmit("why", () => go({ source: byId("source").value, target: byId("target").value }));
onSubmit("boxes", () => go({ ...question, cluster: byId("cluster").value }));
byId("zoom-in").onclick = SHORTCUTS["+"];
byId("zoom-out").onclick = SHORTCUTS["-"];
byId("fit").onclick = SHORTCUTS[0];
byId("copy").onclick = copy;
document.addEventListener("input", () => (isTyping = true));
window.addEventListener("hashchange", () => {
  isTyping = false;
  draw();
});
draw();
watch();
