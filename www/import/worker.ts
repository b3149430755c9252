// Holds one drawing and answers questions about it, so that no file can stall or break the page.

import { Importer, initSync } from "../generated/importer.js";
import type { ImportOptions, Picked, Proposal } from "../generated/importer-types.ts";

export type Choices = Partial<ImportOptions>;

export interface Reading {
  proposal: Proposal;
  /** Three numbers for each stroke: its count of lines, its layer and its role. */
  strokes: Uint32Array;
  /** Four numbers for each line. */
  lines: Float32Array;
  /** Ten numbers for each triangle of an IFC storey: its corners and its role. */
  solids: Float32Array;
}

let importer: Importer;

const reading = (): Reading => ({
  proposal: JSON.parse(importer.proposal()),
  strokes: importer.strokes(),
  lines: importer.lines(),
  solids: importer.solids(),
});

const answers = {
  /** Posts the share that is read as it goes. */
  async open(module: WebAssembly.Module, file: File, choices: Choices) {
    initSync({ module });
    importer = new Importer(new Uint8Array(await file.arrayBuffer()), JSON.stringify(choices));
    return reading();
  },
  choose(choices: Choices) {
    importer.choose(JSON.stringify(choices));
    return reading();
  },
  pick: (x: number, y: number, reach: number): Picked | null => JSON.parse(importer.pick(x, y, reach)),
  underlay: () => importer.underlay(),
};

export type Answers = typeof answers;
/** A share that is done, an answer, a refusal as JSON text, or the end of the module. */
export type Reply = number | { answer: unknown } | { refusal: string } | null;

self.onmessage = async ({ data: [name, ...values] }: MessageEvent<[keyof Answers, ...unknown[]]>) => {
  try {
    postMessage({ answer: await (answers[name] as (...values: unknown[]) => unknown)(...values) });
  } catch (thrown) {
    postMessage(typeof thrown === "string" ? { refusal: thrown } : null);
  }
};
