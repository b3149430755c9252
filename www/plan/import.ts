// Drawings are read in a worker, because some damaged ones keep the parser looping for ever.

import type { Drawing } from "./dxf.ts";
import Reader from "./dxf-worker.ts?worker&inline";

/** Milliseconds: some ten times what a sound drawing of so many bytes takes. */
const patience = (bytes: number) => 3000 + bytes / 1000;

export function importDrawing(bytes: Uint8Array): Promise<Drawing> {
  const worker = new Reader();
  return new Promise<Drawing>((resolve, reject) => {
    const damaged = () => reject(new Error("it is not a whole ASCII DXF drawing; export it again"));
    setTimeout(damaged, patience(bytes.length));
    worker.onerror = damaged;
    worker.onmessage = ({ data }: MessageEvent<Drawing | string>) =>
      typeof data === "string" ? reject(new Error(data)) : resolve(data);
    worker.postMessage(bytes);
  }).finally(() => worker.terminate());
}
