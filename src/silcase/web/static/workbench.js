// The server holds the study and renders every page. This script sends what the user does, and keeps the page current.

const byId = (id) => document.getElementById(id);
const token = document.querySelector("meta[name=token]").content;
const typedIn = new WeakSet();
const POLL_MS = 600;

let revision = Number(byId("page").dataset.revision);
let resultsShown = location.href + byId("page").dataset.resultStamp;
let queue = Promise.resolve();
let waiting = 0;
let pointerUp = Promise.resolve();
let focusNext = "";
let offline = false;

// Bring `old` into line with `fresh`, so that focus, scrolling and half-typed text survive.
function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.hasAttribute("data-keep")) return;
  const value = fresh.value;
  const isViewState = (name) => ["open", "aria-expanded", "data-open"].includes(name);
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !isViewState(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !isViewState(name)) old.setAttribute(name, value);
  }
  const wanted = new Map([...fresh.children].map((child) => [child.id, child.nodeName]));
  for (const child of [...old.children]) {
    if (child.id && wanted.get(child.id) !== child.nodeName) child.remove();
  }
  const known = new Map([...old.children].map((child) => [child.id, child]));
  let cursor = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    const match = child.id ? known.get(child.id) : cursor?.nodeName === child.nodeName && !cursor.id && cursor;
    if (match && child.id) {
      while (cursor && cursor !== match && !cursor.id) {
        const spare = cursor;
        cursor = cursor.nextSibling;
        spare.remove();
      }
    }
    if (match && match === cursor) cursor = cursor.nextSibling;
    else old.insertBefore(match || child, cursor);
    if (match) morph(match, child);
  }
  while (cursor) {
    const spare = cursor;
    cursor = cursor.nextSibling;
    spare.remove();
  }
  if (old.matches(":is(input, select, textarea)[data-do]") && !typedIn.has(old) && old.value !== value) old.value = value;
}

async function fetchPage(part) {
  const response = await fetch(location.href, { headers: { "x-silcase-part": part } });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// Results come apart from the form, since their figures take a moment to draw.
async function refreshResults() {
  const wanted = location.href + byId("page").dataset.resultStamp;
  if (wanted === resultsShown) return;
  resultsShown = wanted;
  byId("results").setAttribute("aria-busy", "true");
  const fresh = await fetchPage("results");
  if (wanted !== resultsShown) return;
  byId("results").replaceChildren(...fresh.getElementById("results").childNodes);
  byId("results").removeAttribute("aria-busy");
}

async function refresh() {
  const fresh = await fetchPage("frame");
  // Nothing may move between the press and the release of a click.
  await pointerUp;
  if (waiting > 1) return;
  if (fresh.querySelector("meta[name=token]").content !== token) return location.reload();
  const focused = document.activeElement;
  const page = fresh.getElementById("page");
  // Text that is being typed was meant for the study as it was.
  const typing = typedIn.has(focused) && Number(page.dataset.revision) !== revision;
  document.title = fresh.title;
  morph(byId("page"), page);
  if (!typing) revision = Number(page.dataset.revision);
  const next = byId(focusNext)?.querySelector("input, select, textarea, button:not(.icon)");
  if (next) next.focus();
  else if (focused !== document.body && !focused.isConnected) (byId(focused.id) ?? byId("main")).focus({ preventScroll: true });
  focusNext = "";
  refreshResults().catch(() => (resultsShown = ""));
}

let noticeTimer;
function tell(message, bad = false) {
  const notice = byId("notice");
  notice.querySelector("p").textContent = message;
  notice.className = bad ? "bad" : "";
  notice.hidden = !message;
  clearTimeout(noticeTimer);
  if (!bad && message.length < 140) noticeTimer = setTimeout(() => (notice.hidden = true), 6000);
}

// One thing at a time, in the order in which the user did them.
function inTurn(work) {
  waiting += 1;
  document.body.dataset.busy = "";
  queue = queue
    .then(work)
    .then(refresh)
    .catch(lostContact)
    .finally(() => {
      waiting -= 1;
      if (!waiting) delete document.body.dataset.busy;
    });
}

function lostContact() {
  offline = true;
  tell("The workbench does not answer. If it was stopped, start it again with silcase serve.", true);
}

function askHowToShare(others) {
  const dialog = byId("shared");
  byId("shared-with").textContent = others;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

function turnTo(address, replace = false) {
  const otherItem = address.split("&")[0] !== (location.pathname + location.search).split("&")[0];
  history[replace ? "replaceState" : "pushState"](null, "", address);
  if (otherItem) for (const scrolled of [window, byId("outcome")]) scrolled.scrollTo(0, 0);
}

async function post(address, body) {
  const response = await fetch(address, { method: "POST", headers: { "x-silcase-token": token }, body });
  const isJson = response.headers.get("content-type")?.includes("json");
  const outcome = isJson ? await response.json() : { message: await response.text(), refused: true };
  if (outcome.revision) revision = outcome.revision;
  if (outcome.message || !outcome.refused) tell(outcome.message, outcome.refused);
  focusNext = outcome.focus ?? "";
  return outcome;
}

function act(action) {
  inTurn(async () => {
    let outcome = await post("/action", JSON.stringify({ ...action, revision }));
    const shared = outcome.shared_with && (await askHowToShare(outcome.shared_with));
    if (shared) outcome = await post("/action", JSON.stringify({ ...action, revision, shared }));
    if (outcome.go) turnTo(outcome.go, action.do === "rename");
  });
}

const actionOf = ({ dataset }, value) => ({ do: dataset.do, path: JSON.parse(dataset.path ?? "[]"), value });

function commit(control) {
  if (typedIn.delete(control)) act(actionOf(control, control.value));
}

document.addEventListener("input", ({ target }) => target.dataset.do && typedIn.add(target));
document.addEventListener("change", ({ target }) => commit(target));
document.addEventListener("focusout", ({ target }) => target.value === target.defaultValue && typedIn.delete(target));

document.addEventListener("pointerdown", ({ target }) => {
  if (target.closest("select")) return;
  pointerUp = new Promise((resolve) => {
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(resolve), { once: true });
    setTimeout(resolve, 1500);
  });
});

document.addEventListener("click", (event) => {
  const pressed = event.target.closest("button, a[href^='/']");
  if (!pressed) return;
  if (pressed.closest("#notice")) byId("notice").hidden = true;
  else if (pressed.closest("dialog")) byId("shared").close(pressed.value);
  else if (pressed.dataset.do) act(actionOf(pressed, pressed.dataset.value ?? ""));
  else if ("more" in pressed.dataset) pressed.ariaExpanded = pressed.parentElement.toggleAttribute("data-open");
  else if (pressed.href && !pressed.pathname.includes(".") && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    // A change that is still on its way would be lost if the browser left the page.
    event.preventDefault();
    const address = pressed.getAttribute("href");
    inTurn(() => turnTo(address, "stay" in pressed.dataset));
  }
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const given = Object.fromEntries(new FormData(form));
  if (form.dataset.do) {
    act(actionOf(form, given.value));
    form.reset();
    form.closest("details")?.removeAttribute("open");
  } else {
    const query = { ...given, file: given.file.name, name: form.dataset.import };
    inTurn(() => post(`/worksheet?${new URLSearchParams({ ...query, revision })}`, given.file));
  }
});

document.addEventListener("toggle", ({ target }) => target.open && target.querySelector("input")?.focus(), true);

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") byId("notice").hidden = true;
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const command = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  // While text is being typed, undo belongs to the field.
  if (!command || (command !== "save" && (typedIn.has(event.target) || event.target.form))) return;
  event.preventDefault();
  commit(event.target);
  act({ do: command });
});

addEventListener("popstate", () => inTurn(() => {}));

async function poll() {
  try {
    const state = await (await fetch("/state")).json();
    if (offline) tell("");
    if (!waiting && (offline || state.stamp !== byId("page").dataset.stamp)) inTurn(() => {});
    offline = false;
    if (byId("done") && state.task) [byId("task").textContent, byId("done").value] = [state.task, state.done];
  } catch {
    lostContact();
  }
  setTimeout(poll, POLL_MS);
}
poll();
