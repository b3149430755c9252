import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { button, field, give, model, open, report, settled, type, verdict, violations } from "./site.js";

const drawing = (name) => readFileSync(`tests/drawings/${name}`);

/** What the view says that the slab is, once it has caught up. */
async function outcome(page, words) {
  await page.locator('.importing[aria-busy="false"] .outcome', { hasText: words }).waitFor();
}

async function accept(page) {
  await button(page, "Accept").click();
  await button(page, "OK").click();
}

/** Clicks a place, given from the middle of the slab, when the view is fitted to a slab of this size. */
async function clickOn(page, [width, height], [x, y]) {
  await button(page, "Fit the slab").click();
  const box = await page.locator(".importing canvas").boundingBox();
  const scale = 0.88 * Math.min(box.width / width, box.height / height);
  await page.mouse.click(box.x + box.width / 2 + x * scale, box.y + box.height / 2 - y * scale);
}

const pairs = (...codes) => codes.join("\r\n");
const line = (layer, [x, y], [u, v]) => pairs(0, "LINE", 8, layer, 10, x, 20, y, 11, u, 21, v);
const polyline = (layer, ...points) =>
  pairs(
    0,
    "LWPOLYLINE",
    8,
    layer,
    70,
    1,
    ...points.flatMap(([x, y, bulge = 0]) => [10, x, 20, y, 42, bulge]),
  );
const box = (layer, x, y, u, v) => polyline(layer, [x, y], [u, y], [u, v], [x, v]);
const inMetres = (...entities) =>
  pairs(
    "0\r\nSECTION\r\n2\r\nHEADER\r\n9\r\n$INSUNITS\r\n70\r\n6\r\n0\r\nENDSEC\r\n0\r\nSECTION\r\n2\r\nENTITIES",
    entities.join("\r\n"),
    0,
    "ENDSEC",
  );

// With SOFFIT_PICTURES set, this also takes the tutorial's pictures.
test("the tutorial goes from a drawing to a report, and on to a revision", async (t) => {
  const page = await open(t, "", { viewport: { width: 1280, height: 760 } });
  const picture = async (name) => {
    if (!process.env.SOFFIT_PICTURES) return;
    await page.mouse.move(0, 0);
    await page.waitForTimeout(1000);
    await page.screenshot({ path: `docs/tutorial/${name}.png` });
  };
  await give(page, "office.dxf", readFileSync("docs/tutorial/office.dxf"));
  await outcome(page, "18.6 m × 11.6 m 11 columns, 5 walls");
  await page.locator(".doubt", { hasText: /says in.*read in m/ }).waitFor();
  await picture("proposed");
  assert.deepEqual(await violations(page), []);

  await field(page, "Role of A-VERT").selectOption("Opening");
  await outcome(page, "5 walls, 1 opening");
  await clickOn(page, [18.6, 11.6], [-6, 3]);
  await page.getByRole("group", { name: "Role of the shape" }).getByText("Ignore").click();
  await outcome(page, "11 columns, 4 walls, 1 opening");
  await picture("corrected");
  await accept(page);

  await type(page, "Thickness", "260");
  await button(page, "Bars").click();
  await button(page, "Choose the bars").click();
  await page.waitForFunction(
    () => JSON.parse(JSON.parse(sessionStorage.getItem("soffit:open")).text).rebar.length > 4,
  );
  await settled(page);
  assert.equal(await verdict(page), "pass");
  await picture("verdict");
  assert.match(await (await report(page)).textContent(), /office/);

  const before = await model(page);
  await give(page, "office-revised.dxf", drawing("made/office-revised.dxf"));
  await outcome(page, "19.6 m × 11.6 m 11 columns, 5 walls, 1 opening");
  await page.getByText("This revises the same floor").waitFor();
  await accept(page);
  const after = await model(page);
  assert.deepEqual(
    [after.slab.thickness, after.loads, after.rebar.length],
    [260, before.loads, before.rebar.length],
  );
  assert.equal(after.supports[0].at[0], before.supports[0].at[0] + 1000);
});

test("lines, arcs, bulges and circles give the outline, the openings and the columns, from disk too", async (t) => {
  const page = await open(t, pathToFileURL("dist/soffit.html").href);
  const plan = inMetres(
    line("EDGE", [100, 50], [106, 50]),
    line("EDGE", [100, 54], [106, 54]),
    line("EDGE", [100, 54], [100, 50]),
    pairs(0, "ARC", 8, "EDGE", 10, 106, 20, 52, 40, 2, 50, 270, 51, 90),
    polyline("OPENINGS", [102, 51.5], [102.8, 51.5, 1], [102.8, 52.3], [102, 52.3]),
    ...[50.4, 53.6].map((y) => pairs(0, "CIRCLE", 8, "0", 10, 106, 20, y, 40, 0.2)),
    ...[50.2, 53.5].map((y) => box("COLUMNS", 100.2, y, 100.6, y + 0.3)),
  );
  await give(page, "plan.dxf", plan);
  await accept(page);
  const { slab, supports } = await model(page);
  const reach = (points) => Math.max(...points.map((p) => p[0]));
  assert.deepEqual([slab.outline, slab.openings[0]].map(reach), [8000, 3200]);
  const sizes = supports.map((column) => String(column.diameter ?? column.size));
  assert.deepEqual(sizes, ["400,300", "400,300", "400", "400"]);
  await page.waitForFunction(() => document.querySelector(".verdict").dataset.deflection > 0);
});

test("a floor of a sheet and a storey of a model can be picked, offline and on a phone", async (t) => {
  const page = await open(t, "", { viewport: { width: 390, height: 800 }, colorScheme: "dark" });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  // The importer is kept once it has been used.
  await give(page, "first.dxf", inMetres(box("SLAB", 0, 0, 5, 4)));
  await outcome(page, "5 m × 4 m");
  await button(page, "Close").click();
  await page.reload();
  await page.context().setOffline(true);
  const name = '<img src="x" onerror="alert(1)">';
  await give(
    page,
    "sheet.dxf",
    inMetres(box("SLAB", 0, 0, 9, 30), box("SLAB", 10, 0, 16, 30), line(name, [0, 0], [1, 1])),
  );
  await outcome(page, "9 m × 30 m");
  await page.locator(".roles").getByText(name).waitFor();
  await clickOn(page, [9, 30], [8.5, 0]);
  await outcome(page, "6 m × 30 m");
  assert.deepEqual(await violations(page), []);
  await button(page, "Close").click();

  await give(page, "building.ifc", drawing("made/ifc4.ifc"));
  await outcome(page, "4 columns, 1 wall, 1 beam, 1 opening");
  await field(page, "Storey").selectOption("Roof");
  await outcome(page, /4 columns, 1 wall$/);
  await accept(page);
  assert.equal((await model(page)).slab.thickness, 200);
});

test("a DWG file is opened and accepted", async (t) => {
  const page = await open(t);
  await give(page, "office.dwg", drawing("made/office-revised.dwg"));
  await outcome(page, "19.6 m × 11.6 m 11 columns, 5 walls");
  await accept(page);
  assert.equal((await model(page)).supports.length, 16);
});

/** How many pixels of the 3D view are nearly the purple of a wall that carries the slab. */
async function wallPixels(page) {
  const picture = await page.locator("canvas.solids").screenshot();
  return page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    return data.filter((red, i) => i % 4 === 0 && red > data[i + 1] + 15 && data[i + 2] > red + 25).length;
  }, Array.from(picture));
}

test("a zipped IFC storey is shown in 3D, with what carries the slab picked out", async (t) => {
  const page = await open(t);
  await give(page, "building.ifczip", drawing("made/ifc4.ifczip"));
  await outcome(page, "4 columns, 1 wall, 1 beam, 1 opening");
  const carrying = await wallPixels(page);
  assert.ok(carrying > 1000, `${carrying} pixels`);
  assert.deepEqual(await violations(page), []);
  await page.locator("canvas.solids").press("ArrowLeft");
  assert.notEqual(await wallPixels(page), carrying);

  await field(page, "Role of Walls").selectOption("Ignore");
  await outcome(page, "4 columns, 1 beam, 1 opening");
  assert.equal(await wallPixels(page), 0);
  await page.getByRole("group", { name: "Show" }).getByText("Plan").click();
  await button(page, "Fit the slab").waitFor();
});

test("blocks that look like columns are offered", async (t) => {
  const page = await open(t);
  const block = pairs(0, "SECTION", 2, "BLOCKS", 0, "BLOCK", 2, "K7", box("0", 0, 0, 0.4, 0.4), 0, "ENDBLK");
  const places = [5, 11].flatMap((x) =>
    [0.5, 7].map((y) => pairs(0, "INSERT", 8, "X", 2, "K7", 10, x, 20, y)),
  );
  const plan = inMetres(box("SLAB", 0, 0, 12, 8), box("WALL", 0, 0, 0.2, 8), ...places);
  await give(page, "blocks.dxf", pairs(block, 0, "ENDSEC", plan));
  await button(page, "Take as columns").click();
  await outcome(page, "4 columns, 1 wall");
});

test("the open model outlasts a drawing that is closed, damaged or endless", async (t) => {
  const page = await open(t);
  await type(page, "Thickness", "205");
  const before = await model(page);
  const endless = pairs(
    0,
    "SECTION",
    2,
    "BLOCKS",
    0,
    "BLOCK",
    2,
    "A",
    0,
    "INSERT",
    2,
    "A",
    0,
    "ENDBLK",
    0,
    "ENDSEC",
    inMetres(pairs(0, "INSERT", 2, "A")),
  );
  await give(page, "endless.dxf", endless);
  await page
    .locator(".notice", { hasText: /unchanged.*nested in itself/ })
    .getByRole("button")
    .click();
  for (const name of ["perimeter-wall.dxf", "made/curves-binary.dxf", "made/ifc2x3.ifc"]) {
    for (let seed = 0; seed < 2 * (process.env.SOFFIT_FUZZ ?? 1); seed++) {
      const bytes = drawing(name);
      bytes.fill(48 + seed, bytes.length - 200 - 97 * seed, bytes.length - 195 - 97 * seed);
      await give(page, name.replace("made/", ""), bytes);
      await page.locator("dialog:has(.importing) > .heading button, .notice button").click();
      await page.locator("dialog").waitFor({ state: "detached" });
    }
  }
  assert.deepEqual(await model(page), before);
});

test("a drawing with no slab is opened to trace", async (t) => {
  const page = await open(t);
  await give(page, "sketch.dxf", inMetres(line("0", [0, 0], [9, 0]), line("0", [9, 0], [9, 6])));
  await outcome(page, "No slab yet");
  await button(page, "Trace it").click();
  await button(page, "OK").click();
  assert.deepEqual((await model(page)).slab.outline, []);
});
