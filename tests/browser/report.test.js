// What an editor does with the HTML report.

import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, doneIds, idsOf, isInSight, open, openTab, report, settled, shown, topOf } from "./support.js";

const ERROR = "{{#expr: 1/0}}";
const WARNING = "{{#expr: -0.2 round 0}}";

// 40 errors and 40 warnings, one a page.
const PAGES = Object.fromEntries(
  Array.from({ length: 80 }, (_, number) => [`Town ${number}.wiki`, number % 2 ? ERROR : WARNING]),
);
const LONG = report(PAGES);

const card = (page, number) => page.locator("article").nth(number);
const mark = (page, number) => card(page, number).locator(".done").click();
const hideDone = (page) => page.getByLabel("Hide done").check();

async function scrollTo(page, number) {
  await card(page, number).evaluate((it) => it.scrollIntoView());
  await settled(page);
  return topOf(card(page, number));
}

test("two tabs keep each other's marks", async (t) => {
  const one = await open(t, LONG);
  const other = await openTab(one.context(), LONG);
  for (const number of [0, 1, 2]) await mark(one, number);
  await other.getByText("3 done").waitFor();
  await mark(other, 3);
  await one.getByText("4 done").waitFor();
  for (const page of [one, other]) {
    await page.reload();
    assert.equal((await doneIds(page)).length, 4);
  }
});

test("a filtered view is reloaded, gone back to, and sent", async (t) => {
  const page = await open(t, LONG);
  await page.getByLabel("Rule", { exact: true }).selectOption("math-error");
  await page.getByLabel("Text").pressSequentially("town 7");
  const view = await idsOf(shown(page));
  assert.ok(view.length > 0 && view.length < 40);

  await page.reload();
  assert.deepEqual(await idsOf(shown(page)), view);
  assert.deepEqual(await idsOf(shown(await open(t, page.url()))), view);
  await page.goto("about:blank");
  await page.goBack();
  assert.deepEqual(await idsOf(shown(page)), view);

  for (const count of [40, 80]) {
    await page.goBack();
    await page.getByText(`Showing ${count} of 80`).waitFor();
  }
  assert.equal(page.url(), LONG);
});

test("each finding has a link that leads to it", async (t) => {
  const page = await open(t, LONG);
  const links = await page.locator("article .permalink").evaluateAll((all) => all.map((link) => link.href));
  assert.deepEqual(links, (await idsOf(shown(page))).map((id) => `${LONG}#${id}`));
  assert.ok(await isInSight(card(await open(t, links[60]), 60)));
});

test("the address of a finding shows it, though a filter hid it", async (t) => {
  const page = await open(t, LONG);
  const id = await card(page, 70).getAttribute("id");
  await page.getByLabel("Rule", { exact: true }).selectOption("math-error");
  assert.ok(await card(page, 70).isHidden());
  for (const view of [id, `${id}&rule=math-error`]) {
    await page.goto(`${LONG}#${view}`);
    await settled(page);
    assert.ok(await isInSight(card(page, 70)), view);
  }
});

test("the address of a finding that is gone says so", async (t) => {
  for (const address of [LONG, report({ "A.wiki": "" })]) {
    const page = await open(t, address);
    const notice = page.getByText("may have been mended");
    assert.ok(await notice.isHidden());
    await page.goto(`${address}#f-0123456789abcdef`);
    await settled(page);
    assert.ok(await isInSight(notice));
  }
});

test("a double click marks one finding", async (t) => {
  const page = await open(t, LONG);
  await hideDone(page);
  await shown(page).first().locator(".done").dblclick();
  assert.deepEqual(await doneIds(page), [await card(page, 0).getAttribute("id")]);
});

test("hiding what is done keeps the place", async (t) => {
  const page = await open(t, LONG);
  for (const number of [0, 1, 30]) await mark(page, number);
  const top = await scrollTo(page, 45);
  const { x, y } = await page.getByLabel("Hide done").boundingBox();
  await page.mouse.click(x + 3, y + 3);
  await settled(page);
  assert.equal(await shown(page).count(), 77);
  assert.ok(Math.abs((await topOf(card(page, 45))) - top) <= 2);
});

test("a reload on a phone keeps the place", async (t) => {
  const page = await open(t, LONG, PHONE);
  for (const number of [10, 30]) await scrollTo(page, number);
  const top = await scrollTo(page, 55);
  await page.reload();
  await settled(page);
  assert.ok(Math.abs((await topOf(card(page, 55))) - top) <= 2);
});

test("the focus follows a rule's bar", async (t) => {
  const page = await open(t, LONG);
  await page.locator('[data-selects="negative-zero"]').press("Enter");
  await settled(page);
  const focused = page.locator(":focus");
  assert.equal(await focused.getAttribute("data-rule"), "negative-zero");
  assert.ok(await isInSight(focused));
});

test("a clean report says what was checked, when, and for what", async (t) => {
  const textOf = async (...flags) => (await open(t, report({ "A.wiki": "{{#expr: 1}}" }, ...flags))).innerText("body");
  const [usual, selected] = [await textOf(), await textOf("--select=math-error")];
  for (const text of [usual, selected]) {
    assert.match(text, /No findings[^]*Checked pages on 2026-03-04[^]*math-error/);
  }
  assert.match(usual, /negative-zero/);
  assert.doesNotMatch(selected, /negative-zero/);
});

test("marked findings of one line can be told apart", async (t) => {
  const page = await open(t, report({ "Template/Row.wiki": ERROR.repeat(6) }));
  for (let number = 0; number < 6; number++) await mark(page, number);
  assert.equal(new Set(await page.locator(".is-done h3").allInnerTexts()).size, 6);
});

test("like notes are folded, and a search finds them", async (t) => {
  const sums = ["north", "south", "west"].map((name) => `{{#expr: {{{${name}}}} * 2}}`).join("\n");
  const page = await open(t, report({ "Template/Sums.wiki": `<includeonly>${sums}</includeonly>` }, "--audit", "--select=scientific-output"));
  assert.equal(await shown(page).count(), 1);
  await page.getByLabel("Text").fill("west");
  assert.match(await shown(page).innerText(), /west/);
  await page.getByText("Clear filters").click();
  await page.getByText("2 more notes like this").click();
  assert.equal(await shown(page).count(), 3);
});

// As the script of version 0.1 did it.
function storeOldMarks(page, all, marked) {
  const hash = all.reduce((sum, id) => (Math.imul(sum, 31) + parseInt(id.slice(-8), 16)) | 0, 0);
  return page.evaluate(([key, ids]) => localStorage.setItem(key, ids), [`exprlint-done-${hash}`, marked.join(" ")]);
}

test("marks of version 0.1 hold, also where there are more findings now", async (t) => {
  const page = await open(t, LONG);
  const ids = await idsOf(shown(page));
  await storeOldMarks(page, ids, ids.slice(0, 2));
  for (const address of [report({ ...PAGES, "New.wiki": ERROR }), LONG]) {
    await page.goto(address);
    assert.deepEqual(await doneIds(page), ids.slice(0, 2));
  }
  await mark(page, 0);
  await page.reload();
  assert.deepEqual(await doneIds(page), [ids[1]]);
});

test("what a later report still finds is not done", async (t) => {
  const page = await open(t, LONG);
  await mark(page, 0);
  await page.goto(report({ ...PAGES, "New.wiki": ERROR }));
  assert.deepEqual(await doneIds(page), []);
});
