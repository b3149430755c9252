// The printed report.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, field, model, open, report } from "./site.js";

/** The smallest lettering in points, that of the plots included. */
const smallestText = (body) =>
  body.evaluate((body) => {
    const holders = [...body.querySelectorAll("*")].filter(
      (it) => !it.children.length && it.textContent.trim(),
    );
    const pixels = (it) => Number.parseFloat(getComputedStyle(it).fontSize) * (it.getScreenCTM?.().a ?? 1);
    return 0.75 * Math.min(...holders.map(pixels));
  });

for (const [name, most] of [
  ["two-way-panel", 4],
  ["office-floor", 7],
]) {
  test(`${name} prints on at most ${most} pages, with no text under 7 pt`, async (t) => {
    const body = await report(await open(t, `#example=${name}`));
    assert.ok((await smallestText(body)) >= 7);
    for (const format of ["A4", "Letter"]) {
      const pdf = (await body.page().pdf({ format })).toString("latin1");
      const pages = pdf.match(/\/Type \/Page\b/g).length;
      assert.ok(pages <= most, `${pages} pages of ${format}`);
    }
  });
}

test("the title block is filled in on the page and saved, and Print prints", async (t) => {
  const page = await open(t);
  await button(page, "Report options").click();
  await button(page, "Fill in the title block").click();
  await field(page, "Project name").fill("Mill Lane");
  await field(page, "Job number").fill("2417");
  assert.deepEqual((await model(page)).project, { name: "Mill Lane", number: "2417" });
  const body = await report(page);
  assert.match(await body.locator(".running").textContent(), /2417 · Mill Lane/);
  await body.evaluate(() => {
    window.print = () => document.body.classList.add("printed");
  });
  await button(body, "Print").click();
  assert.equal(await body.getAttribute("class"), "printed");
});

test("New offers a punching check and a section, each with a report", async (t) => {
  const page = await open(t);
  for (const [name, heading] of [
    ["Punching check", /Punching resistance/],
    ["Section", /Ultimate/],
  ]) {
    await button(page, "New").click();
    await button(page, name).click();
    assert.match(await (await report(page)).textContent(), heading);
  }
});
