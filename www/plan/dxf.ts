// A slab's outline, openings and columns from a DXF drawing.
//
// The largest closed shape is the outline. One inside it is a column if its layer says so, or if it
// is small and its layer does not say "opening". The rest are openings.

import DxfParser, { type IDxf } from "dxf-parser";
import type { Json } from "../state/document.ts";
import type { Xy } from "../state/view.ts";

import { contains, distance, sides } from "./geometry.ts";

export interface Drawing {
  outline: Xy[];
  openings: Xy[][];
  columns: Json[];
  /** What was found and what was assumed, in words. */
  account: string;
}

interface Vertex {
  x: number;
  y: number;
  bulge?: number;
}

/** The fields of the parser's entities that are used. */
interface Entity {
  type: string;
  layer?: string;
  inPaperSpace?: boolean;
  vertices?: Vertex[];
  shape?: boolean;
  center?: Vertex;
  radius?: number;
  startAngle?: number;
  endAngle?: number;
  extrusionDirectionZ?: number;
  extrusionDirection?: { z: number };
  name?: string;
  position?: Vertex;
  rotation?: number;
  xScale?: number;
  yScale?: number;
}

interface Run {
  points: Xy[];
  layer: string;
  isClosed: boolean;
  isCircle?: boolean;
}

/** By the header's $INSUNITS. */
const UNITS: Record<number, [string, number]> = {
  1: ["inches", 25.4],
  2: ["feet", 304.8],
  4: ["mm", 1],
  5: ["cm", 10],
  6: ["m", 1000],
};
const ARC_STEP = Math.PI / 24;
const MOST_RUNS = 5000;
/** The longest side of a shape that is taken for a column without being told, mm. */
const COLUMN = 1000;

const area = (points: Xy[]) =>
  Math.abs(sides(points).reduce((sum, [a, b]) => sum + (a[0] - b[0]) * (a[1] + b[1]), 0)) / 2;
const centre = (points: Xy[]) =>
  [0, 1].map((i) => points.reduce((sum, p) => sum + (p[i] ?? 0), 0) / points.length) as Xy;
const ends = ({ points }: Run) => [points[0], points.at(-1)] as [Xy, Xy];

function arc([x, y]: Xy, radius: number, start: number, sweep: number): Xy[] {
  const count = Math.min(48, Math.max(1, Math.ceil(Math.abs(sweep) / ARC_STEP - 1e-6)));
  return Array.from({ length: count + 1 }, (_, i) => start + (sweep * i) / count).map((a) => [
    x + radius * Math.cos(a),
    y + radius * Math.sin(a),
  ]);
}

/** A polyline's points. A bulge is the tangent of a quarter of its arc's angle. */
function unrolled(vertices: Vertex[], isClosed: boolean): Xy[] {
  return vertices.flatMap(({ x, y, bulge }, i): Xy[] => {
    const next = vertices[i + 1] ?? (isClosed ? vertices[0] : undefined);
    if (!bulge || !next) return [[x, y]];
    const lean = (1 / bulge - bulge) / 4;
    const middle: Xy = [(x + next.x) / 2 - (next.y - y) * lean, (y + next.y) / 2 + (next.x - x) * lean];
    return arc(
      middle,
      distance(middle, [x, y]),
      Math.atan2(y - middle[1], x - middle[0]),
      4 * Math.atan(bulge),
    ).slice(0, -1);
  });
}

function runsOf(
  entities: Entity[],
  dxf: IDxf,
  skipped: Set<string>,
  budget = { left: 4 * MOST_RUNS },
  depth = 0,
): Run[] {
  return entities.flatMap((entity): Run[] => {
    if (budget.left-- < 0)
      throw new Error("the drawing has too many entities; export the slab's layers alone");
    const { type, layer = "", center, radius = 0, startAngle = 0, endAngle = 0, vertices = [] } = entity;
    // Shapes drawn with the z axis down are mirrored in x.
    const isMirrored =
      type !== "LINE" && (entity.extrusionDirectionZ ?? entity.extrusionDirection?.z ?? 1) < 0;
    const run = (points: Xy[], isClosed: boolean): Run[] => [
      {
        points: points.map(([x, y]) => [isMirrored ? -x : x, y]),
        layer,
        isClosed,
        isCircle: type === "CIRCLE",
      },
    ];
    const block = dxf.blocks?.[entity.name ?? ""];
    if (entity.inPaperSpace) return [];
    if (["LINE", "LWPOLYLINE", "POLYLINE"].includes(type))
      return run(unrolled(vertices, !!entity.shape), !!entity.shape);
    if (type === "CIRCLE" && center)
      return run(arc([center.x, center.y], radius, 0, 2 * Math.PI).slice(1), true);
    if (type === "ARC" && center)
      return run(
        arc([center.x, center.y], radius, startAngle, (endAngle - startAngle + 4 * Math.PI) % (2 * Math.PI)),
        false,
      );
    if (type === "INSERT" && block && depth < 4) {
      const { position = { x: 0, y: 0 }, xScale = 1, yScale = 1, rotation = 0 } = entity;
      const [cos, sin] = [Math.cos((rotation * Math.PI) / 180), Math.sin((rotation * Math.PI) / 180)];
      const placed = ([px, py]: Xy): Xy => {
        const [x, y] = [(px - (block.position?.x ?? 0)) * xScale, (py - (block.position?.y ?? 0)) * yScale];
        return [(position.x + x * cos - y * sin) * (isMirrored ? -1 : 1), position.y + x * sin + y * cos];
      };
      const inner = runsOf((block.entities ?? []) as Entity[], dxf, skipped, budget, depth + 1);
      return inner.map((own) => ({
        ...own,
        points: own.points.map(placed),
        layer: `${layer} ${entity.name} ${own.layer}`,
      }));
    }
    if (["SPLINE", "ELLIPSE"].includes(type)) skipped.add(`${type.toLowerCase()}s`);
    return [];
  });
}

/** Joins open runs end to end within their layers, and returns those that close. */
function loops(runs: Run[], gap: number): Run[] {
  const [closed, open] = [runs.filter((run) => run.isClosed), runs.filter((run) => !run.isClosed)];
  for (let run = open.pop(); run; run = open.pop()) {
    const { layer, points } = run;
    const [first, last] = ends(run);
    const index = open.findIndex(
      (other) => other.layer === layer && ends(other).some((end) => distance(end, last) <= gap),
    );
    if (points.length > 3 && distance(first, last) <= gap)
      closed.push({ ...run, points: points.slice(0, -1) });
    else if (index >= 0) {
      const [next] = open.splice(index, 1) as [Run];
      const onward = distance(ends(next)[0], last) <= gap ? next.points : next.points.toReversed();
      open.push({ ...run, points: [...points, ...onward.slice(1)] });
    }
  }
  const distinct = (points: Xy[]) =>
    sides(points)
      .filter((side) => distance(...side) > gap)
      .map(([a]) => a);
  return closed
    .map((run) => ({ ...run, points: distinct(run.points) }))
    .filter((run) => run.points.length > 2 && area(run.points) > 0);
}

const round = (x: number) => Math.round(x * 10) / 10;

/** The column that a circle or a rectangle stands for. */
function column({ points, isCircle }: Run): { longest: number; json: Json } | undefined {
  const at = centre(points).map(round) as Xy;
  const common = { type: "column", at, height_below: 3000 };
  const [a, b, c, d] = points as [Xy, Xy, Xy, Xy];
  if (isCircle)
    return {
      longest: 2 * distance(a, at),
      json: { ...common, diameter: Math.round(2 * distance(a, centre(points))) },
    };
  const size = [distance(a, b), distance(b, c)] as Xy;
  if (
    points.length !== 4 ||
    Math.abs(distance(a, c) - distance(b, d)) + Math.abs(size[0] - distance(c, d)) > 0.02 * size[0]
  )
    return undefined;
  const turn = (Math.atan2(b[1] - a[1], b[0] - a[0]) * 180) / Math.PI;
  const quarters = Math.round(turn / 90);
  const angle = round(turn - 90 * quarters);
  return {
    longest: Math.max(...size),
    json: {
      ...common,
      size: (quarters % 2 ? size.toReversed() : size).map(round),
      ...(angle ? { angle } : {}),
    },
  };
}

function parse(bytes: Uint8Array): IDxf {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0
      ? "utf-16le"
      : bytes[0] === 0xfe || bytes[0] === 0
        ? "utf-16be"
        : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  if (/^(AutoCAD Binary|AC10)/.test(text)) throw new Error("it is a binary drawing; save it as ASCII DXF");
  try {
    const dxf = new DxfParser().parseSync(text.trimStart());
    if (dxf) return dxf;
  } catch {
    // The parser's own messages name only group codes.
  }
  throw new Error("it is not a whole ASCII DXF drawing; export it again");
}

export function readDrawing(bytes: Uint8Array): Drawing {
  const [dxf, skipped] = [parse(bytes), new Set<string>()];
  const isSound = (run: Run) =>
    run.points.length > 1 && run.points.length <= 2000 && run.points.flat().every((x) => Math.abs(x) < 1e12);
  const runs = runsOf((dxf.entities ?? []) as Entity[], dxf, skipped).filter(isSound);
  if (runs.length > MOST_RUNS)
    throw new Error(`the drawing has over ${MOST_RUNS} lines; export the slab's layers alone`);
  const extent = runs.reduce(
    (most, run) => run.points.reduce((most, p) => Math.max(most, distance(p, ends(run)[0])), most),
    0,
  );
  const shapes = loops(runs, 1e-4 * extent).sort((a, b) => area(b.points) - area(a.points));
  const outer = shapes.find((shape) => /slab|outline/i.test(shape.layer)) ?? shapes[0];
  if (!outer)
    throw new Error(
      "it has no closed shape; draw the outline as a closed polyline, or lines and arcs that meet",
    );

  const stated = UNITS[Number(dxf.header?.$INSUNITS)];
  const [unit, scale] = stated ?? (Math.sqrt(area(outer.points)) < 200 ? ["m", 1000] : ["mm", 1]);
  const origin = [0, 1].map((i) => Math.min(...outer.points.map((p) => p[i] ?? 0))) as Xy;
  const placed = (points: Xy[]) =>
    points.map(([x, y]): Xy => [round((x - origin[0]) * scale), round((y - origin[1]) * scale)]);
  const drawing: Drawing = { outline: placed(outer.points), openings: [], columns: [], account: "" };
  let unused = 0;
  for (const shape of shapes.filter((shape) => shape !== outer)) {
    const points = placed(shape.points);
    const [found, at] = [column({ ...shape, points }), centre(points)];
    const isNamedColumn = /col|pillar/i.test(shape.layer);
    const isColumn =
      found && (isNamedColumn || (found.longest <= COLUMN && !/open|void|hole|shaft/i.test(shape.layer)));
    const isOn = [-1, 1].some((dx) =>
      [-1, 1].some((dy) => contains(drawing.outline, [at[0] + dx, at[1] + dy])),
    );
    if (
      !isOn ||
      area(shape.points) >= area(outer.points) ||
      drawing.openings.some((opening) => contains(opening, at))
    )
      unused++;
    else if (isColumn) drawing.columns.push(found.json);
    else if (isNamedColumn) unused++;
    else drawing.openings.push(points);
  }
  const left = [...(unused ? [`${unused} other closed shapes`] : []), ...skipped];
  drawing.account = [
    `Imported an outline. Openings: ${drawing.openings.length}. Columns: ${drawing.columns.length}, each taken as 3 m high.`,
    stated ? `The drawing is in ${unit}.` : `The drawing states no unit, so it was read in ${unit}.`,
    left.length ? `Left out: ${left.join(", ")}.` : "",
    "Check that no small opening has been taken for a column.",
  ].join(" ");
  return drawing;
}
