
// Painting the view on a canvas.

// Past this many vertices, a moving tree is drawn in hairlines and without its marks.
const CROWDED = 3000;
const DEPTH_LAYERS = 5, TICK_SPACING = 70, FONT = "px system-ui, sans-serif";
const canvas = byId("view"), context = canvas.getContext("2d"), tip = byId("tip");
const xs = new Float32Array(count), ys = new Float32Array(count), nearness = new Float32Array(count);
let camera, moving = false, requested = false;

const isOnScreen = (v) => xs[v] >= 0 && xs[v] <= camera.width && ys[v] >= 0 && ys[v] <= camera.height;
const isVisible = (v) => isOnScreen(v) && isInCut(v);

function stroke(colour, width, trace) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.beginPath();
  trace();
  context.stroke();
}

function traceLine(from, to) {
  context.moveTo(...camera.project(from).slice(0, 2));
  context.lineTo(...camera.project(to).slice(0, 2));
}

// Returns a box's corners; bit i of a corner's number says which end of shown axis i it is at.
const cornersOf = (lo, hi) => [...Array(8).keys()].map((n) => lo.map((x, axis) => (n >> view.shown.indexOf(axis) & 1 ? hi[axis] : x)));

function drawFrame() {
  const origin = axes.map(() => 0), frame = cornersOf(origin, axes.map(({ extent }) => extent));
  if (view.grid && dim > 1) {
    stroke("#e8e8e8", 1, () => terminals.forEach((v) => [0, 1].forEach((i) => {
      const from = origin.with(view.shown[i], places[v * dim + view.shown[i]]), across = view.shown[1 - i];
      traceLine(from, from.with(across, axes[across].extent));
    })));
  }
  stroke("#ccc", 1, () => {
    frame.forEach((corner, n) => [1, 2, 4].filter((bit) => !(n & bit)).forEach((bit) => traceLine(corner, frame[n | bit])));
    streets.forEach(([from, to]) => traceLine(from, to));
  });
}

// Obstacles that are seen through each other are the fainter, the more there are. A plan shows as solid what its section cuts.
function drawBoxes() {
  const shown = boxes.map((box) => [box, withinCut(box.lo, box.hi)]).filter(([, part]) => part);
  const isPlan = isFlat() && (dim < 3 || dim === 3 && isHidden(last) && isCut()), section = view.cut[0] + 0.4 * (view.cut[1] - view.cut[0]);
  const sides = [[[0, 2, 6, 4], [1, 3, 7, 5]], [[0, 1, 5, 4], [2, 3, 7, 6]], [[0, 1, 3, 2], [4, 5, 7, 6]]];
  const faces = isFlat() ? [sides[2][0]] : sides.map((pair, i) => pair[Number(camera.basis[2][i] > 0)]);
  for (const [box, [lo, hi]] of shown) {
    const look = looks[box.look], corners = cornersOf(lo, hi).map((corner) => camera.project(corner));
    const solidity = isPlan ? Number(dim < 3 || lo[last] <= section && section <= hi[last]) : Math.min(0.5, 4 / shown.length);
    const [opacity, left] = box.look === OBSTACLE ? [solidity, 1 - view.fade] : [1, 1];
    context.fillStyle = look.fill;
    context.setLineDash(look.isDashed ? [5, 3] : []);
    for (const face of faces) {
      context.globalAlpha = left * (0.3 + 0.7 * opacity);
      stroke(look.edge, 15 * look.width, () => [...face, face[0]].forEach((n) => context.lineTo(corners[n][0], corners[n][1])));
      context.globalAlpha = left * opacity;
      context.fill();
    }
  }
  context.globalAlpha = 1;
  context.setLineDash([]);
}

// Numbers an axis along an edge of the frame. In a flat view, they stay on the canvas however far it is zoomed.
function drawRuler(axis, i) {
  const frame = cornersOf(axes.map(() => 0), axes.map(({ extent }) => extent));
  const outermost = (n) => camera.project(frame[n])[Number(i < (isFlat() ? 1 : 2))] * (i < (isFlat() ? 1 : 2) ? 1 : -1);
  const start = frame[[...frame.keys()].filter((n) => !(n >> i & 1)).reduce((best, n) => (outermost(n) > outermost(best) ? n : best))];
  const isUpright = i === (isFlat() ? 1 : 2), perPlace = camera.scale * axes[axis].stretch * Math.hypot(camera.basis[0][i], camera.basis[1][i]);
  const least = Math.max(TICK_SPACING / perPlace, 1), power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= least), { origin, extent, name } = axes[axis];
  const write = (text, place, away) => {
    let [x, y] = camera.project(start.with(axis, place));
    [x, y] = isUpright ? [x - away, y + 4] : [x, y + away + 10];
    if (isFlat()) [x, y] = isUpright ? [Math.max(x, context.measureText(text).width + 44 - 2 * away), y] : [x, Math.min(y, camera.height - 28 + away)];
    context.fillText(text, x, y);
  };
  Object.assign(context, { font: 11 + FONT, fillStyle: "#555", textAlign: isUpright ? "right" : "center" });
  const reach = (camera.width + camera.height) / perPlace, low = Math.max(0, view.pivot[axis] - reach), high = Math.min(extent, view.pivot[axis] + reach);
  const past = origin % step;
  for (let n = Math.ceil((low + past) / step), left = 100; n * step - past <= high && left > 0; n++, left--) write(coordinate(axis, n * step - past), n * step - past, 6);
  Object.assign(context, { font: "bold 14" + FONT, fillStyle: tree.coloursAxes ? colours[axis] : INK });
  write(name, (low + high) / 2, isUpright ? 42 : 24);
  context.textAlign = "left";
}

function traceEdge([u, v, axis], size) {
  if (!isInCut(u) || !isInCut(v)) {
    const part = withinCut(placeOf(u), placeOf(v));
    if (!part) return;
    if (!isHidden(axis)) return traceLine(...part);
  }
  if (!isHidden(axis)) {
    context.moveTo(xs[u], ys[u]);
    context.lineTo(xs[v], ys[v]);
  } else if (view.hidden || !isInCut(u) || !isInCut(v)) {
    context.moveTo(xs[u] + size, ys[u]);
    for (const [dx, dy] of [[0, 1], [-1, 0], [0, -1], [1, 0]]) context.lineTo(xs[u] + dx * size, ys[u] + dy * size);
  }
}

// Nearer edges are thicker and darker. An edge along a hidden axis is a diamond, if that is asked for or it leaves the cut.
function drawEdges(mark) {
  stroke(PATH, Math.max(2.2 * mark, 5), () => path.forEach((edge) => traceEdge(edge, 2 * mark)));
  const layers = Array.from({ length: DEPTH_LAYERS }, () => colours.map(() => []));
  for (const edge of edges) {
    const near = (nearness[edge[0]] + nearness[edge[1]]) / 2;
    layers[Math.max(0, Math.min(DEPTH_LAYERS - 1, Math.floor(near * DEPTH_LAYERS)))][edge[isHidden(edge[2]) ? 2 : 3]].push(edge);
  }
  layers.forEach((layer, depth) => layer.forEach((own, shade) => {
    const near = isFlat() ? 0.7 : (depth + 0.5) / DEPTH_LAYERS;
    context.globalAlpha = Math.min(1, 0.5 + 0.9 * near);
    stroke(colours[shade], mark * (0.3 + 0.45 * near), () => own.forEach((edge) => traceEdge(edge, mark * (1.6 + 0.2 * shade))));
  }));
  context.globalAlpha = 1;
}

// Writing pixels directly is many times faster than stroking tens of thousands of lines.
function drawHairlines() {
  const { width, height } = canvas, image = context.getImageData(0, 0, width, height), pixels = new Uint32Array(image.data.buffer);
  const words = colours.map((colour) => new Uint32Array(Uint8Array.from(colour.match(/\w\w/g), (hex) => parseInt(hex, 16)).buffer)[0]);
  for (const [u, v, , shade] of edges) {
    const dx = xs[v] - xs[u], dy = ys[v] - ys[u];
    const steps = isInCut(u) && isInCut(v) ? Math.min(Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1)), width) : -1;
    for (let i = 0; i <= steps; i++) {
      const x = xs[u] + dx * i / steps, y = ys[u] + dy * i / steps;
      if (x >= 0 && x < width && y >= 0 && y < height) pixels[(y | 0) * width + (x | 0)] = words[shade];
    }
  }
  context.putImageData(image, 0, 0);
}

function drawVertices(mark) {
  const radius = (v) => mark * (0.6 + 0.5 * nearness[v]);
  for (let v = 0; v < count && mark > 1.5; v++) {
    if (roles[v] < BEND || roles[v] >= TERMINAL || !isVisible(v)) continue;
    const r = radius(v) * (roles[v] === BEND ? 0.4 : 0.7);
    context.fillStyle = roles[v] === BEND ? INK : "#fff";
    stroke(INK, roles[v] === BEND ? 0.01 : r, () => context.arc(xs[v], ys[v], r, 0, 2 * Math.PI));
    context.fill();
  }
  const square = (v, colour, r) => {
    context.fillStyle = colour;
    context.fillRect(xs[v] - r, ys[v] - r, 2 * r, 2 * r);
  };
  const shown = terminals.filter(isVisible);
  shown.forEach((v) => square(v, INK, radius(v)));
  shown.filter((v) => roles[v] === LEFT_OUT).forEach((v) => square(v, "#fff", 0.68 * radius(v)));
  for (const v of shown.filter((v) => roles[v] === SOURCE)) {
    const r = Math.max(radius(v), 3);
    stroke(RED, 2 * r, () => context.arc(xs[v], ys[v], r, 0, 2 * Math.PI));
    square(v, "#fff", 0.8 * r);
  }
}

// Each name takes the first side on which it covers no other, or is left out until the view is zoomed in.
function drawNames(mark) {
  const CELL = 7, taken = new Set();
  context.font = 12 + FONT;
  for (const v of terminals.filter(isVisible)) {
    const width = context.measureText(labels[v]).width, gap = mark + 2;
    const cellsAt = ([x, y]) => Array.from({ length: 3 * Math.ceil(width / CELL + 1) }, (_, n) => (Math.floor(x / CELL) + (n / 3 | 0)) * 4096 + Math.floor(y / CELL) - n % 3);
    const spots = [gap, -gap - width].flatMap((dx) => [-gap, gap + 9].map((dy) => [xs[v] + dx, ys[v] + dy]));
    const spot = spots.find((at) => !cellsAt(at).some((cell) => taken.has(cell)));
    if (!spot) continue;
    cellsAt(spot).forEach((cell) => taken.add(cell));
    context.fillText(labels[v], ...spot);
  }
}

function drawTip() {
  tip.hidden = picked === NONE || !isVisible(picked);
  if (tip.hidden) return;
  stroke(INK, 1.5, () => context.arc(xs[picked], ys[picked], 10, 0, 2 * Math.PI));
  tip.textContent = describe(picked);
  tip.style.left = "0";
  tip.style.left = Math.max(0, Math.min(xs[picked] + 14, camera.width - tip.offsetWidth)) + "px";
  tip.style.top = Math.max(0, Math.min(ys[picked] + 12, camera.height - tip.offsetHeight)) + "px";
}

function aim() {
  camera = new Camera(canvas.clientWidth || 1, canvas.clientHeight || 1);
  for (let v = 0; v < count; v++) [xs[v], ys[v], nearness[v]] = camera.project(places, v * dim);
}

// Paints at so many dots for each pixel, or in hairlines for none.
function paint(ratio) {
  aim();
  canvas.width = camera.width * (ratio || 1);
  canvas.height = camera.height * (ratio || 1);
  context.scale(ratio || 1, ratio || 1);
  drawFrame();
  drawBoxes();
  view.shown.forEach((axis, i) => isAxis(axis) && drawRuler(axis, i));
  if (!ratio) return drawHairlines();
  const mark = Math.max(0.7, Math.min(5, view.zoom * Math.min(camera.width, camera.height) / (40 + 9 * Math.sqrt(terminals.length))));
  drawEdges(mark);
  drawVertices(mark);
  if (view.names) drawNames(mark);
}

function redraw() {
  if (requested) return;
  requested = true;
  requestAnimationFrame(() => {
    requested = false;
    paint(moving && count > CROWDED ? 0 : window.devicePixelRatio);
    drawTip();
  });
}

// Returns a canvas with the view between its title and its legend.
function portrait() {
  const RATIO = 2, ROW = 22, sheet = document.createElement("canvas"), pen = sheet.getContext("2d");
  paint(RATIO);
  pen.font = 13 + FONT;
  let x = Infinity, row = 0;
  const entries = legend().map((entry) => {
    const width = pen.measureText(entry[2]).width + 34;
    if (x + width > camera.width) [x, row] = [14, row + 1];
    x += width;
    return [...entry, x - width, row];
  });
  const top = tree.name === "" ? 0 : 2.5 * ROW;
  Object.assign(sheet, { width: canvas.width, height: canvas.height + RATIO * (top + (row + 0.5) * ROW) });
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, sheet.width, sheet.height);
  pen.drawImage(canvas, 0, RATIO * top);
  pen.scale(RATIO, RATIO);
  const write = (text, size, colour, ...at) => Object.assign(pen, { font: size + FONT, fillStyle: colour }).fillText(text, ...at, camera.width - 28);
  write(tree.name, "bold 19", INK, 14, ROW + 4);
  write(tree.summary, 14, "#555", 14, 2 * ROW + 2);
  for (const [symbol, colour, words, left, line] of entries) {
    write(symbol, 15, colour, left, top + camera.height + line * ROW);
    write(words, 13, INK, left + 19, top + camera.height + line * ROW);
  }
  redraw();
  return sheet;
}
