"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const tree = JSON.parse(byId("data").textContent);
  const { axes, places, extent, roles, edges = [], boxes = [] } = tree;
  const dim = axes.length, count = roles.length;
  const STEINER = 1, TERMINAL = 2, NONE = -1, INK = "#1a1a1a";
  // Past this many vertices, a moving tree is drawn in hairlines and without its marks.
  const CROWDED = 3000;
  const MAX_NAMES = 400, DEPTH_LAYERS = 5;

  const canvas = byId("view"), context = canvas.getContext("2d"), tip = byId("tip");
  const selects = [0, 1, 2].map((i) => byId("axis" + i));
  const terminals = [...roles.keys()].filter((v) => roles[v] === TERMINAL);
  const xs = new Float32Array(count), ys = new Float32Array(count), nearness = new Float32Array(count);
  let view, picked = NONE, moving = false, requested = false, settling;

  const isFlat = () => view.shown[2] === NONE;
  const isShown = (axis) => axis >= 0 && axis < dim;

  // Returns the function that takes a point's coordinates to [x, y, nearness] on the canvas.
  function camera(width, height) {
    const a = view.azimuth * Math.PI / 180, e = view.elevation * Math.PI / 180;
    const basis = isFlat() ? [[1, 0, 0], [0, 1, 0], [0, 0, 0]] : [
      [-Math.sin(a), Math.cos(a), 0],
      [-Math.sin(e) * Math.cos(a), -Math.sin(e) * Math.sin(a), Math.cos(e)],
      [Math.cos(e) * Math.cos(a), Math.cos(e) * Math.sin(a), Math.sin(e)]];
    const sides = view.shown.map((axis) => extent[axis] || 0), diagonal = Math.hypot(...sides) || 1;
    const fit = isFlat() ? Math.min(width / sides[0], height / sides[1], 2 * Math.max(width, height) / diagonal) : Math.min(width, height) / diagonal;
    const scale = 0.88 * view.zoom * fit, result = [0, 0, 0];
    return (coords, first) => {
      result[0] = width / 2 + view.x;
      result[1] = height / 2 + view.y;
      result[2] = 0.5;
      for (let i = 0; i < 3; i++) {
        const offset = isShown(view.shown[i]) ? coords[first + view.shown[i]] - sides[i] / 2 : 0;
        result[0] += offset * basis[0][i] * scale;
        result[1] -= offset * basis[1][i] * scale;
        result[2] += offset * basis[2][i] / diagonal;
      }
      return result;
    };
  }

  function stroke(colour, width, trace) {
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.beginPath();
    trace();
    context.stroke();
  }

  function traceLine(project, from, to) {
    context.moveTo(...project(from, 0).slice(0, 2));
    context.lineTo(...project(to, 0).slice(0, 2));
  }

  // Returns a box's corners; bit i of a corner's number says which end of shown axis i it is at.
  const cornersOf = (lo, hi) => [...Array(8).keys()].map((n) => lo.map((x, axis) => (n >> view.shown.indexOf(axis) & 1 ? hi[axis] : x)));

  function traceBox(project, corners) {
    corners.forEach((corner, n) => [1, 2, 4].filter((bit) => !(n & bit)).forEach((bit) => traceLine(project, corner, corners[n | bit])));
  }

  function drawBackground(project) {
    const origin = extent.map(() => 0), frame = cornersOf(origin, extent);
    if (byId("grid").checked) {
      stroke("#e8e8e8", 1, () => terminals.forEach((v) => [0, 1].forEach((i) => {
        const from = [...origin], across = view.shown[1 - i];
        from[view.shown[i]] = places[v * dim + view.shown[i]];
        traceLine(project, from, Object.assign([...from], { [across]: extent[across] }));
      })));
    }
    stroke("#ccc", 1, () => traceBox(project, frame));
    context.fillStyle = "#80808030";
    for (const [lo, hi] of boxes) {
      const corners = cornersOf(lo, hi);
      for (const face of [[0, 1, 3, 2], [0, 1, 5, 4], [0, 2, 6, 4], [4, 5, 7, 6], [2, 3, 7, 6], [1, 3, 7, 5]]) {
        stroke("#aaa", 0.5, () => [...face, face[0]].forEach((n) => context.lineTo(...project(corners[n], 0).slice(0, 2))));
        context.fill();
      }
    }
    context.font = "bold 14px system-ui, sans-serif";
    view.shown.forEach((axis, i) => {
      if (isShown(axis)) {
        const [x, y] = project(frame[1 << i], 0);
        context.fillStyle = axes[axis].colour;
        context.fillText(axes[axis].name, x + 5, y + (isFlat() && i === 1 ? -6 : 16));
      }
    });
  }

  function traceEdge(u, v, hidden, size) {
    if (!hidden) {
      context.moveTo(xs[u], ys[u]);
      context.lineTo(xs[v], ys[v]);
      return;
    }
    context.moveTo(xs[u] + size, ys[u]);
    for (const [dx, dy] of [[0, 1], [-1, 0], [0, -1], [1, 0]]) context.lineTo(xs[u] + dx * size, ys[u] + dy * size);
  }

  // Nearer edges are thicker and darker. An edge along a hidden axis is a diamond.
  function drawEdges(mark) {
    const layers = Array.from({ length: DEPTH_LAYERS }, () => axes.map(() => []));
    for (const edge of edges) {
      const near = (nearness[edge[0]] + nearness[edge[1]]) / 2;
      layers[Math.max(0, Math.min(DEPTH_LAYERS - 1, Math.floor(near * DEPTH_LAYERS)))][edge[2]].push(edge);
    }
    layers.forEach((layer, depth) => layer.forEach((along, axis) => {
      const near = isFlat() ? 0.7 : (depth + 0.5) / DEPTH_LAYERS, hidden = !view.shown.includes(axis);
      context.globalAlpha = Math.min(1, 0.4 + 0.9 * near);
      stroke(axes[axis].colour, mark * (hidden ? 0.35 : 0.35 + 0.5 * near), () => along.forEach(([u, v]) => traceEdge(u, v, hidden, mark * (1.6 + 0.2 * axis))));
    }));
    context.globalAlpha = 1;
  }

  // Writing pixels directly is many times faster than stroking tens of thousands of lines.
  function drawHairlines(ratio) {
    const { width, height } = canvas, image = context.getImageData(0, 0, width, height), pixels = new Uint32Array(image.data.buffer);
    const colours = axes.map(({ colour }) => new Uint32Array(Uint8Array.from([...colour.match(/\w\w/g), "ff"], (hex) => parseInt(hex, 16)).buffer)[0]);
    for (const [u, v, axis] of edges) {
      const dx = (xs[v] - xs[u]) * ratio, dy = (ys[v] - ys[u]) * ratio;
      const steps = Math.min(Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1)), width);
      for (let i = 0; i <= steps; i++) {
        const x = xs[u] * ratio + dx * i / steps, y = ys[u] * ratio + dy * i / steps;
        if (x >= 0 && x < width && y >= 0 && y < height) pixels[(y | 0) * width + (x | 0)] = colours[axis];
      }
    }
    context.putImageData(image, 0, 0);
  }

  function drawVertices(mark, width, height) {
    const visible = (v) => xs[v] >= 0 && xs[v] <= width && ys[v] >= 0 && ys[v] <= height;
    for (let v = 0; v < count; v++) {
      const r = mark * (0.6 + 0.5 * nearness[v]);
      context.fillStyle = roles[v] === STEINER ? "#fff" : INK;
      if (!visible(v)) continue;
      if (roles[v] === TERMINAL) {
        context.fillRect(xs[v] - r, ys[v] - r, 2 * r, 2 * r);
      } else if (mark > 1.5) {
        stroke(INK, r * (roles[v] === STEINER ? 0.7 : 0.01), () => context.arc(xs[v], ys[v], r * (roles[v] === STEINER ? 0.7 : 0.4), 0, 2 * Math.PI));
        context.fill();
      }
    }
    context.font = "12px system-ui, sans-serif";
    context.fillStyle = INK;
    const named = byId("names").checked ? terminals.filter(visible).slice(0, MAX_NAMES) : [];
    named.forEach((v) => context.fillText(tree.labels[v], xs[v] + mark + 2, ys[v] - mark - 2));
  }

  function drawTip(width, height) {
    tip.hidden = picked === NONE;
    if (picked === NONE) return;
    stroke(INK, 1.5, () => context.arc(xs[picked], ys[picked], 10, 0, 2 * Math.PI));
    tip.textContent = `${["bend", "Steiner point", tree.labels[picked]][roles[picked]]} (${tree.exact[picked]})`;
    tip.style.left = "0";
    tip.style.left = Math.max(0, Math.min(xs[picked] + 14, width - tip.offsetWidth)) + "px";
    tip.style.top = Math.max(0, Math.min(ys[picked] + 12, height - tip.offsetHeight)) + "px";
  }

  function draw() {
    requested = false;
    const width = canvas.clientWidth, height = canvas.clientHeight, rough = moving && count > CROWDED;
    const ratio = rough ? 1 : window.devicePixelRatio;
    canvas.width = width * ratio;
    canvas.height = height * ratio;
    context.scale(ratio, ratio);
    const project = camera(width, height);
    for (let v = 0; v < count; v++) [xs[v], ys[v], nearness[v]] = project(places, v * dim);
    drawBackground(project);
    if (rough) {
      drawHairlines(ratio);
    } else {
      const mark = Math.max(0.7, Math.min(5, view.zoom * Math.min(width, height) / (40 + 9 * Math.sqrt(terminals.length))));
      drawEdges(mark);
      drawVertices(mark, width, height);
    }
    drawTip(width, height);
  }

  function redraw() {
    if (!requested) requestAnimationFrame(draw);
    requested = true;
  }

  function move(change) {
    change();
    moving = true;
    clearTimeout(settling);
    settling = setTimeout(() => { moving = false; redraw(); }, 200);
    redraw();
  }

  const drag = (dx, dy, shift) => move(() => {
    if (shift || isFlat()) {
      view.x += dx;
      view.y += dy;
    } else {
      view.azimuth -= dx * 0.4;
      view.elevation = Math.max(-90, Math.min(90, view.elevation + dy * 0.4));
    }
  });

  // Zooms about a place, measured from the canvas's centre.
  const zoom = (factor, x = 0, y = 0) => move(() => {
    factor = Math.max(0.2, Math.min(2000, view.zoom * factor)) / view.zoom;
    view.zoom *= factor;
    view.x = x + (view.x - x) * factor;
    view.y = y + (view.y - y) * factor;
  });

  function pick(v) {
    if (v !== picked) redraw();
    picked = v;
  }

  function vertexAt(x, y) {
    let best = NONE, least = 14;
    for (let v = 0; v < count; v++) {
      const distance = Math.hypot(xs[v] - x, ys[v] - y) - 2 * roles[v];
      if (distance < least) [best, least] = [v, distance];
    }
    return best;
  }

  function showAxes() {
    selects.forEach((select, i) => { select.value = view.shown[i]; });
    byId("second").textContent = isFlat() ? "up" : "deep";
    byId("legend").querySelectorAll(".axis").forEach((entry, axis) => {
      entry.firstChild.textContent = view.shown.includes(axis) ? "\u2501 " : "\u25c7 ";
      entry.lastChild.textContent = `along ${axes[axis].name}${view.shown.includes(axis) ? "" : " (hidden)"}`;
    });
    redraw();
  }

  function reset() {
    view = { shown: [...tree.shown, NONE].slice(0, 3), azimuth: tree.azimuth, elevation: tree.elevation, zoom: 1, x: 0, y: 0 };
    showAxes();
  }

  // An axis that is shown already swaps places; a plane's axis takes a free one instead.
  function chooseAxis(i, axis) {
    const other = view.shown.indexOf(axis), before = view.shown[i];
    view.shown[i] = axis;
    if (other >= 0) view.shown[other] = before !== NONE ? before : axes.findIndex((_, free) => !view.shown.includes(free));
    showAxes();
  }

  function setUpControls() {
    selects.forEach((select, i) => {
      axes.forEach(({ name }, axis) => select.add(new Option(name, axis)));
      select.onchange = () => chooseAxis(i, Number(select.value));
      select.parentNode.hidden = i >= dim || dim === 1;
    });
    selects[2].add(new Option("none", NONE));
    for (const { colour } of dim > 2 ? axes : []) {
      const entry = Object.assign(document.createElement("span"), { className: "axis" });
      entry.append(document.createElement("b"), "");
      entry.firstChild.style.color = colour;
      byId("legend").append(entry);
    }
    for (const id of ["names", "grid"]) Object.assign(byId(id), { checked: tree[id], onchange: redraw });
    byId("zoom-in").onclick = () => zoom(1.3);
    byId("zoom-out").onclick = () => zoom(1 / 1.3);
    byId("reset").onclick = reset;
  }

  function setUpPointers() {
    const down = new Map();
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      down.set(event.pointerId, [event.offsetX, event.offsetY]);
      pick(vertexAt(event.offsetX, event.offsetY));
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => down.delete(event.pointerId);
    canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y, shiftKey }) => {
      const last = down.get(pointerId), other = [...down.values()].find((at) => at !== last);
      if (!last) return pick(vertexAt(x, y));
      if (other) zoom(Math.hypot(x - other[0], y - other[1]) / (Math.hypot(last[0] - other[0], last[1] - other[1]) || 1));
      drag((x - last[0]) / down.size, (y - last[1]) / down.size, shiftKey || down.size > 1);
      down.set(pointerId, [x, y]);
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
    }, { passive: false });
  }

  function setUpKeys() {
    const step = (by) => pick(terminals.at((Math.max(terminals.indexOf(picked), Math.min(-by, 0)) + by) % terminals.length));
    document.onkeydown = (event) => {
      const arrow = (dx, dy) => () => drag(dx, dy, event.shiftKey);
      const action = {
        arrowleft: arrow(-15, 0), arrowright: arrow(15, 0), arrowup: arrow(0, -15), arrowdown: arrow(0, 15),
        "+": () => zoom(1.3), "=": () => zoom(1.3), "-": () => zoom(1 / 1.3), 0: reset,
        n: () => step(1), p: () => step(-1), escape: () => pick(NONE),
      }[event.key.toLowerCase()];
      if (action && event.target.tagName !== "SELECT" && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        action();
      }
    };
  }

  setUpControls();
  setUpPointers();
  setUpKeys();
  reset();
  new ResizeObserver(redraw).observe(canvas);
})();
