// Keeps the parts marked data-live up to date, and posts for the buttons marked data-post and the forms marked data-action.
"use strict";

const REFRESH_MILLIS = 4000;
const ANSWER_MILLIS = 10000;
const MESSAGE_KEY = "message for the next page";
let answerTimer;

// fetch refuses an address with a password in it, which the page's own may have.
function addressOf(relative) {
  return new URL(relative, location.origin + location.pathname + location.search);
}

async function refresh() {
  try {
    const reply = await fetch(addressOf(""), { signal: AbortSignal.timeout(30000) });
    if (!reply.ok) throw new Error(reply.statusText);
    show(new DOMParser().parseFromString(await reply.text(), "text/html"));
    document.body.classList.remove("stale");
    document.getElementById("offline").hidden = true;
  } catch {
    document.body.classList.add("stale");
    document.getElementById("offline").hidden = false;
  }
}

function show(fresh) {
  const focused = document.activeElement?.id;
  const selection = getSelection();
  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(part.id);
    const inUse = part.querySelector("button:disabled") || (!selection.isCollapsed && part.contains(selection.anchorNode));
    if (next && !inUse && next.innerHTML !== part.innerHTML) part.replaceWith(next);
  }
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

// Resolves to whether the node did it.
async function post(button, address, body) {
  button.disabled = true;
  let ok = false;
  try {
    const reply = await fetch(addressOf(address), { method: "POST", body });
    const isJson = reply.headers.get("Content-Type").startsWith("application/json");
    ok = reply.ok;
    tell(isJson ? (await reply.json()).message : await reply.text(), ok);
  } catch {
    tell("The node does not answer.", false);
  }
  button.disabled = false;
  return ok;
}

async function submit(form, button) {
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return;
  if (!(await post(button, form.dataset.action, new URLSearchParams(new FormData(form))))) return;
  if (form.dataset.then) {
    sessionStorage.setItem(MESSAGE_KEY, document.getElementById("answer").textContent);
    location.assign(addressOf(form.dataset.then));
  } else {
    await refresh();
  }
}

function tell(message, ok) {
  const answer = document.getElementById("answer");
  answer.textContent = message;
  answer.className = ok ? "notice good" : "notice bad";
  answer.hidden = false;
  clearTimeout(answerTimer);
  if (ok) answerTimer = setTimeout(() => (answer.hidden = true), ANSWER_MILLIS);
}

// The clipboard's API exists only under HTTPS and on loopback. Elsewhere the selected text is copied.
async function copy(element) {
  try {
    await navigator.clipboard.writeText(element.textContent);
  } catch {
    getSelection().selectAllChildren(element);
    if (!document.execCommand("copy")) return tell("The text is selected. Press Ctrl+C to copy it.", false);
    getSelection().removeAllRanges();
  }
  tell("Copied.", true);
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, REFRESH_MILLIS);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-post]");
  if (button) post(button, button.dataset.post).then(refresh);
  if (event.target.dataset.copy) copy(document.getElementById(event.target.dataset.copy));
  if (event.target.id === "answer") event.target.hidden = true;
});
document.addEventListener("submit", (event) => {
  if (!event.target.dataset.action) return;
  event.preventDefault();
  submit(event.target, event.target.querySelector("button:not([type=button])"));
});
if (sessionStorage.getItem(MESSAGE_KEY)) tell(sessionStorage.getItem(MESSAGE_KEY), true);
sessionStorage.removeItem(MESSAGE_KEY);
// A page without live parts of its own may be the answer to a POST, which cannot be fetched again.
if (document.querySelector("main [data-live]")) setTimeout(keepFresh, REFRESH_MILLIS);
