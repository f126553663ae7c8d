"use strict";

// Done marks belong to one set of findings: what a later report still finds is not done.
const MARKS_KEY = `exprlint-marks-${document.body.dataset.marksKey}`;
// Reports of version 0.1 kept their marks under this prefix, and had other sets of findings.
const OLD_PREFIX = "exprlint-done-";
const TAKEN_OVER_KEY = "exprlint-taken-over";

// A browser may deny storage to a file. The marks then last until the page is closed.
function unlessRefused(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

function storedIds(key) {
  return unlessRefused(() => new Set(localStorage.getItem(key).split(" ").filter(Boolean)));
}

function storeIds(key, ids) {
  unlessRefused(() => localStorage.setItem(key, [...ids].join(" ")));
}

function idsOf(card) {
  return [card.id, ...(card.dataset.formerIds?.split(" ") ?? [])];
}

// An old mark holds for the same set of findings, and for the first other report that has its finding.
function takeOverOldMarks(cards) {
  const taken = storedIds(TAKEN_OVER_KEY) ?? new Set();
  const keys = unlessRefused(() => Object.keys(localStorage).filter((key) => key.startsWith(OLD_PREFIX))) ?? [];
  const holds = (key, id) => key === OLD_PREFIX + document.body.dataset.marksKey || !taken.has(id);
  const old = new Set(keys.flatMap((key) => [...storedIds(key)].filter((id) => holds(key, id))));
  const marked = cards.filter((card) => idsOf(card).some((id) => old.has(id)));
  const ids = new Set(marked.map((card) => card.id));
  if (ids.size) {
    storeIds(TAKEN_OVER_KEY, new Set([...taken, ...marked.flatMap(idsOf)]));
    storeIds(MARKS_KEY, ids);
  }
  return ids;
}

// `onChange` is called when another tab changes the marks.
function rememberedMarks(cards, onChange) {
  let ids = storedIds(MARKS_KEY) ?? takeOverOldMarks(cards);
  addEventListener("storage", () => {
    ids = storedIds(MARKS_KEY) ?? new Set();
    onChange();
  });
  return {
    has: (card) => ids.has(card.id),
    toggle(card) {
      const action = ids.has(card.id) ? "delete" : "add";
      ids = storedIds(MARKS_KEY) ?? ids;
      ids[action](card.id);
      storeIds(MARKS_KEY, ids);
    },
  };
}

