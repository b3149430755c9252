// A pool of workers. Ending a worker is the only way to stop a solve, so a spare is kept warm.

import address from "../generated/solver_bg.wasm?url";
import type { Job } from "../generated/types.ts";
import { compile, compiled } from "./load.ts";
import type { Order } from "./worker.ts";
import Solver from "./worker.ts?worker&inline";

const idle: Worker[] = [];
const running = new Map<Job, Worker>();
/** Orders that the page's own module is slowly working on, to be given again once the solver's is here. */
const slow = new Map<Job, () => void>();

let fast: WebAssembly.Module | undefined;
let loading: Promise<void> | undefined;

/** Fetches the module that is compiled for speed. If that fails, the next job tries again. */
export function loadSolver(): Promise<void> {
  loading ??= compile(address).then(
    (module) => {
      fast = module;
      for (const again of [...slow.values()]) again();
    },
    () => {
      loading = undefined;
    },
  );
  return loading;
}

export function cancel(job: Job): void {
  const worker = running.get(job);
  slow.delete(job);
  if (!worker) return;
  worker.onmessage = worker.onerror = null;
  worker.terminate();
  running.delete(job);
  if (idle.length < 2) idle.push(new Solver());
}

/** Runs a job in place of any like it. `ended` is told whether the worker broke. */
export function start(
  job: Job,
  text: string,
  heard: (bytes: Uint8Array) => void,
  ended: (broke: boolean) => void,
): void {
  cancel(job);
  const worker = idle.shift() ?? new Solver();
  running.set(job, worker);
  const broke = () => {
    cancel(job);
    ended(true);
  };
  worker.onmessage = ({ data }: MessageEvent<Uint8Array | null>) => {
    if (data) return heard(data);
    running.delete(job);
    slow.delete(job);
    idle.unshift(worker);
    for (const spare of idle.splice(3)) spare.terminate();
    ended(false);
  };
  worker.onerror = (event) => {
    event.preventDefault();
    broke();
  };
  const order = () =>
    worker.postMessage({ job, text, module: fast ?? compiled, isFast: !!fast } satisfies Order);
  const isOrdinary = /^\s*(effective|linear)\s*$/i.test(JSON.parse(text).analysis?.method ?? "effective");
  if (!fast && (job === "check" || (job === "curve" && isOrdinary)))
    slow.set(job, () => start(job, text, heard, ended));
  if (fast || slow.has(job)) order();
  else void loadSolver().then(() => running.get(job) === worker && (fast ? order() : broke()));
}
