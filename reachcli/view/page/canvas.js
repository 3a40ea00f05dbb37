// The drawing: showing Graphviz's SVG, moving and zooming it, and going from vertex to vertex.

// Pixels per point. A drawing starts no smaller than can be read, even if it then does not fit.
const LEAST_READABLE = 0.55, LARGEST_FIT = 1.35;
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Canvas {
  /** `onChoose` and `onOpen` get a vertex of the answer, or null for none. */
  constructor(frame, onChoose, onOpen) {
    Object.assign(this, { frame, onChoose, onOpen, svg: null, nodes: [], chosen: -1 });
    frame.addEventListener("click", (event) => this.dragged || this.choose(this.indexAt(event)));
    frame.addEventListener("dblclick", (event) => this.open(this.indexAt(event)));
    frame.addEventListener("pointerover", (event) => this.trace(this.indexAt(event)));
    frame.addEventListener("pointerleave", () => this.trace(-1));
    frame.addEventListener("pointerdown", () => (this.dragged = 0, this.travel = 0));
    frame.addEventListener("pointermove", (event) => this.drag(event));
    frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    frame.addEventListener("keydown", (event) => this.key(event));
    new ResizeObserver(() => this.place()).observe(frame);
  }

  show(answer) {
    const hadFocus = this.frame.contains(document.activeElement);
    const parsed = new DOMParser().parseFromString(answer.svg, "image/svg+xml");
    const svg = document.importNode(parsed.documentElement, true);
    const { width, height } = svg.viewBox.baseVal;
    Object.assign(this, { answer, svg, width, height, chosen: -1 });
    svg.querySelectorAll("title").forEach((title) => title.remove());
    this.frame.replaceChildren(svg);
    this.edges = answer.arcs.map((_, index) => svg.getElementById(`a${index}`));
    this.nodes = answer.vertices.map(({ label }, index) => {
      const node = svg.getElementById(`v${index}`);
      return Object.assign(node, { role: "button", ariaLabel: label, tabIndex: -1 });
    });
    if (hadFocus) this.frame.focus();
    this.fit();
    if (this.scale < LEAST_READABLE && this.nodes.length) {
      this.scale = LEAST_READABLE;
      this.place();
      const heads = new Set(answer.arcs.map(([, head]) => head));
      const root = this.nodes.find((_, index) => !heads.has(index)) ?? this.nodes[0];
      this.centreOn(svg.querySelector(".highlighted, .source") ?? root);
    }
  }

  // Moving and zooming. (x, y) is the point of the drawing that lies in the middle of the frame.

  place() {
    if (!this.svg) return;
    const [width, height] = this.visible();
    this.svg.setAttribute("viewBox", `${this.x - width / 2} ${this.y - height / 2} ${width} ${height}`);
  }

  visible() {
    return [this.frame.clientWidth / this.scale, this.frame.clientHeight / this.scale];
  }

  fit() {
    const { clientWidth, clientHeight } = this.frame;
    this.scale = Math.min(clientWidth / this.width, clientHeight / this.height, LARGEST_FIT);
    [this.x, this.y] = [this.width / 2, this.height / 2];
    this.place();
  }

  /** The point that is (dx, dy) pixels from the middle stays where it is. */
  zoom(factor, dx = 0, dy = 0) {
    const scale = Math.min(Math.max(this.scale * factor, 0.02), 8);
    this.x += dx / this.scale - dx / scale;
    this.y += dy / this.scale - dy / scale;
    this.scale = scale;
    this.place();
  }

  pan(dx, dy) {
    this.x += dx / this.scale;
    this.y += dy / this.scale;
    this.place();
  }

  /** As near to the middle as it can be without showing empty space beside the drawing. */
  centreOn(node) {
    const [x, y] = centre(node), [middleX, middleY] = centre(this.frame);
    const within = (wanted, size, seen) =>
      seen >= size ? size / 2 : Math.min(Math.max(wanted, seen / 2), size - seen / 2);
    const [width, height] = this.visible();
    this.x = within(this.x + (x - middleX) / this.scale, this.width, width);
    this.y = within(this.y + (y - middleY) / this.scale, this.height, height);
    this.place();
  }

  drag(event) {
    if (event.buttons !== 1 || !this.svg) return;
    this.travel += Math.hypot(event.movementX, event.movementY);
    this.dragged = this.travel > 4; // a hand that shakes still clicks
    if (this.dragged) this.pan(-event.movementX, -event.movementY);
  }

  wheel(event) {
    event.preventDefault();
    const [x, y] = centre(this.frame), pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.zoom(Math.exp(-pixels / 500), event.clientX - x, event.clientY - y);
  }

  // Choosing vertices. They are named by their index in the answer, and -1 is none.

  indexAt(event) {
    return this.nodes.indexOf(event.target.closest(".node"));
  }

  choose(index) {
    this.mark(index);
    this.onChoose(this.answer?.vertices[index] ?? null);
  }

  mark(index) {
    this.chosen = index;
    this.nodes.forEach((node, each) => node.classList.toggle("chosen", each === index));
  }

  open(index) {
    if (index >= 0) this.onOpen(this.answer.vertices[index]);
  }

  /** Dim all but a vertex, its arcs and their other ends. */
  trace(index) {
    if (!this.svg) return;
    const near = new Set([index]);
    this.answer.arcs.forEach((ends, arc) => {
      if (this.edges[arc].classList.toggle("near", ends.includes(index))) ends.forEach((end) => near.add(end));
    });
    this.nodes.forEach((node, each) => node.classList.toggle("near", near.has(each)));
    this.svg.classList.toggle("tracing", index >= 0);
  }

  key(event) {
    const direction = DIRECTIONS[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey || !this.nodes.length) return;
    if (direction) this.step(direction);
    else if (event.key === "Enter") this.open(this.chosen);
    else return;
    event.preventDefault();
  }

  /** Go to the nearest vertex that way, where a step aside counts thrice. */
  step([dx, dy]) {
    const [x, y] = centre(this.nodes[this.chosen] ?? this.frame);
    const costs = this.nodes.map(centre).map(([u, v]) => {
      const ahead = (u - x) * dx + (v - y) * dy, aside = Math.abs((u - x) * dy + (v - y) * dx);
      return this.chosen < 0 ? Math.hypot(ahead, aside) : ahead > 1 ? ahead + 3 * aside : Infinity;
    });
    const least = Math.min(...costs), index = costs.indexOf(least);
    if (least === Infinity) return;
    const node = this.nodes[index], box = node.getBoundingClientRect(), frame = this.frame.getBoundingClientRect();
    if (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom) {
      this.centreOn(node);
    }
    node.focus({ preventScroll: true });
    this.choose(index);
    this.trace(index);
  }
}

function centre(element) {
  const box = element.getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}
