// A run of the solid model: its curve as it grows, its cracks, and the time left.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { compiled } from "../engine/load.ts";
import { SolidRun } from "../generated/soffit.js";
import { Canvas } from "../results/figure.tsx";
import { fileKind, text } from "../state/document.ts";
import { download } from "../state/files.ts";
import { attempt } from "../state/notices.ts";
import { errors } from "../state/results.ts";
import { view } from "../state/view.ts";
import Solver from "./worker.ts?worker&inline";

interface Run {
  results: SolidRun;
  text: string;
  began: number;
  state: "running" | "ended" | "cancelled" | "broken";
}

function account({ results, state, began }: Run): string {
  if (state === "ended") return results.outcome(view.value.units === "us");
  if (state === "cancelled") return "Cancelled. The curve so far is no capacity.";
  if (state === "broken")
    return "The run stopped unexpectedly, perhaps for lack of memory. Use larger bricks.";
  const left = ((performance.now() - began) / 1000) * (1 / results.progress() - 1);
  return Number.isFinite(left)
    ? `At most ${left < 90 ? `${Math.ceil(left)} s` : `${Math.ceil(left / 60)} min`} left.`
    : "Starting…";
}

export function SolidView() {
  const run = useSignal<Run | null>(null);
  const worker = useRef<Worker | null>(null);
  const end = (state: Run["state"]) => {
    worker.current?.terminate();
    if (run.value?.state === "running") run.value = { ...run.value, state };
  };
  const start = () =>
    attempt("The solid model was not run.", () => {
      const results = new SolidRun(text.value);
      run.value = { results, text: text.value, began: performance.now(), state: "running" };
      worker.current = new Solver();
      worker.current.onerror = () => end("broken");
      worker.current.onmessage = ({ data }: MessageEvent<Uint8Array | null>) => {
        if (!data) return end("ended");
        results.receive(data);
        run.value = run.value && { ...run.value };
      };
      worker.current.postMessage({ module: compiled, text: text.value });
    });
  useEffect(() => {
    void start();
    return () => end("cancelled");
  }, []);

  const [now, { units, dark }] = [run.value, view.value];
  const isStale = now !== null && now.text !== text.value;
  const figure = (kind: string, label: string) => (
    <Canvas
      kind={kind}
      label={label}
      content={`${now?.began} ${now?.results.progress()} ${units} ${dark}`}
      draw={(canvas, width, height) =>
        now?.results.draw(canvas, kind === "cracks", units === "us", dark, width, height)
      }
    />
  );
  return (
    <>
      <p class="actions run">
        {now?.state === "running" ? (
          <>
            <button type="button" onClick={() => end("cancelled")}>
              Cancel
            </button>
            <progress aria-label="Solid model" value={now.results.progress()} />
          </>
        ) : (
          <button type="button" disabled={errors.value.length > 0} onClick={start}>
            Run again
          </button>
        )}
        {now?.state === "ended" && fileKind.value === "connection" && (
          <button type="button" onClick={() => download("-solid.vtk", now.results.vtk())}>
            Save VTK
          </button>
        )}
        <span>
          {isStale && "For earlier inputs. "}
          {now && account(now)}
        </span>
      </p>
      {now && (
        <div class={isStale ? "stale" : ""}>
          {figure("solid", "The solid model's response")}
          {fileKind.value === "connection" &&
            figure("cracks", "Cracks on the tension face and on a cut through the column")}
        </div>
      )}
    </>
  );
}
