// Times the engine in Chromium for `cargo xtask bench`, and prints one line of JSON.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { chromium } from "playwright-core";
import sirv from "sirv";

const server = createServer(sirv(".", { dev: true })).listen(0, "127.0.0.1");
await new Promise((listening) => server.on("listening", listening));
const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage();
const example = (name: string) => JSON.parse(readFileSync(`examples/${name}.json`, "utf8"));

await page.goto(`${base}/dist/`);
const edits: number[] = [];
for (const thickness of [181, 182, 183, 184, 185, 186, 187]) {
  await page.waitForSelector('.verdict[aria-busy="false"]');
  const edit = (value: number) =>
    new Promise<number>((done) => {
      const [input, word] = ['[data-field="slab.thickness"]', ".word"].map((selector) =>
        document.querySelector(selector),
      );
      const start = performance.now();
      new MutationObserver(() => word?.matches(".pass") && done(performance.now() - start)).observe(
        word as Element,
        { attributes: true },
      );
      (input as HTMLInputElement).value = String(value);
      input?.dispatchEvent(new Event("input"));
    });
  edits.push(await page.evaluate(edit, thickness));
}

await page.waitForSelector('.verdict[aria-busy="false"]');
/** From opening a large floor until the plan shows a result of it, in ms. */
const first = await page.evaluate(
  (text) =>
    new Promise<number>((done) => {
      const [files, start] = [new DataTransfer(), performance.now()];
      files.items.add(new File([text], "floor.json"));
      const look = () =>
        document.querySelector(".showing .hint")?.textContent?.startsWith("Uncracked")
          ? setTimeout(() => done(performance.now() - start))
          : requestAnimationFrame(look);
      dispatchEvent(new DragEvent("drop", { dataTransfer: files }));
      look();
    }),
  process.argv[3] ?? "",
);

/** The least time to a job's first or last result in ms, and the memory that it took in MB. */
async function time(module: string, job: string, text: string, rounds: number): Promise<[number, number]> {
  await page.goto(`${base}/package.json`);
  return page.evaluate(
    async ([module, job, text, rounds]) => {
      const engine = await import(`/www/generated/${module}.js`);
      const { memory } = await engine.default({ module_or_path: `/www/generated/${module}_bg.wasm` });
      const times = Array.from({ length: rounds }, () => {
        const start = performance.now();
        if (job) engine.work(job, text, () => {});
        else engine.solve_solid(text, () => {});
        return performance.now() - start;
      });
      return [Math.min(...times), memory.buffer.byteLength / 1e6] as [number, number];
    },
    [module, job, text, rounds] as const,
  );
}

const [flat_check] = await time("soffit", "check", JSON.stringify(example("flat-slab")), 4);
const [, memory] = await time("soffit", "curve", process.argv[2] ?? "", 1);
const [solid, solid_memory] = await time(
  "soffit",
  "",
  JSON.stringify({ ...example("sb1"), solid: { max_deflection: 2 } }),
  3,
);
console.log(
  JSON.stringify({ edit: edits.sort((a, b) => a - b)[3], first, flat_check, memory, solid, solid_memory }),
);
await browser.close();
server.close();
