// Slips that must lose nothing and mislead nobody, and the quickest way to an answer.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, field, mapping, model, open, settled, shared, verdict } from "./site.js";

const PHONE = { viewport: { width: 390, height: 800 } };

test("two tabs that edit one model both keep their work", async (t) => {
  const first = await open(t);
  await field(first, "Title").fill("Shared");
  const second = await first.context().newPage();
  await second.goto(first.url());
  assert.equal(await field(second, "Title").inputValue(), "Shared");
  await field(first, "Thickness").fill("200");
  await second.waitForFunction(() => JSON.stringify(localStorage).includes('thickness\\\\\\":200'));
  await field(second, "Thickness").fill("220");
  await second.locator(".notice", { hasText: /another tab/ }).waitFor();
  // Neither undoing nor a reload may lead a tab back to the other's autosave.
  await button(second, "Undo").click();
  await second.reload();
  await field(second, "Thickness").fill("230");
  const kept = await second.evaluate(() =>
    Object.keys(localStorage)
      .filter((key) => key.startsWith("soffit:work:"))
      .map((key) => JSON.parse(JSON.parse(localStorage[key]).text).slab.thickness),
  );
  assert.deepEqual(kept.sort(), [200, 230]);
});

test("a link made on a desktop shows its title, its whole view and its pin on a phone", async (t) => {
  const page = await open(t);
  await button(page, "Pin").click();
  await field(page, "Thickness").fill("200");
  await button(page, "Zoom out").click();
  await settled(page);
  const link = await shared(page);
  for (const address of [link, link.replace(/&size=[\d,]+/, "")]) {
    const phone = await open(t, address, PHONE);
    assert.ok(await phone.locator("header .title").isVisible());
    const plan = await phone.locator(".surface").boundingBox();
    const corners = await phone.locator(".overlay .corner").all();
    assert.equal(corners.length, 4);
    for (const corner of corners) {
      const { x, y } = await corner.boundingBox();
      assert.ok(x > plan.x && x < plan.x + plan.width && y > plan.y && y < plan.y + plan.height);
    }
    assert.equal(await button(phone, "Pin").getAttribute("aria-pressed"), "true");
    await button(phone, "Checks").click();
    assert.match(await phone.locator(".check").first().textContent(), /was 0\.\d\d/);
  }
  const damaged = await open(t, link.slice(0, -20));
  await damaged.locator(".notice", { hasText: /pinned comparison is damaged/ }).waitFor();
  assert.equal(await field(damaged, "Thickness").inputValue(), "200");
});

test("a tool draws a rectangle by dragging, and says when it has drawn nothing", async (t) => {
  const page = await open(t);
  await button(page, "Opening").click();
  const at = await mapping(page);
  await page.mouse.click(...at(1, 1));
  await button(page, "Done").click();
  await page.locator(".notice", { hasText: /Nothing was drawn/ }).waitFor();
  await button(page, "Opening").click();
  await page.mouse.move(...at(1, 1));
  await page.mouse.down();
  await page.mouse.move(...at(2, 3), { steps: 3 });
  await page.mouse.up();
  assert.deepEqual(
    (await model(page)).slab.openings.flat(2),
    [1000, 1000, 2000, 1000, 2000, 3000, 1000, 3000],
  );
});

test("a span of 6500 m asks whether mm was meant", async (t) => {
  const page = await open(t);
  await field(page, "Size in x").fill("6500");
  await page.keyboard.press("Enter");
  assert.equal((await model(page)).slab.outline[1][0], 6000);
  await button(page, "Use 6500 mm").click();
  assert.equal((await model(page)).slab.outline[1][0], 6500);
  await button(page, "New").click();
  await page.getByLabel("Span in x").fill("7500");
  await button(page, "Use 7500 mm").click();
  await button(page, "Create").click();
  assert.equal((await model(page)).slab.outline[1][0], 7500);
});

test("a 200 mm slab of 6.5 m with a 2 m balcony is answered in six actions", async (t) => {
  const page = await open(t);
  await button(page, "New").click();
  await button(page, "One-way slab").click();
  await page.getByLabel(/^Span ?m$/).fill("6.5");
  await page.getByLabel("Overhang on the right").fill("2");
  await page.getByLabel("Slab thickness").fill("200");
  await button(page, "Create").click();
  await settled(page);
  // At a span of 39 effective depths, it sags too far.
  assert.equal(await verdict(page), "fail");
  assert.match(await page.locator(".chip.fail").first().textContent(), /deflection/i);
  const { slab } = await model(page);
  assert.deepEqual([slab.thickness, slab.outline[1][0]], [200, 8500]);
});

test("a specimen headlines computed against measured, and the gallery shows results", async (t) => {
  const page = await open(t, "#example=mcneice");
  assert.match(await page.locator(".chips").textContent(), /kN computed, 10.8 kN measured/);
  await button(page, "Examples").click();
  const picture = page.getByRole("link", { name: /Office floor with a core/ }).locator("img");
  assert.equal(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth)), 450);
});
