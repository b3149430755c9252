// Inputs for places, sizes and polygons.

import { place } from "../plan/shapes.ts";
import { edit, fieldOf, get, type Json, list, type Path } from "../state/document.ts";
import { Faults, Quantity } from "./field.tsx";

export function PointField({ path, label }: { path: Path; label: string }) {
  return (
    <div class="field pair">
      <span>{label}</span>
      {["x", "y"].map((axis, i) => (
        <Quantity key={axis} path={[...path, i]} name={`${label} ${axis}`} />
      ))}
      <Faults path={path} deep />
    </div>
  );
}

/** Two values that may both be left out. The file may give one number for both. */
export function PairField({ path, label, usual }: { path: Path; label: string; usual?: string }) {
  const given = get(path);
  const pair = Array.isArray(given) ? given : [given ?? "", given ?? ""];
  const set = (i: number) => (value: Json | undefined) => {
    const next = pair.with(i, value ?? "");
    edit([[path, next.every((side) => side === "") ? undefined : next]], fieldOf([...path, i]));
  };
  return (
    <div class="field pair">
      <span>{label}</span>
      {["x", "y"].map((axis, i) => (
        <Quantity
          key={axis}
          path={[...path, i]}
          name={`${label} ${axis}`}
          value={pair[i]}
          set={set(i)}
          placeholder={usual}
        />
      ))}
      <Faults path={path} deep />
    </div>
  );
}

export function PolygonField({ path, label = "Corner" }: { path: Path; label?: string }) {
  const corners = list(path);
  const split = (i: number) => {
    const [a = [0, 0], b = [0, 0]] = [i, (i + 1) % corners.length].map((k) => place([...path, k]));
    edit([[path, corners.toSpliced(i + 1, 0, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])]]);
  };
  return (
    <div class="corners" data-field={fieldOf(path)} tabIndex={-1}>
      {corners.map((_, i) => (
        <div key={i} class="corner">
          <PointField path={[...path, i]} label={`${label} ${i + 1}`} />
          <button type="button" aria-label={`Add a corner after ${i + 1}`} onClick={() => split(i)}>
            +
          </button>
          <button
            type="button"
            aria-label={`Remove corner ${i + 1}`}
            disabled={corners.length <= 3}
            onClick={() => edit([[[...path, i], undefined]])}
          >
            −
          </button>
        </div>
      ))}
      {corners.length === 0 && (
        <button type="button" onClick={() => split(0)}>
          Add a corner
        </button>
      )}
      <Faults path={path} />
    </div>
  );
}
