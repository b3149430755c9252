// What the pointer and the keys do on the plan.

import { computed } from "@preact/signals";
import { reveal } from "../forms/groups.tsx";
import type { Layer } from "../generated/types.ts";
import { edit, endGroup, type Json, type Path } from "../state/document.ts";
import { layer, look, selected, tab, view, type Xy } from "../state/view.ts";
import { camera, hold, pan, toPlan, zoom } from "./camera.ts";
import { contains, distance, nearestOn, sides } from "./geometry.ts";
import { automatic, removeSection, takeOver } from "./sections.ts";
import { choose, chosen, ghosts, inHand, isChoosing, moved, removeChosen, toggle } from "./selection.ts";
import { middle, rectangle, type Shape, shapes } from "./shapes.ts";
import { gridStep, REACH, snap, snapToPoint, snapToUnderlay, tidy } from "./snap.ts";
import { addPoint, draft, finish, pointer, putDown, startChoosing, TOOLS, tool } from "./tools.ts";

/** The layer on which a family can be picked, if not on all. Elsewhere it would get in the way. */
const ONLY_ON: Partial<Record<Shape["family"], Layer | "none">> = {
  gauges: "none",
  rebar: "layout",
  sections: "strips",
};

export const reachable = computed(() => {
  const all = [...shapes.value, ...automatic.value];
  const isShown = (shape: Shape) => (ONLY_ON[shape.family] ?? layer.value) === layer.value;
  const isPicked = (shape: Shape) => shape.field === selected.value;
  return [...all.filter(isPicked), ...all.filter((shape) => !isPicked(shape) && isShown(shape))];
});

/** The shape at a place, with the points of it that a drag would move: a corner, a side or all. */
export function hit(p: Xy): { shape: Shape; points: Xy[] } | undefined {
  const reach = REACH / camera.value[2];
  const isSolid = (shape: Shape) => shape.field === selected.value || shape.field.startsWith("slab.openings");
  const tests: ((shape: Shape) => Xy[] | undefined)[] = [
    (shape) => shape.points.filter((q) => distance(p, q) <= reach).slice(0, 1),
    (shape) => sides(shape.points).find((side) => distance(p, nearestOn(p, ...side)) <= 0.7 * reach),
    (shape) =>
      shape.field !== "slab.outline" && isSolid(shape) && contains(shape.points, p) ? shape.points : [],
  ];
  for (const test of tests) {
    for (const shape of reachable.value) {
      const points = test(shape);
      if (points?.length) return { shape, points };
    }
  }
  return undefined;
}

/** A function that shifts some points from where they are now, with those that coincide with them. */
function mover(shape: Shape, points: Xy[], isAlone: boolean): (shift: Xy, group: string) => void {
  if (shape.family === "automatic") {
    let move: ReturnType<typeof mover> | undefined;
    return (shift, group) => {
      move ??= mover(takeOver(shape, group), points, true);
      move(shift, group);
    };
  }
  const family =
    isAlone || shape.family === "sections"
      ? [shape]
      : shapes.value.filter((other) => other.family === shape.family);
  const isMoved = (q: Xy) => points.some((p) => distance(p, q) < 0.5);
  const taken = family.flatMap((other) =>
    other.points.flatMap((q, i) => (isMoved(q) ? [[other.paths[i] ?? [], q] as const] : [])),
  );
  return ([dx, dy], group) =>
    edit(
      taken.map(([path, [x, y]]): [Path, Json] => [path, tidy([x + dx, y + dy])]),
      group,
    );
}

function pixelOf(event: MouseEvent): Xy {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

const snapped = (event: MouseEvent) => snappedAt(pixelOf(event), event.shiftKey);

function snappedAt(pixel: Xy, isFree: boolean): Xy {
  const p = toPlan(pixel);
  if (isFree) return tidy(p);
  if (isOnUnderlay()) return snapToUnderlay(p);
  return snap(p, [draft.value, ...reachable.value.map((shape) => shape.points)], tool.value === TOOLS.column);
}

const isOnUnderlay = () => draft.value.length < (tool.value?.onUnderlay ?? 0);

/** The arrows step by round lengths, so the point that they place goes to a crossing or an end close by. */
function placeByKey(isFree: boolean): void {
  const p = pointer.value;
  if (!p) return;
  const near = isOnUnderlay() ? snapToUnderlay(p) : snapToPoint(p, [], tool.value === TOOLS.column);
  addPoint(isFree ? p : (near ?? p));
}

function turn(dx: number, dy: number): void {
  const [around, above] = view.value.turn;
  look({ turn: [around + dx / 120, Math.max(-1.5, Math.min(1.5, above + dy / 120))] });
}

/** What a press does if it moves, and if it does not. */
interface Grip {
  drag(pixel: Xy, last: Xy, isFree: boolean): void;
  click(event: MouseEvent): void;
  drop?(): void;
}

let press: (Grip & { from: Xy; last: Xy; hasMoved: boolean }) | undefined;
/** Where each finger is, by its id. */
const fingers = new Map<number, Xy>();

/** A click adds an item or takes it away. A drag moves those that are chosen, or else draws a box around more. */
function grabSeveral(start: Xy): Grip {
  const found = hit(start);
  const click = () => found && found.shape.family !== "automatic" && toggle(found.shape.field);
  const [items, anchor = start] = [chosen.value, found?.points[0]];
  if (found && items.includes(found.shape)) {
    const others = reachable.value.filter((shape) => !items.includes(shape)).map((shape) => shape.points);
    const drag = (pixel: Xy, _: Xy, isFree: boolean) => {
      hold();
      const now = toPlan(pixel);
      const wanted: Xy = [anchor[0] + now[0] - start[0], anchor[1] + now[1] - start[1]];
      const [x, y] = isFree ? wanted : snap(wanted, others);
      edit(
        moved(items, (p) => [p[0] + x - anchor[0], p[1] + y - anchor[1]]),
        "drag",
      );
    };
    return { drag, click };
  }
  const drop = () => {
    const isInside = ({ family, points }: Shape) =>
      family !== "automatic" && points.every((p) => contains(ghosts.value[0] ?? [], p));
    choose([...inHand(), ...reachable.value.filter(isInside)]);
    ghosts.value = [];
  };
  return { drag: (pixel) => (ghosts.value = [rectangle(start, toPlan(pixel))]), click, drop };
}

/** A drag draws a line from end to end, or a rectangle from corner to corner. */
function drawByDragging(event: PointerEvent): Grip {
  const start = snapped(event);
  let end = start;
  const drag = (pixel: Xy, _: Xy, isFree: boolean) => {
    end = snappedAt(pixel, isFree);
    pointer.value = end;
    ghosts.value = [tool.value?.takes === "polygon" ? rectangle(start, end) : [start, end]];
  };
  const drop = () => {
    // A drag that encloses nothing leaves its points, to be continued by clicking.
    addPoint(start);
    if (distance(start, end) === 0) return;
    addPoint(end);
    finish();
  };
  return { drag, drop, click: (event) => addPoint(snapped(event)) };
}

/** Two fingers pan and zoom, whatever the first had begun. */
function pinch(from: Xy, to: Xy, other: Xy): void {
  pan((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
  const about = toPlan([(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
  zoom(distance(to, other) / (distance(from, other) || 1), about);
}

function letGo(event: PointerEvent): void {
  fingers.delete(event.pointerId);
  if (press?.drop && press.hasMoved) ghosts.value = [];
  press = undefined;
  endGroup();
}

function grab(event: PointerEvent): Grip {
  const start = toPlan(pixelOf(event));
  const slide = (move: typeof pan) => (pixel: Xy, last: Xy) => move(pixel[0] - last[0], pixel[1] - last[1]);
  if (view.value.layer === "relief") return { drag: slide(turn), click() {} };
  if (event.button === 1) return { drag: slide(pan), click() {} };
  if (tool.value && tool.value.takes !== 1 && !tool.value.onUnderlay && draft.value.length === 0)
    return drawByDragging(event);
  if (tool.value) return { drag: slide(pan), click: (event) => addPoint(snapped(event)) };
  const found = hit(start);
  if (isChoosing.value || (event.shiftKey && !found)) return grabSeveral(start);
  const probe = () => {
    selected.value = null;
    look({ probe: start.map(Math.round) as Xy });
    if (view.value.layer === "strips" || view.value.layer === "utilisation") tab.value = "point";
  };
  if (!found) return { drag: slide(pan), click: probe };
  const { shape, points } = found;
  const isSection = shape.family === "sections" || shape.family === "automatic";
  const pickSection = () => {
    probe();
    selected.value = shape.field;
  };
  // Moving one changes what is checked, and they lie too close together for that to be safe from a pan.
  if (shape.family === "automatic" && selected.value !== shape.field)
    return { drag: slide(pan), click: pickSection };
  const [move, anchor = start] = [mover(shape, points, event.altKey), points[0]];
  const others = reachable.value.flatMap((other) =>
    other.points.some((q) => points.some((p) => distance(p, q) < 0.5))
      ? other.points.filter((q) => points.every((p) => distance(p, q) >= 0.5)).map((q) => [q])
      : [other.points],
  );
  const drag = (pixel: Xy, _: Xy, isFree: boolean) => {
    hold();
    const now = toPlan(pixel);
    const wanted: Xy = [anchor[0] + now[0] - start[0], anchor[1] + now[1] - start[1]];
    const [x, y] = isFree ? wanted : snap(wanted, others);
    // A side that runs along an axis moves square to itself.
    const [keepsX, keepsY] = [1, 0].map(
      (axis) => points.length === 2 && !isFree && points[1]?.[axis] === anchor[axis],
    );
    move([keepsX ? 0 : x - anchor[0], keepsY ? 0 : y - anchor[1]], "drag");
    if (shape.family !== "automatic") selected.value = shape.field;
  };
  const open = isSection ? pickSection : () => reveal(shape.field, false);
  return { drag, click: event.shiftKey ? grabSeveral(start).click : open };
}

function nudge(dx: number, dy: number, isLarge: boolean): void {
  const step = gridStep(isLarge ? 40 : 7);
  const shift = ([x, y]: Xy) => tidy([x + dx * step, y + dy * step]);
  const shape = reachable.value.find((shape) => shape.field === selected.value);
  if (view.value.layer === "relief") turn(15 * dx, -15 * dy);
  else if (tool.value) pointer.value = shift(pointer.value ?? draft.value.at(-1) ?? middle());
  else if (chosen.value.length > 0) edit(moved(chosen.value, shift), "nudge");
  else if (shape) mover(shape, shape.points, shape.points.length !== 2)(shift([0, 0]), "nudge");
  else look({ probe: shift(view.value.probe ?? middle()) });
}

function remove(): void {
  const shape = reachable.value.find(
    (shape) => shape.field === selected.value && shape.field !== "slab.outline",
  );
  if (tool.value) draft.value = draft.value.slice(0, -1);
  else if (isChoosing.value) removeChosen();
  else if (shape?.family === "automatic") removeSection(shape);
  else if (shape) {
    selected.value = null;
    edit([[shape.item, undefined]]);
  }
}

export const gestures = {
  onPointerDown(event: PointerEvent) {
    if (event.button > 1) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    if (event.isPrimary) fingers.clear();
    else letGo(event);
    fingers.set(event.pointerId, pixelOf(event));
    if (event.isPrimary)
      press = { from: pixelOf(event), last: pixelOf(event), hasMoved: false, ...grab(event) };
  },
  onPointerMove(event: PointerEvent) {
    const pixel = pixelOf(event);
    const [was, other] = [fingers.get(event.pointerId), [...fingers].find(([id]) => id !== event.pointerId)];
    if (was) fingers.set(event.pointerId, pixel);
    if (was && other) return pinch(was, pixel, other[1]);
    if (!press?.hasMoved) {
      if (tool.value) pointer.value = snapped(event);
      const over = !tool.value && hit(toPlan(pixel)) ? (isChoosing.value ? "pointer" : "move") : "";
      (event.currentTarget as HTMLElement).style.cursor = layer.value === "relief" ? "grab" : over;
    }
    if (!press || (!press.hasMoved && distance(pixel, press.from) < 5)) return;
    press.drag(pixel, press.last, event.shiftKey);
    press = { ...press, last: pixel, hasMoved: true };
  },
  onPointerUp(event: PointerEvent) {
    if (press?.hasMoved) press.drop?.();
    else press?.click(event);
    letGo(event);
  },
  onPointerCancel: letGo,
  onWheel(event: WheelEvent) {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, toPlan(pixelOf(event)));
  },
  onKeyDown(event: KeyboardEvent) {
    const arrow = (dx: number, dy: number) => () =>
      event.ctrlKey ? pan(-40 * dx, 40 * dy) : nudge(dx, dy, event.shiftKey);
    const action = {
      ArrowLeft: arrow(-1, 0),
      ArrowRight: arrow(1, 0),
      ArrowUp: arrow(0, 1),
      ArrowDown: arrow(0, -1),
      Enter: finish,
      " ": () => placeByKey(event.shiftKey),
      a: event.ctrlKey || event.metaKey ? () => startChoosing(shapes.value) : undefined,
      Escape: () => {
        putDown();
        choose(null);
        selected.value = null;
      },
      Delete: remove,
      Backspace: remove,
    }[event.key];
    if (action) event.preventDefault();
    action?.();
  },
};
