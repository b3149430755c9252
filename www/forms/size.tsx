// The slab's overall size. Changing it stretches the whole plan, supports and all.

import { useSignal } from "@preact/signals";
import { millimetres } from "../generated/soffit.js";
import { bounds, lengthAt, shapes } from "../plan/shapes.ts";
import { edit, type Json, list, type Path } from "../state/document.ts";
import { look } from "../state/view.ts";
import { readField, showField, unitOf } from "./quantity.ts";

export function Size() {
  const box = bounds();
  const note = useSignal({ text: "", isFault: false });
  /** A length that is waiting for its unit, with its two readings. */
  const doubt = useSignal<{ axis: 0 | 1; input: HTMLInputElement; choices: string[] } | null>(null);
  if (!box) return null;
  const stretch = (axis: 0 | 1, input: HTMLInputElement) => {
    const entry = readField(input.value, "span");
    doubt.value = entry.meant
      ? { axis, input, choices: [entry.meant, `${input.value.trim()} ${unitOf("span")}`] }
      : null;
    if (entry.meant) {
      note.value = { text: `Did you mean ${entry.meant}? The size is unchanged so far.`, isFault: true };
      return;
    }
    const wanted = millimetres(String(entry.value));
    const [low, length] = [box.low[axis], box.high[axis] - box.low[axis]];
    if (wanted === undefined || wanted <= 0) {
      const why = wanted === undefined ? "cannot be read" : "is not greater than zero";
      const cure = "Write a length such as 6.5 m or 20'-6\".";
      note.value = { text: `“${input.value}” ${why}, so the size is unchanged. ${cure}`, isFault: true };
      input.value = input.defaultValue;
      return;
    }
    note.value = { text: entry.note, isFault: false };
    if (length <= 0) return;
    const moved = (path: Path): [Path, Json][] => {
      const at = lengthAt(path);
      return at === undefined ? [] : [[path, Math.round((low + ((at - low) * wanted) / length) * 100) / 100]];
    };
    const lines: Path = ["grid", axis ? "y" : "x"];
    const places = shapes.value.flatMap((shape) => shape.paths.map((path) => [...path, axis]));
    edit([...places, ...list(lines).map((_, i) => [...lines, i, "at"])].flatMap(moved));
    look({ camera: null });
  };
  const choose = (text: string) => {
    if (!doubt.value) return;
    const { axis, input } = doubt.value;
    input.value = text;
    stretch(axis, input);
  };
  return (
    <div class="field pair">
      <span title="Stretches the whole plan">Size x, y</span>
      {([0, 1] as const).map((axis) => (
        <span key={`${axis} ${box.high[axis]} ${unitOf("span")}`} class="entry">
          <input
            aria-label={`Size in ${"xy"[axis]}`}
            defaultValue={showField(box.high[axis] - box.low[axis], "span")}
            onChange={(event) => stretch(axis, event.currentTarget)}
          />
          <span>{unitOf("span")}</span>
        </span>
      ))}
      {note.value.text && (
        <p class={note.value.isFault ? "fault" : "hint reading"} role="status">
          {note.value.text}
        </p>
      )}
      {doubt.value && (
        <p class="actions choice">
          {doubt.value.choices.map((text) => (
            <button key={text} type="button" onClick={() => choose(text)}>
              Use {text}
            </button>
          ))}
        </p>
      )}
    </div>
  );
}
