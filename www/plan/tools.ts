// The drawing tools: the points that each takes, and what it makes of them.

import { signal } from "@preact/signals";
import { add } from "../forms/groups.tsx";
import { NEW } from "../forms/starters.ts";
import { edit, undo } from "../state/document.ts";
import { tell } from "../state/notices.ts";
import { look, pane, selected, showLayer, tab, view, type Xy } from "../state/view.ts";
import { hold } from "./camera.ts";
import { distance } from "./geometry.ts";
import { choose } from "./selection.ts";
import { rectangle } from "./shapes.ts";

export interface Tool {
  name: string;
  /** A polygon takes as many as are given. */
  takes: 1 | 2 | "polygon";
  make(points: Xy[], a: Xy, b: Xy): void;
  /** Walls, beams and columns come in numbers, so their tools stay in hand. */
  stays?: boolean;
  /** In place of the usual words. */
  help?: string;
  /** How many of its first points are places on the underlay, which the model must not attract. */
  onUnderlay?: number;
}

const bars = (face: string) => (points: Xy[]) =>
  add(["rebar"], NEW.layer(face, "x", points), NEW.layer(face, "y", points));

export const TOOLS = {
  outline: {
    name: "Outline",
    takes: "polygon",
    make: (points) => edit([[["slab", "outline"], points]]),
  },
  opening: { name: "Opening", takes: "polygon", make: (points) => add(["slab", "openings"], points) },
  wall: { name: "Wall", takes: 2, stays: true, make: (_, a, b) => add(["supports"], NEW.wall(a, b)) },
  column: { name: "Column", takes: 1, stays: true, make: (_, at) => add(["supports"], NEW.column(at)) },
  beam: { name: "Beam", takes: 2, stays: true, make: (_, a, b) => add(["supports"], NEW.beam(a, b)) },
  zone: {
    name: "Drop or band",
    takes: "polygon",
    make: (points) => add(["slab", "zones"], NEW.zone(points)),
  },
  top: { name: "Top bars", takes: "polygon", make: bars("top") },
  bottom: { name: "Bottom bars", takes: "polygon", make: bars("bottom") },
  patch: { name: "Load patch", takes: "polygon", make: (points) => add(["loads"], NEW.area(points)) },
  line: { name: "Line load", takes: 2, make: (_, a, b) => add(["loads"], NEW.line(a, b)) },
  point: { name: "Point load", takes: 1, make: (_, at) => add(["loads"], NEW.point(at)) },
  section: { name: "Design section", takes: 2, make: (_, from, to) => add(["sections"], { from, to }) },
  cut: {
    name: "Cut",
    takes: 2,
    make(_, a, b) {
      look({ cut: [a, b] });
      tab.value = "point";
    },
  },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;

export const tool = signal<Tool | null>(null);
/** The points so far. */
export const draft = signal<Xy[]>([]);
/** Where the next would go. */
export const pointer = signal<Xy | null>(null);

/** Whether the tool in hand has made anything. */
let hasDrawn = false;

/** How to use a tool. */
export function instructions({ help, takes }: Tool): string {
  if (help) return help;
  if (takes === "polygon") return "Drag a rectangle, or click each corner and then the first again.";
  return takes === 2 ? "Click each end, or drag from one to the other." : "Click each place.";
}

/** Puts the tool down at the user's wish, and says so if that leaves nothing or drops a shape. */
export function putDown(): void {
  const active = tool.value;
  if (active && (!hasDrawn || draft.value.length > 0)) {
    const what = hasDrawn ? "The last one was not finished, and is left out." : "Nothing was drawn.";
    tell({ text: `${active.name}: ${what} ${instructions(active)}` });
  }
  chooseTool(null);
}

export function chooseTool(name: ToolName | Tool | null): void {
  hasDrawn = false;
  tool.value = typeof name === "string" ? TOOLS[name] : name;
  draft.value = [];
  pointer.value = null;
  if (!name) return;
  choose(null);
  selected.value = null;
  if (view.value.layer === "relief" || name === "top" || name === "bottom") look({ layer: "layout" });
  if (name === "section") showLayer("strips");
}

/** Puts down any tool, and selects some items to begin with. */
export function startChoosing(items: { field: string }[]): void {
  chooseTool(null);
  choose(items);
  pane.value = "results";
  if (view.value.layer === "relief") look({ layer: "layout" });
}

/** Takes back the last point of a shape in hand, or else the last change to the model. */
export function takeBack(): void {
  if (draft.value.length > 0) draft.value = draft.value.slice(0, -1);
  else undo();
}

/** Ends the shape. Two corners of a polygon make a rectangle. */
export function finish(): void {
  const active = tool.value;
  const [a, b = a] = draft.value;
  const isPair = active?.takes === "polygon" && draft.value.length === 2;
  if (!active || !a || !b || (active.takes !== 1 && a === b) || (isPair && (a[0] === b[0] || a[1] === b[1])))
    return;
  hold();
  active.make(isPair ? rectangle(a, b) : draft.value, a, b);
  hasDrawn = true;
  if (active.stays) draft.value = [];
  else chooseTool(null);
}

export function addPoint(p: Xy): void {
  const takes = tool.value?.takes;
  const ends = [draft.value[0], draft.value.at(-1)];
  if (ends.some((end) => end && distance(end, p) === 0)) {
    if (takes === "polygon") finish();
    return;
  }
  draft.value = [...draft.value, p];
  if (draft.value.length === takes) finish();
}
