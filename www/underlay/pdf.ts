// The pages of a PDF, by PDF.js. Only its parser and painter are used, so a file's scripts never run.

import { AnnotationMode, getDocument, OPS, PDFWorker } from "pdfjs-dist/legacy/build/pdf.mjs";
import Parser from "pdfjs-dist/legacy/build/pdf.worker.mjs?worker";
import jbig2 from "pdfjs-dist/wasm/jbig2.wasm?url";
import openjpeg from "pdfjs-dist/wasm/openjpeg.wasm?url";
import type { Xy } from "../state/view.ts";
import { blank, fitting, type Pages } from "./pages.ts";

/** Fetches the decoders that scanned drawings need. Fonts that a file lacks are taken from the system. */
class Decoders {
  async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    const address = { "jbig2.wasm": jbig2, "openjpeg.wasm": openjpeg }[filename];
    if (!address) throw new Error(`${filename} is not part of this site`);
    return new Uint8Array(await (await fetch(address)).arrayBuffer());
  }
}

/** PDF.js packs a path as these codes, each followed by its points. It does not export them. */
const [MOVE, LINE, CUBIC, QUADRATIC, CLOSE] = [0, 1, 2, 3, 4];
const POINTS = { [MOVE]: 1, [LINE]: 1, [CUBIC]: 3, [QUADRATIC]: 2, [CLOSE]: 0 };

/** Adds a path's lines. A curve counts as its chord, so that its ends snap and a circle has its centre. */
function addPath(path: ArrayLike<number>, { a, b, c, d, e, f }: DOMMatrix, lines: number[]): void {
  let [start, last]: [Xy, Xy] = [
    [0, 0],
    [0, 0],
  ];
  for (let i = 0; i < path.length; ) {
    const code = path[i] ?? CLOSE;
    i += 1 + 2 * (POINTS[code] ?? 0);
    const [x, y] = [path[i - 2] ?? 0, path[i - 1] ?? 0];
    const next: Xy = code === CLOSE ? start : [a * x + c * y + e, b * x + d * y + f];
    const length = Math.hypot(next[0] - last[0], next[1] - last[1]);
    if (code === MOVE) start = next;
    else if (length > 0 && length < 1e9) lines.push(...last, ...next);
    last = next;
  }
}

function linesOf({ fnArray, argsArray }: { fnArray: number[]; argsArray: unknown[] }, base: DOMMatrix) {
  const [lines, saved]: [number[], DOMMatrix[]] = [[], []];
  let matrix = base;
  const times = (by: unknown) => matrix.multiply(new DOMMatrix(Array.from(by as ArrayLike<number>)));
  fnArray.forEach((operator, i) => {
    const values = argsArray[i] as [unknown, ArrayLike<number>[]?];
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(matrix);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) matrix = saved.pop() ?? base;
    if (operator === OPS.transform) matrix = times(values);
    if (operator === OPS.paintFormXObjectBegin && values[0]) matrix = times(values[0]);
    // A path that ends unpainted only clips.
    if (operator === OPS.constructPath && values[0] !== OPS.endPath)
      addPath(values[1]?.[0] ?? [], matrix, lines);
  });
  return new Float32Array(lines);
}

export async function pdfPages(file: File): Promise<Pages> {
  const port = new Parser();
  const broken = new Promise<never>((_, reject) => {
    port.onerror = () => reject(new Error("the PDF reader could not be fetched; try again when online"));
  });
  const worker = PDFWorker.create({ port });
  const task = getDocument({
    data: await file.arrayBuffer(),
    worker,
    WasmFactory: Decoders,
    verbosity: 0,
  });
  const opened = task.promise.catch(({ name }: Error) => {
    const cure = "print it again to a new PDF";
    throw new Error(
      name === "PasswordException" ? `it needs a password; ${cure}` : `it is not a whole PDF; ${cure}`,
    );
  });
  const pdf = await Promise.race([opened, broken]).catch((error) => {
    port.terminate();
    throw error;
  });
  const laidOut = async (number: number, side: number) => {
    const page = await pdf.getPage(number);
    const { width, height } = page.getViewport({ scale: 1 });
    const viewport = page.getViewport({ scale: fitting([width, height], side) });
    return { page, viewport };
  };
  return {
    count: pdf.numPages,
    async paint(number, side) {
      const { page, viewport } = await laidOut(number, side);
      const canvas = blank([viewport.width, viewport.height], 1);
      await page.render({ canvas, viewport }).promise;
      return canvas;
    },
    async lines(number, side) {
      const { page, viewport } = await laidOut(number, side);
      const upward = new DOMMatrix([1, 0, 0, -1, 0, Math.round(viewport.height)]);
      const operators = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
      return linesOf(operators, upward.multiply(new DOMMatrix(viewport.transform)));
    },
    close: () => void task.destroy().finally(() => port.terminate()),
  };
}
