// Tracing a drawing, a PDF page or an image.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { button, example, field, give, mapping, model, open, shared, violations } from "./site.js";

const painted = (page) => page.locator('.underlay canvas[aria-busy="false"]').waitFor();

async function fromUnderlay(page, item) {
  await page.getByRole("button", { name: /^Underlay/ }).click();
  await button(page, item).click();
}

/** Where the tool in hand would put its next point, in m. */
async function aim(page, pixel) {
  await page.mouse.move(...pixel);
  return Promise.all(
    ["Next x", "Next y"].map(async (name) => Number(await field(page, name).getAttribute("placeholder"))),
  );
}

/** The box around the underlay's dark marks, on the screen: left, top, right and bottom. */
async function inked(page) {
  await painted(page);
  return page.locator(".underlay canvas").evaluate((canvas) => {
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    const box = [Infinity, Infinity, 0, 0];
    for (let i = 0; i < data.length / 4; i++) {
      if (data[4 * i + 3] < 100 || data[4 * i + 1] > 128) continue;
      const [x, y] = [i % canvas.width, Math.floor(i / canvas.width)];
      box.splice(
        0,
        4,
        Math.min(box[0], x),
        Math.min(box[1], y),
        Math.max(box[2], x + 1),
        Math.max(box[3], y + 1),
      );
    }
    const { left, top } = canvas.getBoundingClientRect();
    return box.map((side, i) => side + (i % 2 ? top : left));
  });
}

const kept = (page) =>
  page.evaluate(async () => {
    const asked = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
    const database = await asked(indexedDB.open("soffit"));
    return asked(database.transaction("underlays").objectStore("underlays").count());
  });

/** Two pages. The second has a rectangle of 300 by 200 points, drawn at half that size in doubled axes. */
function pdf() {
  const stream = (text) => `<< /Length ${text.length} >>\nstream\n${text}\nendstream`;
  const sheet = (content) =>
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 400] /Contents ${content} 0 R >>`;
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R 4 0 R] /Count 2 >>",
    sheet(5),
    sheet(6),
    stream("10 10 50 300 re f"),
    stream("q 2 0 0 2 100 60 cm 0 0 150 100 re S Q 217 151 12 12 re f"),
  ];
  const body = objects.map((object, i) => `${i + 1} 0 obj\n${object}\nendobj\n`).join("");
  return `%PDF-1.4\n${body}trailer\n<< /Root 1 0 R >>\n%%EOF`;
}

test("a PDF page is scaled and traced, is kept with the autosave, and stays out of links", async (t) => {
  const page = await open(t);
  await give(page, "cut.pdf", pdf().slice(0, 60));
  await page
    .locator(".notice", { hasText: /not a whole PDF/ })
    .getByRole("button")
    .click();
  await give(page, "plans.pdf", pdf());
  await field(page, "Page").selectOption("2 of 2");
  assert.deepEqual(await violations(page), []);
  await button(page, "Trace a new slab").click();
  const [left, , right, bottom] = await inked(page);
  await page.mouse.click(left + 3, bottom - 4);
  await page.mouse.click(right - 4, bottom + 2);
  await field(page, "Distance between the points").fill("9,3");
  await page.keyboard.press("Enter");

  // A point on the page is now 31 mm.
  const at = await mapping(page);
  await painted(page);
  await page.mouse.click(...at(0.08, -0.06));
  await page.mouse.click(...at(9.22, 6.27));
  await button(page, "Done").click();
  await button(page, "Column").click();
  await page.mouse.click(...at(3.9, 2.9));
  await button(page, "Done").click();
  const traced = await model(page);
  assert.deepEqual([traced.slab.outline[0], traced.slab.outline[2], traced.supports[0].at].map(String), [
    "0,0",
    "9300,6200",
    `${123 * 31},${97 * 31}`,
  ]);

  const [link, box] = [await shared(page), await inked(page)];
  assert.equal(await kept(page), 1);
  await page.reload();
  assert.deepEqual(await inked(page), box);
  const other = await page.context().newPage();
  await other.goto(link);
  assert.deepEqual(await model(other), traced);
  assert.equal(await other.locator(".underlay").count(), 0);
  await other.close();

  await fromUnderlay(page, "Hide");
  await page.locator(".underlay").waitFor({ state: "hidden" });
  await fromUnderlay(page, "Remove the underlay");
  while ((await kept(page)) > 0);
  for (let i = 0; i < 2; i++) await button(page, "Undo").click();
  assert.deepEqual(await inked(page), box);
});

test("the PDF reader is in neither the offline cache nor the one-file page", () => {
  const [listed] = readFileSync("dist/offline.js", "utf8").split("\n");
  assert.match(listed, /assets\/underlay-/);
  assert.doesNotMatch(listed, /pdf|jbig2|openjpeg/);
  assert.doesNotMatch(readFileSync("dist/soffit.html", "utf8"), /\bjbig2/i);
});

test("an image is turned square and moved, and a browser that cannot keep it says so", async (t) => {
  const page = await open(t);
  const png = await page.evaluate(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("denied", "SecurityError");
    };
    const canvas = Object.assign(document.createElement("canvas"), { width: 500, height: 400 });
    canvas.getContext("2d").fillRect(100, 100, 200, 100);
    return canvas.toDataURL().split(",")[1];
  });
  await give(page, "noise.png", "not an image");
  await page
    .locator(".notice", { hasText: /not a whole PNG/ })
    .getByRole("button")
    .click();
  await give(page, "sketch.png", Buffer.from(png, "base64"));
  await button(page, "Lay it under this slab").click();
  await page
    .locator(".notice", { hasText: /cannot keep sketch.png/ })
    .getByRole("button")
    .click();
  await button(page, "Underlay: no scale").waitFor();
  const [left, top, right, bottom] = await inked(page);
  await page.mouse.click(left, bottom);
  await page.mouse.click(right, top);
  await field(page, "Distance between the points").fill("5 m");
  await page.getByLabel(/^Turn it/).check();
  await button(page, "Scale").click();
  await fromUnderlay(page, "Move by two points");
  for (const [x, y] of ["00", "12"]) {
    await field(page, "Next x").fill(x);
    await field(page, "Next y").fill(y);
    await page.keyboard.press("Enter");
  }

  // The diagonal of a rectangle of 2 by 1 now runs from (1, 2) to (6, 2). The other corners lie 2/5 of it to each side.
  await button(page, "Cut").click();
  const at = await mapping(page);
  const expected = [...at(1, 4), ...at(6, 0)];
  const found = await inked(page);
  assert.ok(
    found.every((side, i) => Math.abs(side - expected[i]) < 3),
    `${found} against ${expected}`,
  );
  assert.deepEqual(await model(page), example("two-way-panel"));
});

test("a drawing of 800,000 lines snaps at its ends, its crossings and along its lines", async (t) => {
  const page = await open(t);
  await page.evaluate(
    async (text) => {
      const segments = new Float32Array(4 * 800_002);
      for (let i = 0; i < 800_000; i++) {
        const [x, y] = [8000 + 100 * (i % 1000), 100 * Math.floor(i / 1000)];
        segments.set([x, y, x + 60, y + 30], 4 * i);
      }
      segments.set([1013, 1013, 4013, 4013, 1013, 2345.6, 5000, 2345.6], 4 * 800_000);
      const opening = indexedDB.open("soffit");
      opening.onupgradeneeded = () => opening.result.createObjectStore("underlays");
      await new Promise((done) => (opening.onsuccess = done));
      const writing = opening.result.transaction("underlays", "readwrite");
      writing.objectStore("underlays").put({ kind: "lines", name: "site.dxf", segments }, "key");
      await new Promise((done) => (writing.oncomplete = done));
      const box = [
        [1013, 0],
        [107960, 79930],
      ];
      const underlay = { key: "key", name: "site.dxf", box, origin: [0, 0], unit: [1, 0], isToScale: true };
      localStorage.setItem("soffit:work:traced", JSON.stringify({ time: Date.now(), text, underlay }));
      sessionStorage.clear();
    },
    JSON.stringify(example("two-way-panel")),
  );
  await page.reload();
  await painted(page);
  await button(page, "Wall").click();
  const at = await mapping(page);
  assert.deepEqual(await aim(page, at(4.05, 3.98)), [4.013, 4.013]);
  assert.deepEqual(await aim(page, at(2.3, 2.38)), [2.3456, 2.3456]);
  assert.deepEqual(await aim(page, at(3.71, 2.33)), [3.7, 2.3456]);
  await fromUnderlay(page, "Zoom to all of it");
  const [left, top, right, bottom] = await inked(page);
  assert.ok(Math.abs((right - left) / (bottom - top) - 106947 / 79930) < 0.02);
});
