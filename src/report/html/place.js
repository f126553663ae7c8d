// Where the reader is, as a finding and its distance from the top. The browser's own memory is a number
// of pixels, which is wrong once findings are hidden or not yet laid out.
history.scrollRestoration = "manual";

const FRAMES_TO_SETTLE = 4;

// `isKept` says which findings will still be shown.
function currentPlace(isKept = (card) => !card.hidden) {
  const filters = document.getElementById("filters");
  if (!filters || filters.parentElement.getBoundingClientRect().top > 0) return { y: scrollY };
  const edge = Math.max(0, filters.getBoundingClientRect().bottom);
  const isBelowEdge = (element) => element.getBoundingClientRect().bottom > edge;
  for (const batch of document.querySelectorAll(".batch:not([hidden])")) {
    const card = isBelowEdge(batch) && [...batch.children].find((card) => isKept(card) && isBelowEdge(card));
    if (!card) continue;
    const { top } = card.getBoundingClientRect();
    return { id: card.id, top: top < innerHeight ? top : edge };
  }
  return { y: scrollY };
}

// The findings around a place get their true height only once they are in sight.
function settle(scroll, frames = FRAMES_TO_SETTLE) {
  scroll();
  if (frames) requestAnimationFrame(() => settle(scroll, frames - 1));
}

function returnTo({ id, top, y }) {
  const card = document.getElementById(id);
  if (card) settle(() => scrollBy(0, card.getBoundingClientRect().top - top));
  else scrollTo(0, y);
}

// Each entry of the history has a name, under which its place is kept.
let entry = null;

function savePlace() {
  unlessRefused(() => sessionStorage.setItem(`exprlint-place-${entry}`, JSON.stringify(currentPlace())));
}

// Gives the place at which the reader left this entry, if it is not a new one.
function enterEntry() {
  if (!history.state) history.replaceState(String(Math.random()), "");
  entry = history.state;
  return unlessRefused(() => JSON.parse(sessionStorage.getItem(`exprlint-place-${entry}`)));
}

addEventListener("pagehide", savePlace);

