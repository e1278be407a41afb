// Keeps the parts marked data-live up to date, and posts for the buttons marked data-post.
"use strict";

const REFRESH_MILLIS = 4000;
const ANSWER_MILLIS = 10000;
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

async function post(button) {
  button.disabled = true;
  try {
    const reply = await fetch(addressOf(button.dataset.post), { method: "POST" });
    const isJson = reply.headers.get("Content-Type").startsWith("application/json");
    tell(isJson ? (await reply.json()).message : await reply.text(), reply.ok);
  } catch {
    tell("The node does not answer.", false);
  }
  button.disabled = false;
  await refresh();
}

function tell(message, ok) {
  const answer = document.getElementById("answer");
  answer.textContent = message;
  answer.className = ok ? "notice good" : "notice bad";
  answer.hidden = false;
  clearTimeout(answerTimer);
  answerTimer = setTimeout(() => (answer.hidden = true), ANSWER_MILLIS);
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, REFRESH_MILLIS);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-post]");
  if (button) post(button);
});
setTimeout(keepFresh, REFRESH_MILLIS);
