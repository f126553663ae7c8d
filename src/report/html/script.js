// The address holds the view, as in #f-0123&rule=math-error: a finding or a rule to go to, and the filters.
const FILTERS = ["text", "severity", "rule", "namespace", "open"];

const form = document.getElementById("filters");
const filters = form?.elements;
const notice = document.getElementById("notice");
const cards = [...document.querySelectorAll("article")];
const done = rememberedMarks(cards, () => keepingPlace(draw));
const unfolded = new Set();
const texts = new Map();
const number = new Intl.NumberFormat("en").format;

// Without the labels and buttons, which every card has.
function textOf(card) {
  if (!texts.has(card)) {
    const parts = card.querySelectorAll("h3, .rule, article > p, dd:not(.fix), ins");
    texts.set(card, Array.from(parts, (part) => part.textContent).join("\n").toLowerCase());
  }
  return texts.get(card);
}

function chosenFilters() {
  return new URLSearchParams([...new FormData(form ?? undefined)].filter(([, value]) => value));
}

function setFilters(chosen) {
  form?.reset();
  for (const name of FILTERS.filter((name) => form && chosen.has(name))) {
    if (name === "open") filters.open.checked = true;
    else filters[name].value = chosen.get(name);
  }
}

function matcher() {
  const { severity, rule, namespace, open, text = "" } = Object.fromEntries(chosenFilters());
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  return (card) =>
    (!severity || card.classList.contains(severity)) &&
    (!rule || card.dataset.rule === rule) &&
    (!namespace || card.dataset.namespace === namespace) &&
    !(open && done.has(card)) &&
    words.every((word) => textOf(card).includes(word));
}

function draw() {
  if (!form) return;
  const matching = new Set(cards.filter(matcher()).map((card) => card.id));
  const isFolded = ({ dataset: { foldedUnder } }) => matching.has(foldedUnder) && !unfolded.has(foldedUnder);
  for (const batch of document.querySelectorAll(".batch")) {
    let shown = 0;
    for (const card of batch.children) {
      shown += !card.toggleAttribute("hidden", !matching.has(card.id) || isFolded(card));
      if (card.classList.contains("is-done") !== done.has(card)) {
        card.querySelector(".done").setAttribute("aria-pressed", card.classList.toggle("is-done"));
      }
    }
    batch.hidden = shown === 0;
    batch.style.setProperty("--shown", shown);
  }
  const count = matching.size ? `Showing ${number(matching.size)} of ${number(cards.length)}` : "No finding matches";
  const marked = cards.filter(done.has).length;
  filters.count.value = marked ? `${count} · ${number(marked)} done` : count;
  filters.clear.hidden = !chosenFilters().toString();
}

function keepingPlace(change) {
  const matches = matcher();
  const place = currentPlace((card) => !card.hidden && matches(card));
  change();
  returnTo(place);
}

function unfold(id, isOpen) {
  unfolded[isOpen ? "add" : "delete"](id);
  document.querySelector(`#${id} .unfold`).setAttribute("aria-expanded", isOpen);
}

// Shows the view of the address.
function arrive() {
  const place = enterEntry();
  const wanted = new URLSearchParams(location.hash.slice(1));
  const id = [...wanted.keys()].find((key) => !FILTERS.includes(key));
  const target = id && (document.getElementById(id) ?? cards.find((card) => idsOf(card).includes(id)));
  setFilters(wanted);
  if (cards.includes(target) && !matcher()(target)) form.reset();
  for (const card of [target, document.getElementById(place?.id)]) {
    if (card?.dataset?.foldedUnder) unfold(card.dataset.foldedUnder, true);
  }
  draw();
  document.querySelector(".is-target")?.classList.remove("is-target");
  target?.classList.add("is-target");
  notice.hidden = !id?.startsWith("f-") || Boolean(target);
  notice.textContent = "This report does not have the finding that the link leads to. It may have been mended since, or left out of this run.";
  if (!notice.hidden) scrollTo(0, 0);
  else if (place) returnTo(place);
  else if (target) goTo(target);
}

function goTo(target) {
  target.focus({ preventScroll: true });
  settle(() => target.scrollIntoView());
}

// Makes the filters a new entry of the history, or with `method` a change of the present one.
function record(targetId, method = "pushState") {
  const view = [targetId, chosenFilters().toString()].filter(Boolean).join("&");
  savePlace();
  history[method](null, "", view ? `#${view}` : location.href.split("#")[0]);
  enterEntry();
  notice.hidden = true;
}

function scrollToFindings() {
  scrollBy(0, form.parentElement.getBoundingClientRect().top);
}

function focusFirstShown(candidates) {
  (candidates.find((card) => !card.hidden) ?? filters.text).focus({ preventScroll: true });
}

let lastChanged = null;

function onFilterChange({ target }) {
  // All the letters of a search are one step back.
  record(null, target === filters.text && lastChanged === entry ? "replaceState" : "pushState");
  lastChanged = target === filters.text ? entry : null;
  if (target === filters.open) return keepingPlace(draw);
  draw();
  if (form.parentElement.getBoundingClientRect().top < 0) scrollToFindings();
}

function showOnly(rule) {
  setFilters(new URLSearchParams({ rule }));
  record();
  draw();
  focusFirstShown(cards);
  if (rule) scrollToFindings();
}

function toggleDone(card) {
  done.toggle(card);
  draw();
  if (card.hidden) focusFirstShown(cards.slice(cards.indexOf(card)));
}

let wasDoneClicked = false;

function onClick(event) {
  // The second click of a double click would undo the mark, or hit the finding that has moved up.
  if (wasDoneClicked && event.detail > 1) return event.preventDefault();
  const control = event.target.closest('button, a[href^="#"]');
  wasDoneClicked = control?.matches(".done");
  const opensElsewhere = control?.hash && (event.ctrlKey || event.metaKey || event.shiftKey);
  if (!control || opensElsewhere) return;
  event.preventDefault();
  const card = control.closest("article");
  if (control.matches(".copy")) {
    copy(control);
  } else if (control.matches(".done")) {
    toggleDone(card);
  } else if (control.matches(".unfold")) {
    unfold(card.id, !unfolded.has(card.id));
    draw();
  } else if (control.dataset.selects || control === filters.clear) {
    showOnly(control.dataset.selects ?? "");
  } else {
    record(control.hash.slice(1));
    arrive();
  }
}

async function copy(button) {
  const source = button.parentElement.querySelector("ins");
  const { exact } = source.dataset;
  try {
    await navigator.clipboard.writeText(exact ? decodeURIComponent(exact) : source.textContent);
    button.textContent = "Copied";
  } catch {
    // Pages that are served over plain HTTP have no clipboard.
    getSelection().selectAllChildren(source);
    button.textContent = !exact && document.execCommand("copy") ? "Copied" : "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

form?.addEventListener("submit", (event) => event.preventDefault());
form?.addEventListener("input", onFilterChange);
document.addEventListener("click", onClick);
addEventListener("popstate", () => {
  savePlace();
  arrive();
});
arrive();
