"use strict";

// Names reach the page only through textContent and fillText, so they stay text.

const MOST_INNER = 30000, MOST_BETWEEN = 5000, MOST_DOTS = 15000, LINES_PER_FRAME = 400;
const MOST_MATCHES = 10, LONGEST_LABEL = 40;
const HINT = "Scroll to zoom, drag to pan, click a community to isolate it.";
const INK = "#22262b", TURN = 2 * Math.PI;

const element = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const counted = (count, one, many = one + "s") =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

// Data

function unpack(text, Type) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new Type(bytes.buffer);
}

function readLevel(packed) {
  const labels = unpack(packed.labels, Int32Array), colours = unpack(packed.colours, Int32Array);
  const sizes = new Int32Array(colours.length - 1);
  for (const label of labels) if (label >= 0) sizes[label]++;
  const outlined = unpack(packed.outlined, Int32Array);
  const corners = unpack(packed.outlines, Float32Array);
  const length = corners.length / outlined.length;
  const outlines = Array.from(outlined, (label, i) =>
    ({ label, corners: corners.subarray(i * length, (i + 1) * length) }));
  // The last colour is that of label -1.
  const nodeColours = labels.map((label) => colours.at(label));
  return { labels, colours, sizes, outlines, nodeColours };
}

const data = JSON.parse(element("data").textContent);
const { names, palette } = data, n = names.length;
const points = unpack(data.points, Float32Array), radii = unpack(data.radii, Float32Array);
const degrees = unpack(data.degrees, Int32Array), edges = unpack(data.edges, Int32Array);
const levels = data.levels.map(readLevel);
const byDegree = Int32Array.from(names.keys()).sort((u, v) => degrees[v] - degrees[u]);
const searchable = names.map((name) => name.toLowerCase());

// State

const [stage, sheet, lines, picture, overlay] =
  ["stage", "sheet", "lines", "picture", "overlay"].map(element);
// A point (x, y) shows at (view.x + x * view.scale, view.y - y * view.scale).
const view = { x: 0, y: 0, scale: 1 };
let painted = { ...view }, width = 0, height = 0, timer = 0, frame = 0;
let level = levels[data.main], isolated = -1, chosen = -1, hovered = -1;

const screenX = (u) => view.x + points[2 * u] * view.scale;
const screenY = (u) => view.y - points[2 * u + 1] * view.scale;
const screenRadius = (u) => clamp(radii[u] * view.scale, 0.6, 14);
const inFocus = (u) => isolated < 0 || level.labels[u] === isolated;

// Painting

function cleared(canvas) {
  const ratio = window.devicePixelRatio, context = canvas.getContext("2d");
  canvas.width = Math.max(width * ratio, 1);
  canvas.height = Math.max(height * ratio, 1);
  context.scale(ratio, ratio);
  return context;
}

function stopPainting() {
  clearTimeout(timer);
  cancelAnimationFrame(frame);
}

// Nodes show at once. Edges follow a few at a time, so that the page keeps answering.
function paint() {
  stopPainting();
  const context = cleared(picture), shown = new Uint8Array(n);
  for (let u = 0; u < n; u++) {
    const x = screenX(u), y = screenY(u);
    shown[u] = x > -14 && x < width + 14 && y > -14 && y < height + 14;
  }
  const focus = shown.map((visible, u) => visible && inFocus(u));
  if (shown.reduce((sum, visible) => sum + visible, 0) > MOST_DOTS) paintPixels(context, shown);
  else paintDots(context, shown);
  paintOutlines(context);
  paintNames(context, focus);
  painted = { ...view };
  sheet.style.transform = "";
  paintOverlay();
  const steps = paintEdges(cleared(lines), focus);
  const step = () => steps.next().done || (frame = requestAnimationFrame(step));
  step();
}

function paintOutlines(context) {
  context.globalCompositeOperation = "destination-over";
  for (const { label, corners } of level.outlines) {
    if (isolated >= 0 && label !== isolated) continue;
    const opposite = corners.length / 2;
    const across = Math.hypot(corners[0] - corners[opposite], corners[1] - corners[opposite + 1]);
    if (across * view.scale < 10) continue;
    context.beginPath();
    for (let i = 0; i < corners.length; i += 2) {
      context.lineTo(view.x + corners[i] * view.scale, view.y - corners[i + 1] * view.scale);
    }
    context.closePath();
    context.fillStyle = context.strokeStyle = palette[level.colours[label]];
    context.globalAlpha = 0.13;
    context.fill();
    context.globalAlpha = 0.7;
    context.stroke();
  }
  context.globalCompositeOperation = "source-over";
}

// The edges come shuffled, so the first that are in view are a fair sample of them.
function* paintEdges(context, focus) {
  const { labels, nodeColours } = level, inner = [], between = [];
  for (let edge = 0; edge < edges.length; edge += 2) {
    const u = edges[edge], v = edges[edge + 1];
    if (!focus[u] && !focus[v]) continue;
    if (labels[u] === labels[v] && labels[u] >= 0) {
      if (inner.length < MOST_INNER) inner.push(edge);
    } else if (between.length < MOST_BETWEEN) between.push(edge);
  }
  yield* paintLines(context, between, () => "#59616b", 0.3);
  yield* paintLines(context, inner, (u) => palette[nodeColours[u]], 0.55);
}

function* paintLines(context, list, colourOf, darkest) {
  let length = 0;
  for (const edge of list) {
    const u = edges[edge], v = edges[edge + 1];
    length += Math.min(Math.hypot(screenX(u) - screenX(v), screenY(u) - screenY(v)), width);
  }
  context.globalAlpha = clamp((0.07 * width * height) / (length + 1), 0.02, darkest);
  context.lineWidth = 1 / window.devicePixelRatio;
  for (const [drawn, edge] of list.entries()) {
    context.strokeStyle = colourOf(edges[edge]);
    line(context, edges[edge], edges[edge + 1]);
    if ((drawn + 1) % LINES_PER_FRAME === 0) yield;
  }
}

function line(context, u, v) {
  context.beginPath();
  context.moveTo(screenX(u), screenY(u));
  context.lineTo(screenX(v), screenY(v));
  context.stroke();
}

function dot(context, u, extra = 0) {
  context.beginPath();
  context.arc(screenX(u), screenY(u), screenRadius(u) + extra, 0, TURN);
}

const opacity = (u) => (inFocus(u) ? 1 : 0.12);

function paintDots(context, shown) {
  for (let u = 0; u < n; u++) {
    if (!shown[u]) continue;
    context.globalAlpha = opacity(u);
    context.fillStyle = palette[level.nodeColours[u]];
    dot(context, u);
    context.fill();
  }
}

// So many nodes are each a few pixels wide, and setting those is far faster than drawing.
function paintPixels(context, shown) {
  const image = context.createImageData(picture.width, picture.height);
  const ratio = window.devicePixelRatio;
  const channels = palette.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  for (let u = 0; u < n; u++) {
    if (!shown[u]) continue;
    const x = screenX(u) * ratio, y = screenY(u) * ratio, radius = screenRadius(u) * ratio;
    const right = Math.min(x + radius, image.width), bottom = Math.min(y + radius, image.height);
    const [red, green, blue] = channels[level.nodeColours[u]];
    for (let row = Math.max(Math.floor(y - radius), 0); row < bottom; row++) {
      for (let column = Math.max(Math.floor(x - radius), 0); column < right; column++) {
        const cover = radius + 0.5 - Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2);
        if (cover <= 0) continue;
        const at = 4 * (row * image.width + column);
        image.data[at] = red;
        image.data[at + 1] = green;
        image.data[at + 2] = blue;
        image.data[at + 3] += 255 * Math.min(cover, 1) * opacity(u);
      }
    }
  }
  context.putImageData(image, 0, 0);
}

// Hubs come first, and a name is left out where it would crowd another.
function paintNames(context, focus) {
  Object.assign(context, {
    font: "12px system-ui, sans-serif", textAlign: "center", lineJoin: "round", lineWidth: 3,
    globalAlpha: 1, fillStyle: INK, strokeStyle: "#fffd",
  });
  const taken = [], most = clamp((24 * view.scale) / Math.min(width, height), 12, 80);
  let tries = 400;
  for (const u of byDegree) {
    if (!focus[u]) continue;
    if (taken.length >= most || !tries--) break;
    const full = names[u];
    const name = full.length > LONGEST_LABEL ? full.slice(0, LONGEST_LABEL - 1) + "…" : full;
    const x = screenX(u), y = screenY(u) - screenRadius(u) - 3;
    const half = context.measureText(name).width / 2 + 8;
    const crowds = (box) => Math.abs(box.x - x) < box.half + half && Math.abs(box.y - y) < 22;
    if (taken.some(crowds)) continue;
    taken.push({ x, y, half });
    context.strokeText(name, x, y);
    context.fillText(name, x, y);
  }
}

function paintOverlay() {
  const context = cleared(overlay), u = hovered >= 0 ? hovered : chosen;
  element("tip").hidden = u < 0;
  if (u < 0) return;
  context.strokeStyle = INK;
  context.globalAlpha = clamp(8 / Math.sqrt(degrees[u] + 1), 0.05, 0.6);
  let end = -1;
  for (let drawn = 0; drawn < MOST_BETWEEN && (end = edges.indexOf(u, end + 1)) >= 0; drawn++) {
    line(context, u, edges[end ^ 1]);
  }
  Object.assign(context, { globalAlpha: 1, lineWidth: 2 });
  context.fillStyle = palette[level.nodeColours[u]];
  dot(context, u, 2);
  context.fill();
  context.stroke();
  showTip(u);
}

function showTip(u) {
  const tip = element("tip"), label = level.labels[u];
  element("tip-name").textContent = names[u];
  element("tip-facts").textContent =
    `${counted(degrees[u], "neighbour")}, ${label < 0 ? "no community" : `community ${label}`}`;
  tip.style.left = `${clamp(screenX(u) + 16, 0, width - tip.offsetWidth)}px`;
  tip.style.top = `${clamp(screenY(u) + 16, 0, height - tip.offsetHeight)}px`;
}

// Moving the view

// The old picture slides along at once, and is painted anew when the movement rests.
function moved() {
  const ratio = view.scale / painted.scale;
  sheet.style.transform =
    `translate(${view.x - ratio * painted.x}px, ${view.y - ratio * painted.y}px) scale(${ratio})`;
  hovered = -1;
  paintOverlay();
  stopPainting();
  timer = setTimeout(paint, edges.length < 4 * LINES_PER_FRAME && n < 1000 ? 0 : 120);
}

function pan(dx, dy) {
  view.x += dx;
  view.y += dy;
  moved();
}

function zoom(factor, x = width / 2, y = height / 2) {
  factor = clamp(view.scale * factor, 20, 1e7) / view.scale;
  view.scale *= factor;
  pan((view.x - x) * (factor - 1), (view.y - y) * (factor - 1));
}

function frameFocus() {
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  let margin = 0;
  for (let u = 0; u < n; u++) {
    if (!inFocus(u)) continue;
    margin = Math.max(margin, (isolated < 0 ? 3 : 12) * radii[u]);
    for (const k of [0, 1]) {
      low[k] = Math.min(low[k], points[2 * u + k]);
      high[k] = Math.max(high[k], points[2 * u + k]);
    }
  }
  if (!n || !width || !height) return;
  const fits = [width, height].map((side, k) => side / (high[k] - low[k] + 2 * margin));
  view.scale = 0.92 * Math.min(...fits);
  view.x = width / 2 - (view.scale * (low[0] + high[0])) / 2;
  view.y = height / 2 + (view.scale * (low[1] + high[1])) / 2;
}

// Choosing

function nodeAt(x, y) {
  let best = -1, least = 6;
  for (let u = 0; u < n; u++) {
    const dx = screenX(u) - x, dy = screenY(u) - y;
    const gap = Math.sqrt(dx * dx + dy * dy) - screenRadius(u);
    if (gap < least) [best, least] = [u, gap];
  }
  return best;
}

// Outlines are convex and run anticlockwise.
function outlineAt(left, top) {
  const x = (left - view.x) / view.scale, y = (view.y - top) / view.scale;
  const holds = ({ corners: c }) => c.every((_, i) => {
    const next = (i + 2) % c.length;
    return i % 2 || (c[next] - c[i]) * (y - c[i + 1]) >= (c[next + 1] - c[i + 1]) * (x - c[i]);
  });
  return level.outlines.find(holds)?.label ?? -1;
}

function isolate(label, node = -1) {
  [isolated, chosen] = [label, node];
  let status = HINT;
  if (label >= 0) {
    const hubs = Array.from(byDegree.filter(inFocus).subarray(0, 3), (u) => names[u]);
    const size = counted(level.sizes[label], "node");
    status = `Community ${label}: ${size}, led by ${hubs.join(", ")}`;
  }
  element("status").textContent = status;
}

function visit(u) {
  element("matches").hidden = true;
  hovered = -1;
  isolate(u < 0 ? -1 : level.labels[u], u);
  frameFocus();
  paint();
}

function matchesOf(text) {
  const query = text.toLowerCase();
  if (!query) return [];
  const found = byDegree.filter((u) => searchable[u].includes(query));
  const exact = found.filter((u) => searchable[u] === query).subarray(0, MOST_MATCHES);
  return [...new Set([...exact, ...found.subarray(0, MOST_MATCHES)])].slice(0, MOST_MATCHES);
}

function listMatches() {
  const text = element("search").value, list = element("matches");
  list.replaceChildren(...matchesOf(text).map((u) => Object.assign(
    document.createElement("button"), { textContent: names[u], onclick: () => visit(u) })));
  if (!list.children.length) list.textContent = "No such node";
  list.hidden = !text;
}

// Events

const pointers = new Map();
let dragged = 0;

function locate(event) {
  const { left, top } = stage.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

function hover(u) {
  if (u === hovered) return;
  hovered = u;
  stage.style.cursor = u < 0 ? "" : "pointer";
  paintOverlay();
}

stage.onpointerdown = (event) => {
  if (event.button) return;
  stage.setPointerCapture(event.pointerId);
  dragged = pointers.size ? Infinity : 0;
  pointers.set(event.pointerId, locate(event));
  element("matches").hidden = true;
};
stage.onpointermove = (event) => {
  const now = locate(event), before = pointers.get(event.pointerId);
  if (!before) return hover(nodeAt(now.x, now.y));
  const other = [...pointers.values()].find((pointer) => pointer !== before);
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  pointers.set(event.pointerId, now);
  dragged += distance(now, before);
  if (other) zoom((distance(now, other) + 1) / (distance(before, other) + 1), other.x, other.y);
  else pan(now.x - before.x, now.y - before.y);
};
stage.onpointerup = (event) => {
  if (!pointers.delete(event.pointerId) || dragged > 4) return;
  const { x, y } = locate(event), u = nodeAt(x, y);
  const label = u < 0 ? outlineAt(x, y) : level.labels[u];
  isolate(label === isolated && u < 0 ? -1 : label, u);
  paint();
};
stage.onpointercancel = (event) => pointers.delete(event.pointerId);
stage.onpointerleave = () => hover(-1);
stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { x, y } = locate(event);
  zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -300, 300) / 400), x, y);
}, { passive: false });

const KEYS = {
  "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), Escape: () => visit(-1),
  ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0),
  ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
};
stage.onkeydown = (event) => {
  if (!KEYS[event.key] || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
};
element("zoom-in").onclick = KEYS["+"];
element("zoom-out").onclick = KEYS["-"];
element("reset").onclick = KEYS.Escape;
element("search").oninput = listMatches;
element("search").onkeydown = (event) => {
  if (event.key === "Enter") element("matches").firstElementChild?.click();
};
element("level").onchange = (event) => {
  level = levels[event.target.selectedIndex];
  isolate(chosen < 0 ? -1 : level.labels[chosen], chosen);
  paint();
};

// Start

for (const { sizes } of levels) {
  element("level").add(new Option(counted(sizes.length, "community", "communities")));
}
element("level").selectedIndex = data.main;
element("level").disabled = levels.length < 2;
element("summary").textContent = `${counted(n, "node")}, ${counted(data.edgeCount, "edge")}`;
if (edges.length < 2 * data.edgeCount) {
  element("summary").append(` (a sample of ${counted(edges.length / 2, "edge")} here)`);
}
isolate(-1);
new ResizeObserver(() => {
  [width, height] = [stage.clientWidth, stage.clientHeight];
  frameFocus();
  paint();
  document.body.dataset.ready = "";
}).observe(stage);
