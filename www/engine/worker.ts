// Runs one job at a time, posting each result as it is found and then null.

import { initSync, work } from "../generated/soffit.js";

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | { job: string; text: string }>) => {
  if (data instanceof WebAssembly.Module) return void initSync({ module: data });
  work(data.job, data.text, (bytes: Uint8Array<ArrayBuffer>) =>
    postMessage(bytes, { transfer: [bytes.buffer] }),
  );
  postMessage(null);
};
