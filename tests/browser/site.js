// Serves dist/ from a sub-folder, and opens it in Chromium. A page error, a breach of the security
// policy or a request to any other place fails the test that caused it.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";
import sirv from "sirv";

const files = sirv("dist", { dev: true });
/** Files to serve in place of those in dist/. */
export const replaced = new Map();

const server = createServer((request, response) => {
  if (!request.url.startsWith("/some/folder/")) return response.writeHead(404).end();
  request.url = request.url.slice("/some/folder".length);
  if (!replaced.has(request.url)) return files(request, response);
  response.writeHead(200, { "Content-Type": "text/javascript" }).end(replaced.get(request.url));
}).listen(0, "127.0.0.1");
await new Promise((listening) => server.on("listening", listening));

export const base = `http://127.0.0.1:${server.address().port}/some/folder/`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(async () => {
  await browser.close();
  server.close();
});

export async function settled(page) {
  await page.waitForSelector('.verdict[aria-busy="false"]');
}

/** Opens an address, or a fragment of the site's, in a context of its own. */
export async function open(t, address = "", options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(90_000);
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(base) && !/^(blob|data|file):/.test(url)) faults.push(`requested ${url}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  await page.goto(address.includes("://") ? address : base + address);
  await settled(page);
  return page;
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const field = (page, name) => page.getByLabel(name, { exact: true });

export async function type(page, name, text) {
  await field(page, name).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.type(text);
}

export async function verdict(page) {
  await page.waitForFunction(
    () => !/Checking/.test(document.querySelector(".word")?.textContent ?? "Checking"),
  );
  return (await page.locator(".word").textContent()).replace(/^\W+/, "").toLowerCase();
}

export async function deflection(page) {
  await settled(page);
  return Number(await page.locator(".verdict").getAttribute("data-deflection"));
}

/** The bytes of what a menu's item saves. */
export async function saved(page, menu, item) {
  const download = page.waitForEvent("download");
  await button(page, menu).click();
  await button(page, item).click();
  return readFileSync(await (await download).path());
}

export const model = async (page) => JSON.parse(await saved(page, "Save", "Model (JSON)"));

export async function give(page, name, content) {
  await page
    .locator('input[type="file"]')
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

export async function shared(page) {
  await button(page, "Share").click();
  const link = await field(page, "Link").inputValue();
  await page.keyboard.press("Escape");
  return link;
}

export function command(name, input) {
  return JSON.parse(spawnSync(process.env.SOFFIT, [name, "-", "--json"], { input }).stdout);
}

export const example = (name) => JSON.parse(readFileSync(`examples/${name}.json`, "utf8"));

const picture = (page, name) => page.locator(`.of-${name}`).evaluate((canvas) => canvas.toDataURL());

/** Does something, and waits for a figure to be drawn differently. */
export async function changes(page, name, action) {
  const before = await picture(page, name);
  await action();
  await page.waitForFunction(
    ([name, before]) => document.querySelector(`.of-${name}`).toDataURL() !== before,
    [name, before],
  );
}

/** The body of the report, or of one of those in the menu beside it. */
export async function report(page, name = "Report") {
  await settled(page);
  if (name !== "Report") await button(page, "Report options").click();
  const [popup] = await Promise.all([page.waitForEvent("popup"), button(page, name).click()]);
  await popup.locator("h1").waitFor();
  return popup.locator("body");
}

/** Places in m on the screen, found by reading two of them off the drawing tool. */
export async function mapping(page) {
  const box = await page.locator(".surface").boundingBox();
  const read = async (x, y) => {
    await page.keyboard.down("Shift");
    await page.mouse.move(box.x + x, box.y + y);
    await page.keyboard.up("Shift");
    return Promise.all(
      ["Next x", "Next y"].map(async (name) => Number(await field(page, name).getAttribute("placeholder"))),
    );
  };
  const [a, b] = [await read(100, 100), await read(300, 300)];
  return (...p) => [box.x, box.y].map((corner, i) => corner + 100 + (200 * (p[i] - a[i])) / (b[i] - a[i]));
}

/** The serious faults of accessibility that axe finds. */
export async function violations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
