// Runs one job at a time, posting each result as it is found and then null.

import * as page from "../generated/soffit.js";
import * as solver from "../generated/solver.js";

export interface Order {
  job: string;
  text: string;
  module: WebAssembly.Module;
  /** Whether the module is the solver's, not the page's own. */
  isFast: boolean;
}

self.onmessage = ({ data: { job, text, module, isFast } }: MessageEvent<Order>) => {
  const [initSync, work] = isFast ? [solver.initSync, solver.work] : [page.initSync, page.work];
  initSync({ module });
  work(job, text, (bytes: Uint8Array<ArrayBuffer>) => postMessage(bytes, { transfer: [bytes.buffer] }));
  postMessage(null);
};
