// Steps through a study's marks. Choices stay in the browser's tab until the sign-off, and the node says what they would give.
"use strict";

const CHOICES = {
  a: ["decision", "accept"], r: ["decision", "reject"],
  1: ["location", "periventricular"], 2: ["location", "juxtacortical"], 3: ["location", "subcortical"], 4: ["location", "infratentorial"],
  n: ["status", "new"], e: ["status", "enlarged"], u: ["status", "stable"], d: ["status", "shrunk"], g: ["status", "resolved"],
};
const STEPS = { arrowup: -1, arrowleft: -1, arrowdown: 1, arrowright: 1 };
const VIEW_KEYS = {
  o: () => viewer.toggle("outlined"), f: () => viewer.toggle("flickered"), w: () => viewer.nextWindow(), 0: () => viewer.reset(),
  ",": () => viewer.scroll(-1), ".": () => viewer.scroll(1), "+": () => viewer.zoom(1), "-": () => viewer.zoom(-1),
};
const SAME_KEYS = { pageup: ",", pagedown: ".", "=": "+" };
const CLEAR = "clear";

const byId = (id) => document.getElementById(id);
const form = byId("review");
const viewer = new Viewer(byId("viewer"));
const heldSeg = new URLSearchParams(location.search);
const storageKey = location.pathname + location.search;

// The review as the node has it, and as it would be signed. Each item's choices are by the fields of the sign-off.
let review;
let preview;
let choices = [];
let current = 0;
let previews = 0;
let blocked = true;
let signing = false;

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function notify(text) {
  Object.assign(byId("notice"), { textContent: text, hidden: !text });
}

async function ask(path, body) {
  const reply = await fetch(addressOf(form.dataset.study + path), body && { method: "POST", body });
  const isJson = reply.headers.get("Content-Type").startsWith("application/json");
  return { status: reply.status, body: isJson ? await reply.json() : { message: await reply.text() } };
}

async function fetchSlice(edition, z) {
  const reply = await fetch(addressOf(`${form.dataset.study}review/slices/${z}?edition=${edition}`));
  if (!reply.ok) throw new Error(reply.statusText);
  return new Uint8Array(await reply.arrayBuffer());
}

function fields() {
  const all = new URLSearchParams([...heldSeg, ["edition", review.edition]]);
  choices.forEach((own, at) => {
    for (const [field, value] of Object.entries(own)) all.set(`${field}-${at + 1}`, value);
    if (Object.keys(own).length) all.set(`title-${at + 1}`, review.items[at].title);
  });
  return all;
}

// Each choice is kept with its lesion's voxels, because another version of the result has other rows.
function save() {
  const work = choices.flatMap((own, at) => Object.keys(own).length
    ? [{ own, title: review.items[at].title, voxels: review.items[at].voxels, whole: review.items[own["part-of"] - 1]?.voxels }]
    : []);
  const { edition, flair, prior } = review;
  sessionStorage.setItem(storageKey, JSON.stringify({ edition, flair, prior, work, shown: review.items[current]?.voxels }));
}

// The index of the item that has most of these voxels and few others, or -1.
function itemWith(runs) {
  const voxels = [...voxelsOf(runs ?? [])];
  const dice = review.items.map(({ outline }) => (2 * voxels.filter((voxel) => outline.has(voxel)).length) / (voxels.length + outline.size));
  return Math.max(...dice) >= 0.5 ? dice.indexOf(Math.max(...dice)) : -1;
}

// Returns what the reader must be told.
function restore() {
  const saved = JSON.parse(sessionStorage.getItem(storageKey) ?? "null");
  choices = review.items.map(() => ({}));
  if (!saved) return "";
  const sameFlair = saved.flair === review.flair;
  const lost = [];
  for (const { own, title, voxels, whole } of saved.work) {
    const kept = { ...own };
    if (saved.prior !== review.prior) delete kept.status;
    if (whole) kept["part-of"] = itemWith(whole) + 1;
    if (!kept["part-of"]) delete kept["part-of"];
    const at = sameFlair ? itemWith(voxels) : -1;
    if (at >= 0) choices[at] = kept;
    if (at < 0 || Object.keys(kept).length < Object.keys(own).length) lost.push(title);
  }
  current = sameFlair ? Math.max(0, itemWith(saved.shown)) : 0;
  if (saved.edition === review.edition) return "";
  const decided = choices.filter((own) => Object.keys(own).length).length;
  return `The result has changed. This is version ${review.version}${review.signedBy && ", signed by " + review.signedBy}.`
    + (decided ? ` Your decisions on ${decided} of its marks are carried over: check them before you sign.` : "")
    + (lost.length ? ` Your decisions on these could not be carried over: ${lost.join(", ")}.` : "");
}

async function load() {
  const { status, body } = await ask("review?" + heldSeg);
  if (status !== 200) return notify(body.message);
  review = preview = body;
  review.items.forEach((item) => (item.outline = voxelsOf(item.voxels)));
  notify(restore());
  const has = { prior: review.showsPrior, comparison: review.compared, slices: !!review.layout };
  form.querySelectorAll("[data-with]").forEach((part) => (part.hidden = !has[part.dataset.with]));
  form.querySelectorAll(".keys").forEach((part) => (part.hidden ||= !review.items.length));
  byId("viewer").hidden = !review.layout || !review.items.length;
  byId("prior-name").textContent = `Prior, ${review.priorDate}`;
  Object.assign(byId("version"), {
    textContent: `Version ${review.version}, ${review.signedBy ? "signed off by " + review.signedBy : "not signed"}`,
    className: review.signedBy ? "badge good" : "badge",
    hidden: false,
  });
  byId("warnings").replaceChildren(...review.warnings.map((warning) => element("li", warning)));
  byId("warnings").hidden = !review.warnings.length;
  byId("marks").replaceChildren(...review.items.map(() => document.createElement("li")));
  viewer.open(review, fetchSlice.bind(null, review.edition));
  block(false);
  form.hidden = false;
  await update();
}

function block(now) {
  blocked = now;
  form.classList.toggle("blocked", now);
}

async function update() {
  save();
  draw();
  const mine = ++previews;
  byId("totals").ariaBusy = "true";
  const { status, body } = await ask("review/preview", fields());
  if (mine !== previews) return;
  byId("totals").ariaBusy = "false";
  if (status === 409) {
    block(true);
    await load();
  } else if (status === 200) {
    preview = body;
    draw();
  } else {
    tell(body.message, false);
  }
}

// By field: this reader's choices, and the earlier decisions that they leave standing.
function decisionsOn(at) {
  const all = Object.fromEntries(review.items[at].decisions.map((made) => [made.field, made]));
  for (const [field, value] of Object.entries(choices[at])) {
    if (value === CLEAR) delete all[field];
    else if (all[field]?.value !== String(value)) all[field] = { field, value };
  }
  return all;
}

function inWords({ field, value }) {
  if (field === "part-of") return "part of " + preview.items[value - 1].title.toLowerCase();
  return field === "decision" ? value + "ed" : value;
}

function authorOf({ reader, time }) {
  if (reader === undefined) return "you, not yet signed";
  return (reader || "the held SEG") + (time ? ", " + new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }) : "");
}

function draw() {
  const titleOf = ({ title, status }) => title + (status ? ", " + status : "");
  [...byId("marks").children].forEach((row, at) => {
    const made = Object.values(decisionsOn(at));
    const tone = made.some(({ value }) => value === "reject") ? "bad" : Object.keys(choices[at]).length ? "good" : "";
    row.replaceChildren(element("span", titleOf(preview.items[at])), ...(made.length ? [element("output", made.map(inWords).join(", "), "badge " + tone)] : []));
    row.classList.toggle("uncounted", !preview.items[at].counts);
    row.ariaCurrent = at === current ? "true" : null;
  });
  const decided = choices.filter((own) => Object.keys(own).length).length;
  byId("progress").textContent = choices.length ? `Mark ${current + 1} of ${choices.length}; ${decided} decided` : "No marks";
  const { totals } = preview;
  byId("totals").textContent = totals ? `To be signed: ${totals.text}${totals.changes && " Changes: " + totals.changes + "."}` : "";
  const item = review.items[current];
  const size = ({ volumeMm3 }) => (volumeMm3 ? `, ${Math.round(volumeMm3)} mm³` : "");
  byId("title").textContent = item ? titleOf(preview.items[current]) + size(preview.items[current]) : "Nothing is marked";
  byId("facts").textContent = item ? `Found: ${item.facts}.` : "To add a lesion, draw it in a viewer and send the SEG to the node.";
  byId("close-up").hidden = !item || !!review.layout;
  if (item) drawItem(item);
}

function drawItem(item) {
  byId("decided").replaceChildren(...Object.values(decisionsOn(current)).map((made) => {
    const row = element("li", `${inWords(made)}: ${authorOf(made)} `);
    row.append(Object.assign(element("button", "Take back"), { type: "button", name: made.field }));
    return row;
  }));
  if (review.layout) {
    viewer.show(item);
    viewer.prefetch(review.items[current + 1]);
  } else {
    byId("close-up").src = `${form.dataset.study}files/${item.picture}?${review.edition}`;
  }
}

// Only the list scrolls. Scrolling the page would move the buttons under a finger.
function select(at) {
  current = Math.max(0, Math.min(choices.length - 1, at));
  const list = byId("marks");
  const row = list.children[current];
  list.scrollTop = Math.max(row.offsetTop + 2 * row.offsetHeight - list.clientHeight, Math.min(list.scrollTop, row.offsetTop - row.offsetHeight));
}

function takeBack(field) {
  if (review.items[current].decisions.some((made) => made.field === field)) choices[current][field] = CLEAR;
  else delete choices[current][field];
}

function choose(field, value) {
  if (field !== "decision" && decisionsOn(current).decision?.value === "reject") choices[current].decision = "accept";
  choices[current][field] = value;
}

function centreOf(item) {
  const sum = [0, 0, 0];
  for (const voxel of item.outline) positionOf(voxel, review.layout).forEach((place, axis) => (sum[axis] += place));
  return sum.map((total, axis) => (total * review.layout.spacingMm[axis]) / item.outline.size);
}

// With the nearest lesion, and at each further press with the next nearest.
function merge() {
  if (!review.layout) return;
  const here = centreOf(review.items[current]);
  const distance = (item) => Math.hypot(...centreOf(item).map((place, axis) => place - here[axis]));
  const wholes = review.items
    .filter((item, at) => at !== current && preview.items[at].counts && !decisionsOn(at)["part-of"])
    .map((item) => [distance(item), item.number])
    .sort(([one], [other]) => one - other)
    .map(([, number]) => number);
  if (wholes.length) choose("part-of", wholes[(wholes.indexOf(Number(decisionsOn(current)["part-of"]?.value)) + 1) % wholes.length]);
}

// A key works when the page shows its button: without a prior, no lesion has a status.
function press(key) {
  if (key === "s") {
    (byId("reader") ?? byId("sign-off")).focus();
    return true;
  }
  if (blocked || !choices.length || !(key in STEPS || form.querySelector(`[data-key="${CSS.escape(key)}"]`)?.offsetParent)) return false;
  if (key in VIEW_KEYS) {
    VIEW_KEYS[key]();
    return true;
  }
  if (key in CHOICES) choose(...CHOICES[key]);
  if (key === "m") merge();
  if (key === "c") Object.keys({ ...decisionsOn(current), ...choices[current] }).forEach(takeBack);
  select(current + (key in CHOICES ? 1 : STEPS[key] ?? 0));
  refreshReview();
  return true;
}

async function refreshReview() {
  if (signing) return;
  await (blocked ? load() : update()).then(() => (byId("offline").hidden = true), () => (byId("offline").hidden = false));
}

async function watch() {
  if (!document.hidden || !review) await refreshReview();
  setTimeout(watch, blocked ? 1000 : REFRESH_MILLIS);
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.activeElement.blur();
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input")) return;
  const key = SAME_KEYS[event.key.toLowerCase()] ?? event.key.toLowerCase();
  // A key that is held down must not decide on marks that nobody has seen.
  if ((!event.repeat || key in STEPS || key in VIEW_KEYS) && press(key)) event.preventDefault();
});

form.addEventListener("click", (event) => {
  const button = event.target.closest("button[type=button]");
  const row = event.target.closest("#marks li");
  // With the focus still on it, Space would press it again for the next mark.
  button?.blur();
  if (blocked) return;
  if (button?.dataset.key) return press(button.dataset.key);
  if (button) takeBack(button.name);
  if (row) select([...row.parentNode.children].indexOf(row));
  if (button || row) refreshReview();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (blocked) return;
  const all = fields();
  all.set("reader", byId("reader")?.value ?? "");
  // The reissue that follows is this reader's own, and no news to them.
  signing = true;
  previews++;
  signing = await post(byId("sign-off"), form.dataset.study + "sign-off", all);
  if (!signing) return refreshReview();
  sessionStorage.removeItem(storageKey);
  sessionStorage.setItem(MESSAGE_KEY, byId("answer").textContent);
  location.assign(addressOf(form.dataset.then));
});

watch();
