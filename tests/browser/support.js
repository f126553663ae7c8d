// Reports of the real program, opened from files in a real browser.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const EXPRLINT = process.env.EXPRLINT ?? join(import.meta.dirname, "../../target/debug/exprlint");
const DESKTOP = { viewport: { width: 1200, height: 800 } };
export const PHONE = { viewport: { width: 375, height: 667 }, isMobile: true, hasTouch: true };

function findBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const places = ["chromium", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? places.find(existsSync);
  if (!found) throw new Error("install Chromium, or name its program in CHROMIUM");
  return found;
}

const scratch = mkdtempSync(join(tmpdir(), "exprlint-browser-"));
const browser = await chromium.launch({ executablePath: findBrowser() });
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

// Lints the folder `pages`, which holds these files, and gives the address of the report.
export function report(files, ...flags) {
  const cwd = mkdtempSync(join(scratch, "wiki-"));
  for (const [name, text] of Object.entries(files)) {
    const file = join(cwd, "pages", name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  const usual = ["pages", "--format=html", "--output=report.html", "--now=2026-03-04T05:06:07Z"];
  const run = spawnSync(EXPRLINT, [...usual, ...flags], { cwd, encoding: "utf8" });
  if (run.status !== 0 && run.status !== 1) throw run.error ?? new Error(run.stderr);
  return pathToFileURL(join(cwd, "report.html")).href;
}

// A tab of a browser that has stored nothing. An error in its scripts fails the test.
export async function open(test, address, device = DESKTOP) {
  const context = await browser.newContext(device);
  const errors = [];
  context.on("weberror", (problem) => errors.push(problem.error()));
  test.after(async () => {
    await context.close();
    if (errors.length) throw errors[0];
  });
  return openTab(context, address);
}

export async function openTab(context, address) {
  const page = await context.newPage();
  await page.goto(address);
  await settled(page);
  return page;
}

export function settled(page) {
  return page.evaluate(async () => {
    for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
  });
}

export const shown = (page) => page.locator("article:not([hidden])");
export const idsOf = (cards) => cards.evaluateAll((all) => all.map((card) => card.id));
export const doneIds = (page) => idsOf(page.locator("article.is-done"));
export const topOf = (element) => element.evaluate((it) => Math.round(it.getBoundingClientRect().top));
export const isInSight = (element) =>
  element.evaluate((it) => {
    const { top, height } = it.getBoundingClientRect();
    return height > 0 && top >= 0 && top < innerHeight;
  });
