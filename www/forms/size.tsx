// The slab's overall size. Changing it stretches the whole plan, supports and all.

import { useSignal } from "@preact/signals";
import { millimetres } from "../generated/soffit.js";
import { bounds, place, shapes } from "../plan/shapes.ts";
import { edit, type Json, type Path } from "../state/document.ts";
import { look } from "../state/view.ts";
import { readField, showField, unitOf } from "./quantity.ts";

export function Size() {
  const box = bounds();
  const fault = useSignal("");
  if (!box) return null;
  const stretch = (axis: 0 | 1, text: string) => {
    const entry = readField(text, "span");
    const wanted = millimetres(String(entry.value)) ?? 0;
    const [low, length] = [box.low[axis], box.high[axis] - box.low[axis]];
    fault.value = wanted > 0 ? entry.note : "Give a length greater than zero.";
    if (!(wanted > 0 && length > 0)) return;
    const moved = (path: Path): [Path, Json][] => {
      const at = place(path);
      return at
        ? [[[...path, axis], Math.round((low + ((at[axis] - low) * wanted) / length) * 100) / 100]]
        : [];
    };
    edit(shapes.value.flatMap((shape) => shape.paths.flatMap(moved)));
    look({ camera: null });
  };
  return (
    <div class="field pair">
      <span title="Stretches the whole plan">Size x, y</span>
      {([0, 1] as const).map((axis) => (
        <span key={`${axis} ${box.high[axis]} ${unitOf("span")}`} class="entry">
          <input
            aria-label={`Size in ${"xy"[axis]}`}
            defaultValue={showField(box.high[axis] - box.low[axis], "span")}
            onChange={(event) => stretch(axis, event.currentTarget.value)}
          />
          <span>{unitOf("span")}</span>
        </span>
      ))}
      {fault.value && <p class="hint reading">{fault.value}</p>}
    </div>
  );
}
