// Steps through the marks of the review page. Decisions stay in the browser's tab until the sign-off sends them all.
"use strict";

const DECISIONS = { a: "accept", r: "reject", n: "new", u: "unchanged" };
const LOCATIONS = { 1: "periventricular", 2: "juxtacortical", 3: "subcortical", 4: "infratentorial" };
const STEPS = { arrowup: -1, arrowleft: -1, arrowdown: 1, arrowright: 1 };
const WORDS = { accept: "accepted", reject: "rejected" };

const form = document.getElementById("review");
const figures = [...form.querySelectorAll("figure")];
const rows = [...form.querySelectorAll(".marks li")];
const fields = rows.map((row) => [...row.querySelectorAll("input")]);
const signOff = document.getElementById("sign-off");
const storageKey = location.pathname + form.dataset.edition;
let current = 0;

function draw() {
  fields.forEach(([decision, place], at) => {
    const words = [WORDS[decision.value] ?? decision.value, place.value].filter(Boolean).join(", ");
    for (const badge of [rows[at], figures[at]].map((part) => part.querySelector("output"))) {
      badge.textContent = words;
      badge.hidden = !words;
      badge.className = "badge " + (decision.value === "reject" ? "bad" : "good");
    }
    figures[at].hidden = at !== current;
    rows[at].ariaCurrent = at === current ? "true" : null;
  });
  const decided = fields.filter((pair) => pair.some((field) => field.value)).length;
  document.getElementById("progress").textContent = rows.length ? `Mark ${current + 1} of ${rows.length}; ${decided} decided` : "No marks";
  rows[current]?.scrollIntoView({ block: "nearest" });
  // So that the next picture is there when the key is pressed.
  figures[current + 1]?.querySelector("img").removeAttribute("loading");
}

function step(by) {
  current = Math.max(0, Math.min(rows.length - 1, current + by));
}

function decide(key) {
  const [decision, place] = fields[current];
  if (key in LOCATIONS) {
    place.value = LOCATIONS[key];
    if (decision.value === "reject") decision.value = "";
  } else {
    decision.value = DECISIONS[key] ?? "";
    if (key === "r" || key === "c") place.value = "";
  }
  sessionStorage.setItem(storageKey, JSON.stringify(fields.flat().map((field) => field.value)));
  if (key !== "c") step(1);
}

// A key works when the page has its button: without a prior, nothing is new or unchanged.
function press(key) {
  if (key === "s") (document.getElementById("reader") ?? signOff).focus();
  else if (key in STEPS) step(STEPS[key]);
  else if (form.querySelector(`[data-key="${CSS.escape(key)}"]`)) decide(key);
  else return false;
  draw();
  return true;
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.activeElement.blur();
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input")) return;
  // A key that is held down must not decide on marks that nobody has seen.
  const key = event.key.toLowerCase();
  if ((!event.repeat || key in STEPS) && press(key)) event.preventDefault();
});

form.addEventListener("click", (event) => {
  const row = event.target.closest(".marks li");
  const key = event.target.closest("[data-key]")?.dataset.key;
  if (key) press(key);
  if (row) {
    current = rows.indexOf(row);
    draw();
  }
});

JSON.parse(sessionStorage.getItem(storageKey) ?? "[]").forEach((value, at) => (fields[at >> 1][at & 1].value = value));
draw();
