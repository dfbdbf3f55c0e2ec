
// The menus, the pointers and the keys. All of them change the view, and show() then makes the page agree with it.

const MAX_SUGGESTIONS = 2000, PICK_RADIUS = 14, SWITCHES = ["names", "grid", "hidden"];
const selects = [0, 1, 2].map((i) => byId("axis" + i));
let settling, lastKeyTarget;

function help() {
  const drag = isFlat() ? "move" : "turn";
  if (matchMedia("(pointer: coarse)").matches) return `Drag to ${drag}. Pinch to zoom${isFlat() ? "" : " and move"}. Tap a point for its name.`;
  return `Drag or use the arrow keys to ${drag}${isFlat() ? "" : ", with Shift to move"}. Scroll or press + and \u2212 to zoom. ` +
    "N and P step through the points. Click one, and another with Shift, for the path between them.";
}

function show() {
  const ends = pathEnds();
  path = ends.includes(NONE) ? new Set() : pathBetween(...ends);
  selects.forEach((select, i) => { select.value = view.shown[i]; });
  SWITCHES.forEach((id) => { byId(id).checked = view[id]; });
  const floor = floors.findIndex((_, i) => String(cutOf(i)) === String(view.cut));
  const values = { floor, low: view.cut[0], high: view.cut[1], fade: view.fade, find: view.path[0], to: view.path[1] };
  for (const [id, value] of Object.entries(values)) if (byId(id).value !== String(value)) byId(id).value = value;
  byId("hidden").parentNode.hidden = !axes.some((_, axis) => isHidden(axis));
  byId("second").textContent = isFlat() ? "up" : "deep";
  byId("third").textContent = isFlat() ? "deep" : "up";
  byId("help").textContent = help();
  byId("status").textContent = path.size > 0 ? `The path is ${pathLength()} long.` : "";
  byId("legend").replaceChildren(...legend().map(([symbol, colour, words]) => {
    const entry = document.createElement("span"), mark = Object.assign(document.createElement("b"), { textContent: symbol + " " });
    mark.style.color = colour;
    entry.append(mark, words);
    return entry;
  }));
  byId("flags").textContent = flags();
  redraw();
}

function reset() {
  view = { ...structuredClone(tree.first), zoom: 1, pivot: axes.map(({ extent }) => extent / 2) };
  view.shown = [...view.shown, NONE].slice(0, 3);
  show();
}

function move(change) {
  camera = new Camera(canvas.clientWidth, canvas.clientHeight);
  change();
  moving = true;
  clearTimeout(settling);
  settling = setTimeout(() => {
    moving = false;
    byId("flags").textContent = flags();
    redraw();
  }, 200);
  redraw();
}

function vertexNear(x, y, radius) {
  let best = NONE;
  for (let v = 0; v < count; v++) {
    const distance = Math.hypot(xs[v] - x, ys[v] - y) - 2 * roles[v];
    if (distance < radius && isInCut(v) && roles[v] >= BEND) [best, radius] = [v, distance];
  }
  return best;
}

// A view that is zoomed in turns about the depth of what is in its middle, so that this stays there.
function turn(dx, dy) {
  if (view.zoom > 1 && !moving) {
    aim();
    const middle = vertexNear(camera.width / 2, camera.height / 2, Infinity);
    if (middle !== NONE) camera.shift(0, 0, nearness[middle] - camera.project(view.pivot)[2]);
  }
  view.azimuth -= dx * 0.4;
  view.elevation = Math.max(-90, Math.min(90, view.elevation + dy * 0.4));
}

const drag = (dx, dy, shift) => move(() => (shift || isFlat() ? camera.shift(dx, dy) : turn(dx, dy)));

// Zooms about a place on the canvas.
const zoom = (factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) => move(() => {
  factor = Math.max(0.2, Math.min(2000, view.zoom * factor)) / view.zoom;
  camera.shift((camera.width / 2 - x) * (1 - 1 / factor), (camera.height / 2 - y) * (1 - 1 / factor));
  view.zoom *= factor;
});

function pick(v) {
  if (v !== picked) redraw();
  picked = v;
}

function reveal(v) {
  aim();
  if (v !== NONE && !isOnScreen(v)) view.pivot = placeOf(v);
  if (v !== NONE && !isInCut(v)) view.cut = [0, axes[last].extent];
  picked = v;
  show();
}

// An axis that is shown already swaps places; a plane's axis takes a free one instead.
function chooseAxis(i, axis) {
  const other = view.shown.indexOf(axis), before = view.shown[i];
  view.shown[i] = axis;
  if (other >= 0) view.shown[other] = before !== NONE ? before : axes.findIndex((_, free) => !view.shown.includes(free));
}

function save() {
  const link = Object.assign(document.createElement("a"), { href: portrait().toDataURL(), download: `${tree.name || "tree"}.png` });
  link.click();
}

// A control that a pointer has set hands the keys back to the picture.
function control(id, isWanted, change) {
  const input = byId(id);
  input.parentNode.hidden = !isWanted;
  input.oninput = () => {
    change(input);
    show();
  };
  input.onchange = () => {
    input.oninput();
    if (lastKeyTarget !== input) canvas.focus();
  };
}

function setUpControls() {
  selects.forEach((select, i) => {
    axes.forEach(({ name }, axis) => select.add(new Option(name, axis)));
    control(select.id, i < dim && dim > 1, ({ value }) => Number(value) !== view.shown[i] && chooseAxis(i, Number(value)));
  });
  selects[2].add(new Option("none", NONE));
  byId("floor").add(new Option("all", NONE));
  floors.forEach((height, i) => byId("floor").add(new Option(`${tree.isLayered ? "layer" : "level"} ${coordinate(last, height)}`, i)));
  control("floor", floors.length > 0, ({ value }) => { view.cut = value < 0 ? [0, axes[last].extent] : cutOf(Number(value)); });
  ["low", "high"].forEach((id, end) => {
    Object.assign(byId(id), { max: axes[last].extent, step: 1 });
    control(id, dim > 2, ({ valueAsNumber: height }) => { view.cut = end ? [Math.min(view.cut[0], height), height] : [height, Math.max(view.cut[1], height)]; });
  });
  control("fade", boxes.some(({ look }) => look === OBSTACLE), ({ valueAsNumber }) => { view.fade = valueAsNumber; });
  SWITCHES.forEach((id) => control(id, true, ({ checked }) => { view[id] = checked; }));
  ["find", "to"].forEach((id, end) => control(id, true, ({ value }) => {
    view.path[end] = value;
    reveal(terminalNamed(value));
  }));
  byId("pins").append(...terminals.slice(0, MAX_SUGGESTIONS).map((v) => new Option(labels[v])));
  byId("zoom-in").onclick = () => zoom(1.3);
  byId("zoom-out").onclick = () => zoom(1 / 1.3);
  byId("reset").onclick = reset;
  byId("save").onclick = save;
}

function setUpPointers() {
  const down = new Map();
  document.onpointerdown = () => { lastKeyTarget = null; };
  canvas.onpointerdown = ({ pointerId, offsetX: x, offsetY: y, shiftKey }) => {
    canvas.setPointerCapture(pointerId);
    down.set(pointerId, [x, y]);
    pick(vertexNear(x, y, PICK_RADIUS));
    if (roles[picked] >= TERMINAL) {
      view.path[Number(shiftKey)] = labels[picked];
      show();
    }
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => down.delete(event.pointerId);
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y, shiftKey }) => {
    const before = down.get(pointerId), other = [...down.values()].find((at) => at !== before);
    if (!before) return pick(vertexNear(x, y, PICK_RADIUS));
    drag((x - before[0]) / down.size, (y - before[1]) / down.size, shiftKey || down.size > 1);
    if (other) zoom(Math.hypot(x - other[0], y - other[1]) / (Math.hypot(before[0] - other[0], before[1] - other[1]) || 1), (x + other[0]) / 2, (y + other[1]) / 2);
    down.set(pointerId, [x, y]);
  };
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), event.offsetX, event.offsetY);
  }, { passive: false });
}

function setUpKeys() {
  const step = (by) => {
    const shown = terminals.filter(isInCut);
    reveal(shown.at((Math.max(shown.indexOf(picked), Math.min(-by, 0)) + by) % shown.length) ?? NONE);
  };
  document.onkeydown = (event) => {
    const key = event.key.toLowerCase(), arrow = (dx, dy) => () => drag(dx, dy, event.shiftKey);
    const action = {
      arrowleft: arrow(-15, 0), arrowright: arrow(15, 0), arrowup: arrow(0, -15), arrowdown: arrow(0, 15),
      "+": () => zoom(1.3), "=": () => zoom(1.3), "-": () => zoom(1 / 1.3), 0: reset,
      n: () => step(1), p: () => step(-1), escape: () => pick(NONE),
    }[key];
    const isForControl = event.target.type === "search" || key.startsWith("arrow") && event.target.matches?.("select, [type=range]");
    lastKeyTarget = key === "enter" ? null : event.target;
    if (action && !isForControl && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  };
}

setUpControls();
setUpPointers();
setUpKeys();
reset();
aim();
new ResizeObserver(redraw).observe(canvas);
// Going back may restore the controls after this script has run.
addEventListener("pageshow", () => setTimeout(show));
addEventListener("beforeprint", () => paint(3));
addEventListener("afterprint", redraw);
