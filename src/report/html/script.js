"use strict";

const form = document.getElementById("filters");
if (form) start(form.elements);

function start(filters) {
  const batches = [...document.querySelectorAll(".batch")];
  const cards = [...document.querySelectorAll("article")];
  const texts = new Map();
  const done = rememberedMarks(cards);
  const number = new Intl.NumberFormat("en").format;

  // Without the labels and buttons, which every card has.
  function textOf(card) {
    if (!texts.has(card)) {
      const parts = card.querySelectorAll("h3, .rule, article > p, dd:not(.fix), ins");
      texts.set(card, Array.from(parts, (part) => part.textContent).join("\n").toLowerCase());
    }
    return texts.get(card);
  }

  function filter() {
    const [severity, rule, namespace] = ["severity", "rule", "namespace"].map((name) => filters[name].value);
    const words = filters.text.value.toLowerCase().split(/\s+/).filter(Boolean);
    const hidesDone = filters.open.checked;
    const matches = (card) =>
      (!severity || card.classList.contains(severity)) &&
      (!rule || card.getAttribute("data-rule") === rule) &&
      (!namespace || card.getAttribute("data-namespace") === namespace) &&
      !(hidesDone && done.ids.has(card.id)) &&
      words.every((word) => textOf(card).includes(word));
    let total = 0;
    for (const batch of batches) {
      let shown = 0;
      for (const card of batch.children) shown += !card.toggleAttribute("hidden", !matches(card));
      batch.hidden = shown === 0;
      batch.style.setProperty("--shown", shown);
      total += shown;
    }
    const count = total ? `Showing ${number(total)} of ${number(cards.length)}` : "No finding matches";
    filters.count.value = done.ids.size ? `${count} · ${number(done.ids.size)} done` : count;
    filters.clear.hidden = !(severity || rule || namespace || words.length || hidesDone);
  }

  function clear(rule = "") {
    form.reset();
    filters.rule.value = rule;
    filter();
  }

  function mark(card, isDone) {
    card.classList.toggle("is-done", isDone);
    card.querySelector(".done").setAttribute("aria-pressed", isDone);
    done.ids[isDone ? "add" : "delete"](card.id);
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    filter();
    if (form.parentElement.getBoundingClientRect().top < 0) scrollToFindings();
  });
  document.addEventListener("click", (event) => {
    const control = event.target.closest("button, .chart a");
    if (!control) return;
    if (control.matches(".copy")) {
      copy(control);
    } else if (control.matches(".done")) {
      const card = control.closest("article");
      mark(card, !done.ids.has(card.id));
      done.save();
      filter();
    } else if (control.dataset.selects) {
      event.preventDefault();
      clear(control.dataset.selects);
      scrollToFindings();
    } else if (control === filters.clear || document.querySelector(control.hash).hidden) {
      clear();
    }
  });

  cards.filter((card) => done.ids.has(card.id)).forEach((card) => mark(card, true));
  filter();
}

function scrollToFindings() {
  scrollBy(0, form.parentElement.getBoundingClientRect().top);
}

// Marks belong to one set of findings: what a later report still finds is not done.
function rememberedMarks(cards) {
  const hash = cards.reduce((sum, card) => (Math.imul(sum, 31) + parseInt(card.id.slice(-8), 16)) | 0, 0);
  const key = `exprlint-done-${hash}`;
  const stored = unlessRefused(() => localStorage.getItem(key));
  const ids = new Set(stored ? stored.split(" ") : []);
  return { ids, save: () => unlessRefused(() => localStorage.setItem(key, [...ids].join(" "))) };
}

// A browser may deny storage to a file. The marks then last until the page is closed.
function unlessRefused(action) {
  try {
    return action();
  } catch {
    return null;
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
