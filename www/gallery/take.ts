// Solves each example in the built page, and saves a picture of its result for the gallery.
// Names on the command line limit it to those examples.

import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { chromium } from "playwright-core";
import sirv from "sirv";
import views from "./views.json";

/** Copies a figure, less the key at a plan's foot, into a picture of 5 by 3. This runs in the page. */
function picture(figure: HTMLCanvasElement, keyHeight: number): string {
  const copy = Object.assign(document.createElement("canvas"), { width: 450, height: 270 });
  const context = copy.getContext("2d") as CanvasRenderingContext2D;
  const height = figure.height * (1 - keyHeight / figure.clientHeight);
  context.imageSmoothingQuality = "high";
  context.drawImage(figure, 0, 0, figure.width, height, 0, 0, copy.width, copy.height);
  return copy.toDataURL("image/webp", 0.7);
}

const server = createServer(sirv("dist")).listen(0, "127.0.0.1");
await new Promise((listening) => server.on("listening", listening));
const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const wanted = process.argv.slice(2);
for (const [name, view] of Object.entries(views)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  const isPlan = "layer" in view;
  await page.goto(`${base}#example=${name}${isPlan ? `&layer=${view.layer}&tab=checks` : ""}`);
  const figure = page.locator(isPlan ? ".of-plan" : ".of-curve");
  const [width, height, keyHeight] = isPlan ? [560, 336, 52] : [400, 240, 0];
  await figure.evaluate((canvas, size) => Object.assign(canvas.style, size), {
    width: `${width}px`,
    height: `${height + keyHeight}px`,
  });
  // A floor's plan is ready with its verdict, and a specimen's when its curve has ended.
  await page.waitForSelector('.word.pass, .word.fail, .verdict[aria-busy="false"]', { timeout: 0 });
  // A slow figure is drawn again only after a rest.
  await page.waitForTimeout(1000);
  const data = await figure.evaluate(picture, keyHeight);
  writeFileSync(`www/gallery/${name}.webp`, Buffer.from(data.split(",")[1] ?? "", "base64"));
  await page.close();
}
await browser.close();
server.close();
