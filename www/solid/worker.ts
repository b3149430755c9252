// Runs one solid model, posting each result as it is found and then null.

import { initSync, solve_solid } from "../generated/soffit.js";

self.onmessage = ({ data }: MessageEvent<{ module: WebAssembly.Module; text: string }>) => {
  initSync({ module: data.module });
  solve_solid(data.text, (bytes: Uint8Array<ArrayBuffer>) =>
    postMessage(bytes, { transfer: [bytes.buffer] }),
  );
  postMessage(null);
};
