// The server reads the table and renders what it makes of it. This script holds the mapping, and sends each correction.

const byId = (id) => document.getElementById(id);
const token = document.querySelector("meta[name=token]").content;
const wish = { upload: "", mapping: null, shown: null, revision: 0 };
let queue = Promise.resolve();

function refuse(message) {
  byId("refusal").hidden = !message;
  byId("refusal").querySelector("p").textContent = message;
}

async function post(address, body) {
  const response = await fetch(address, { method: "POST", headers: { "x-silcase-token": token }, body });
  if (response.headers.get("content-type")?.includes("json")) return response.json();
  throw new Error(await response.text());
}

// One thing at a time, since each correction builds on the mapping that the last one gave.
function inTurn(work) {
  const turn = (queue = queue
    .then(() => refuse(""))
    .then(work)
    .catch(({ message }) => refuse(message))
    .finally(() => turn === queue && delete document.body.dataset.busy));
  document.body.dataset.busy = "";
}

const asked = (more) => JSON.stringify({ ...wish, into: byId("into").value, name: byId("name").value, ...more });

async function preview(correction) {
  if (!wish.upload) return;
  const { html, mapping, revision } = await post("/import/preview", asked({ correction }));
  Object.assign(wish, { mapping, revision });
  const { id, value } = document.activeElement;
  const typed = document.activeElement.matches("#attempt input") && value !== document.activeElement.defaultValue;
  const { scrollLeft = 0, scrollTop = 0 } = byId("sheet") ?? {};
  byId("attempt").replaceChildren(...new DOMParser().parseFromString(html, "text/html").body.childNodes);
  byId("sheet")?.scrollTo(scrollLeft, scrollTop);
  const heir = id && byId(id);
  if (heir) heir.focus({ preventScroll: true });
  // The next field may be half typed by the time that the answer for the last one comes.
  if (heir && typed && heir.value !== value) Object.assign(heir, { value }).dataset.carried = "";
}

async function take() {
  const outcome = await post("/import/take", asked({ reason: byId("reason")?.value }));
  if (outcome.refused) {
    await preview();
    return refuse(outcome.message);
  }
  sessionStorage.setItem("message", outcome.message);
  location.assign(outcome.go);
}

function showName() {
  const { value, dataset } = byId("into").selectedOptions[0];
  byId("named").hidden = !dataset.named;
  byId("named").querySelector("span").textContent = `Name of the ${dataset.named}`;
  byId("name").setAttribute("list", `names-${value}`);
}

function correct({ dataset }, value) {
  inTurn(() => preview({ ...dataset, value }));
}

document.addEventListener("change", ({ target }) => {
  if (!target.isConnected || target.id === "reason") return;
  delete target.dataset.carried;
  if (target.dataset.do) return correct(target, target.value);
  if (target.id === "into") byId("name").value = "";
  showName();
  inTurn(async () => {
    const [file] = target.files ?? [];
    if (file) wish.upload = (await post(`/import/upload?${new URLSearchParams({ file: file.name })}`, file)).upload;
    if (target.id !== "name" || !Object.keys(wish.mapping ?? {}).length) Object.assign(wish, { mapping: null, shown: null });
    await preview();
  });
});

document.addEventListener("focusout", ({ target }) => {
  if (target.isConnected && target.dataset.do && "carried" in target.dataset && delete target.dataset.carried) correct(target, target.value);
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.id === "take") inTurn(take);
  else if (button?.dataset.show) inTurn(() => preview(void (wish.shown = Number(button.dataset.show))));
  else if (button?.dataset.do) correct(button, button.dataset.value ?? "");
});

showName();
