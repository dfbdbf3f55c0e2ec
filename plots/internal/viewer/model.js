"use strict";
// The tree, the view, and what follows from the two.

const byId = (id) => document.getElementById(id);
const tree = JSON.parse(byId("data").textContent);
const { axes, places, roles, labels, looks, colours, edges = [], joins = [], boxes = [], streets = [], floors = [], nets = [], bands = [] } = tree;
const dim = axes.length, last = dim - 1, count = roles.length;
const BEND = 0, STEINER = 1, TERMINAL = 2, LEFT_OUT = 3, SOURCE = 4, NONE = -1, OBSTACLE = 3;
const INK = "#1a1a1a", PATH = "#ffe040", RED = "#c8102e";
const terminals = [...roles.keys()].filter((v) => roles[v] >= TERMINAL);
const placeOf = (v) => places.slice(v * dim, (v + 1) * dim);

// A view is as tree.first, with a zoom and a pivot: the place in the middle of the canvas.
let view, picked = NONE, path = new Set();

const isFlat = () => view.shown[2] === NONE;
const isAxis = (axis) => axis >= 0 && axis < dim;
const isHidden = (axis) => axis >= 0 && !view.shown.includes(axis);
const isInCut = (v) => view.cut[0] <= places[v * dim + last] && places[v * dim + last] <= view.cut[1];
const isCut = () => view.cut[0] > 0 || view.cut[1] < axes[last].extent;
const tidy = (x) => Number(x.toPrecision(12));
const coordinate = (axis, place) => tidy((axes[axis].origin + place) * tree.unit);

// Returns the directions to the right, upwards and towards the viewer, along the shown axes.
function basis() {
  const a = view.azimuth * Math.PI / 180, e = view.elevation * Math.PI / 180;
  return isFlat() ? [[1, 0, 0], [0, 1, 0], [0, 0, 0]] : [
    [-Math.sin(a), Math.cos(a), 0],
    [-Math.sin(e) * Math.cos(a), -Math.sin(e) * Math.sin(a), Math.cos(e)],
    [Math.cos(e) * Math.cos(a), Math.cos(e) * Math.sin(a), Math.sin(e)]];
}

// A camera takes a place to [x, y, nearness] on a canvas.
class Camera {
  constructor(width, height) {
    const sides = view.shown.map((axis) => (isAxis(axis) ? axes[axis].extent * axes[axis].stretch : 0));
    this.diagonal = Math.hypot(...sides) || 1;
    const fit = isFlat() ? Math.min(width / sides[0], height / sides[1], 2 * Math.max(width, height) / this.diagonal) : Math.min(width, height) / this.diagonal;
    Object.assign(this, { width, height, basis: basis(), scale: 0.86 * view.zoom * fit });
  }

  project(coords, first = 0) {
    let x = this.width / 2, y = this.height / 2, near = 0.5;
    for (let i = 0; i < 3; i++) {
      const axis = view.shown[i];
      if (!isAxis(axis)) continue;
      const offset = (coords[first + axis] - view.pivot[axis]) * axes[axis].stretch;
      x += offset * this.basis[0][i] * this.scale;
      y -= offset * this.basis[1][i] * this.scale;
      near += (coords[first + axis] - axes[axis].extent / 2) * axes[axis].stretch * this.basis[2][i] / this.diagonal;
    }
    return [x, y, near];
  }

  // Moves the picture by some pixels, and the pivot towards the viewer by some of the diagonal.
  shift(dx, dy, nearer = 0) {
    view.shown.forEach((axis, i) => {
      if (isAxis(axis)) view.pivot[axis] += ((dy * this.basis[1][i] - dx * this.basis[0][i]) / this.scale + nearer * this.diagonal * this.basis[2][i]) / axes[axis].stretch;
    });
  }
}

// Returns the part of an edge or a box that is within the cut, or null.
function withinCut(a, b) {
  const [from, to] = a[last] <= b[last] ? [[...a], [...b]] : [[...b], [...a]];
  from[last] = Math.max(from[last], view.cut[0]);
  to[last] = Math.min(to[last], view.cut[1]);
  return from[last] <= to[last] ? [from, to] : null;
}

// Returns the cut that shows one floor.
function cutOf(floor) {
  if (tree.isLayered) return [floors[floor], floors[floor]];
  return [floor > 0 ? floors[floor] : 0, floors[floor + 1] ?? axes[last].extent];
}

// Returns the terminal of a name, or else the first whose name has those letters.
function terminalNamed(name) {
  const lower = name.toLowerCase();
  if (name === "") return NONE;
  return terminals.find((v) => labels[v] === name) ?? terminals.find((v) => labels[v].toLowerCase().includes(lower)) ?? NONE;
}

// Returns the edges between two vertices.
function pathBetween(start, end) {
  const arcs = roles.map(() => []), back = new Map([[start, null]]), found = new Set();
  for (const edge of [...edges, ...joins]) edge.slice(0, 2).forEach((v, i) => arcs[v].push([edge[1 - i], edge]));
  for (const v of back.keys()) arcs[v].forEach(([to, edge]) => back.has(to) || back.set(to, [v, edge]));
  for (let step = back.get(end); step; step = back.get(step[0])) if (step[1].length > 2) found.add(step[1]);
  return found;
}

const pathEnds = () => view.path.map(terminalNamed);

function pathLength() {
  const counts = (axis) => !tree.isLayered || axis !== last;
  const lengthOf = ([u, v]) => Math.hypot(...axes.map((_, axis) => (counts(axis) ? places[u * dim + axis] - places[v * dim + axis] : 0)));
  return tidy([...path].reduce((sum, edge) => sum + lengthOf(edge), 0) * tree.unit);
}

function describe(v) {
  const hidden = edges.filter(([from, to, axis]) => (from === v || to === v) && isHidden(axis)).map(([from, to, axis]) =>
    `; along ${axes[axis].name} to ${tree.exact[from + to - v].split(", ")[axis]}`);
  return `${["bend", "Steiner point", labels[v]][Math.min(roles[v], TERMINAL)]} (${tree.exact[v]})${view.hidden ? hidden.join("") : ""}`;
}

// Returns a symbol, its colour and some words for each entry.
function legend() {
  const entries = [["\u25a0", INK, "terminal"], ["\u25cb", INK, "Steiner point"]];
  if (roles.includes(LEFT_OUT)) entries.splice(1, 0, ["\u25a1", INK, "left out"]);
  if (roles.includes(SOURCE)) entries.unshift(["\u25cf", RED, "source"]);
  axes.forEach(({ name }, axis) => {
    if (isHidden(axis) && view.hidden) entries.push(["\u25c7", colours[axis], `along ${name}, hidden`]);
    if (!isHidden(axis) && tree.coloursAxes) entries.push(["\u2501", colours[axis], `along ${name}`]);
  });
  if (path.size > 0) entries.push(["\u25ac", PATH, `from ${pathEnds().map((v) => labels[v]).join(" to ")}`]);
  looks.forEach(({ name, edge }, look) => boxes.some((box) => box.look === look) && entries.push(["\u25a3", edge, name]));
  entries.push(...bands.map(({ name, shade }) => ["\u2501", colours[shade], name]));
  return tree.hasLegend ? [...entries, ...nets.map((name, net) => ["\u2501", colours[net], name])] : [];
}

// Returns the flags of rsmt plot for the view.
function flags() {
  const quote = (text) => (/^[\w.,=+-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const cell = (text) => (/[,"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return [
    dim > 1 && `--axes ${view.shown.filter(isAxis).map((axis) => axis + 1)}`,
    !isFlat() && `--view=${Math.round(view.azimuth % 360)},${Math.round(view.elevation)}`,
    isCut() && `--cut=${view.cut.map((place) => coordinate(last, place))}`,
    view.fade > 0 && `--fade ${view.fade}`,
    path.size > 0 && `--path=${quote(pathEnds().map((v) => cell(labels[v])).join())}`,
    view.names && "--names", view.grid && "--grid", view.hidden && "--hidden-edges", bands.length > 0 && "--distances",
  ].filter(Boolean).join(" ");
}
