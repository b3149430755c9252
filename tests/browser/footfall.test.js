import assert from "node:assert/strict";
import { test } from "node:test";
import { button, field, open, settled, verdict } from "./site.js";

const picture = (page, kind) => page.locator(`canvas.of-${kind}`).evaluate((canvas) => canvas.toDataURL());

test("footfall is information until a use gives it a limit, and its modes move", async (t) => {
  const page = await open(t, "#example=two-way-panel&tab=footfall");
  const row = page.locator(".lines > div", { hasText: "Greatest response factor" });
  const factor = Number.parseFloat(await row.locator("dd").first().textContent());
  assert.ok(factor > 1 && factor < 8);
  assert.equal(await verdict(page), "pass");
  await page.getByRole("img", { name: "Footfall on the plan" }).waitFor();

  const first = await picture(page, "mode");
  await page.waitForFunction(
    (before) => document.querySelector("canvas.of-mode").toDataURL() !== before,
    first,
  );
  await button(page, "Pause").click();
  await button(page, "Play").waitFor();

  await field(page, "Check for").selectOption("operating_theatre");
  await page.locator(".word", { hasText: /fail/i }).waitFor();
  await field(page, "Check for").selectOption("office");
  await page.locator(".word", { hasText: /pass/i }).waitFor();
});

test("the bridge runs from the best estimate to the code's figure", async (t) => {
  const page = await open(t, "#example=one-way-strip&tab=long");
  await settled(page);
  const label = await page.locator("canvas.of-bridge").getAttribute("aria-label");
  const steps = [...label.matchAll(/: ([\d.]+) mm/g)].map((match) => match[1]);
  const row = await page.locator(".lines > div", { hasText: "At the end of life" }).first().textContent();
  assert.ok(row.includes(`${steps[0]} mm`) && row.includes(`code: ${steps.at(-1)} mm`), `${row}; ${label}`);
});
