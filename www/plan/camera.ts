// Between the plan in mm and the screen in pixels.

import { computed } from "@preact/signals";
import { onPlan, placed } from "../state/underlay.ts";
import { linkedSize, look, planSize, view, type Xy } from "../state/view.ts";
import { grid } from "./grid.ts";
import { bounds, outline, rectangle } from "./shapes.ts";

/** The height of the key that the engine draws below the plan. */
const KEY = 52;

export const size = planSize;

/** The centre in mm, and pixels to a mm. */
export type Camera = [number, number, number];

/** The camera that shows some places. Grid lines need more room than the rulers do, for their bubbles. */
export function showing(places: Xy[]): Camera {
  const { low, high } = bounds(places) ?? { low: [0, 0], high: [14000, 11000] };
  const [width, height] = size.value;
  const more = grid.value.flat().length > 0 ? 8 : 0;
  const fit = Math.min(
    (width - 84) / (high[0] - low[0] || 1),
    (height - KEY - 64 - more) / (high[1] - low[1] || 1),
  );
  const scale = Math.max(fit, 1e-9);
  return [(low[0] + high[0]) / 2 - (8 + more) / scale, (low[1] + high[1]) / 2 + (4 + more) / scale, scale];
}

export function underlayCorners(): Xy[] {
  const under = placed.value;
  return under ? rectangle(...under.box).map((corner) => onPlan(under, corner)) : [];
}

/** The whole slab or, until there is one, what it will be drawn over. */
const whole = computed(() => {
  const [xs, ys] = grid.value.map((lines) => [lines[0], lines.at(-1)].flatMap((line) => line?.at ?? []));
  const crossings = xs?.flatMap((x) => ys?.map((y): Xy => [x, y]) ?? []) ?? [];
  const isSpread = (places: Xy[]) => places.some(([x, y]) => x !== places[0]?.[0] && y !== places[0]?.[1]);
  return showing([outline(), crossings, underlayCorners()].find(isSpread) ?? []);
});

/** A link's camera is zoomed so that all that its sender saw fits this screen too. */
export const camera = computed((): Camera => {
  const [set, sent] = [view.value.camera, linkedSize.value];
  if (!set || !sent) return set ?? whole.value;
  const [width = 0, height = 0] = size.value.map(Math.round);
  return [set[0], set[1], set[2] * Math.min(width / sent[0], (height - KEY) / (sent[1] - KEY))];
});

export function toScreen([x, y]: Xy): Xy {
  const [cx, cy, scale] = camera.value;
  return [size.value[0] / 2 + (x - cx) * scale, (size.value[1] - KEY) / 2 - (y - cy) * scale];
}

export function toPlan([x, y]: Xy): Xy {
  const [cx, cy, scale] = camera.value;
  return [cx + (x - size.value[0] / 2) / scale, cy - (y - (size.value[1] - KEY) / 2) / scale];
}

/** The CSS transform that lays a picture from an earlier camera on the plan as it now lies. */
export function shiftFrom([x, y, scale]: Camera): string {
  const [left, top] = toScreen([x, y]);
  const back = `translate(${-size.value[0] / 2}px, ${(KEY - size.value[1]) / 2}px)`;
  return `translate(${left}px, ${top}px) scale(${camera.value[2] / scale}) ${back}`;
}

/** Stops the view from following the slab, as it must not while that is being dragged. */
export const hold = () => look({ camera: camera.value });

export function pan(dx: number, dy: number): void {
  const [cx, cy, scale] = camera.value;
  look({ camera: [cx - dx / scale, cy + dy / scale, scale] });
}

/** Zooms about a place on the plan. */
export function zoom(factor: number, about?: Xy): void {
  const [cx, cy, scale] = camera.value;
  const [x, y] = about ?? [cx, cy];
  if (scale * factor > 1e-4 && scale * factor < 20)
    look({ camera: [x + (cx - x) / factor, y + (cy - y) / factor, scale * factor] });
}
