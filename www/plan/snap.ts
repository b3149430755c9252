// Snapping to corners, to lines and to the grid.

import { units } from "../forms/quantity.ts";
import type { Xy } from "../state/view.ts";
import { camera } from "./camera.ts";
import { distance, nearestOn, sides } from "./geometry.ts";

/** Pixels within which the pointer takes hold of something. */
export const REACH = 9;

const STEPS = {
  si: [1, 5, 10, 50, 100, 250, 500, 1000, 5000],
  us: [0.25, 1, 3, 6, 12, 24, 60, 120].map((inches) => inches * 25.4),
};

/** A round length that is some pixels long. */
export function gridStep(pixels = 7): number {
  return STEPS[units.value].find((step) => step * camera.value[2] >= pixels) ?? 1e4;
}

export const tidy = (p: Xy) => p.map((x) => Math.round(x * 100) / 100) as Xy;

/** The place that the pointer means, among lines and polygons that are already there. */
export function snap(p: Xy, others: Xy[][]): Xy {
  const [reach, step] = [REACH / camera.value[2], gridStep()];
  const nearest = <T>(items: T[], gap: (item: T) => number, within: number) =>
    items.filter((item) => gap(item) <= within).sort((a, b) => gap(a) - gap(b))[0];
  const corners = others.flat();
  const corner = nearest(corners, (q) => distance(p, q), reach);
  if (corner) return corner;
  const aligned = (axis: 0 | 1) =>
    nearest(corners, (q) => Math.abs(q[axis] - p[axis]), reach / 2)?.[axis] ??
    Math.round(p[axis] / step) * step;
  const onGrid: Xy = [aligned(0), aligned(1)];
  const side = nearest(others.flatMap(sides), (line) => distance(p, nearestOn(p, ...line)), reach / 2);
  return tidy(side ? nearestOn(onGrid, ...side) : onGrid);
}
