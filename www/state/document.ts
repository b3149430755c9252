// The open file as plain JSON, with undo. Text that cannot be read stays in it as it was typed.

import { computed, signal } from "@preact/signals";
import { autosaved } from "./storage.ts";
import type { Placed } from "./underlay.ts";

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type Path = readonly (string | number)[];

interface Snapshot {
  /** Names the work in the list of recent slabs. */
  id: string;
  json: Json;
  /** Whether it differs from what was opened. */
  isEdited: boolean;
  underlay?: Placed;
}

const MOST_UNDOS = 200;

export const current = signal<Snapshot>({ id: "", json: {}, isEdited: false });
export const past = signal<Snapshot[]>([]);
export const future = signal<Snapshot[]>([]);
export const text = computed(() => JSON.stringify(current.value.json));
export const fileKind = computed(
  () => (["connection", "section"] as const).find((key) => get([key]) !== undefined) ?? "slab",
);
export const isSlab = computed(() => fileKind.value === "slab");

export const isUndrawn = computed(() => isSlab.value && list(["slab", "outline"]).length === 0);

let lastGroup: string | undefined;

/** A path as diagnostics write it: `supports[2].at`. */
export function fieldOf(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i ? `.${key}` : key)).join("");
}

export function isWithin(field: string, parent: string): boolean {
  return field === parent || field.startsWith(`${parent}.`) || field.startsWith(`${parent}[`);
}

export function child(json: Json | undefined, key: string | number): Json | undefined {
  return json && typeof json === "object" && Object.hasOwn(json, key)
    ? (json as Record<string | number, Json>)[key]
    : undefined;
}

export function get(path: Path): Json | undefined {
  return path.reduce(child, current.value.json) ?? undefined;
}

export function list(path: Path): Json[] {
  const found = get(path);
  return Array.isArray(found) ? found : [];
}

/** A copy with one value replaced. `undefined` removes a key or an entry. */
export function replaced(
  json: Json | undefined,
  [key, ...rest]: Path,
  value: Json | undefined,
): Json | undefined {
  if (key === undefined) return value;
  const inner = replaced(child(json, key), rest, value);
  if (typeof key === "number") {
    return (Array.isArray(json) ? json : []).toSpliced(key, 1, ...(inner === undefined ? [] : [inner]));
  }
  const copy = { ...(json as Record<string, Json> | undefined) };
  if (inner === undefined) delete copy[key];
  else copy[key] = inner;
  return copy;
}

function advance(next: Snapshot, group?: string): void {
  if (current.value.id && (group === undefined || group !== lastGroup)) {
    past.value = [...past.value.slice(-MOST_UNDOS), current.value];
  }
  lastGroup = group;
  future.value = [];
  current.value = next;
}

/** Makes changes as one step of undo, or as part of the last step if `group` is the same. */
export function edit(changes: [Path, Json | undefined][], group?: string): void {
  const json = changes.reduce((json, [path, value]) => replaced(json, path, value) ?? {}, current.value.json);
  if (JSON.stringify(json) !== text.value) advance({ ...current.value, json, isEdited: true }, group);
}

export function endGroup(): void {
  lastGroup = undefined;
}

/** Adds to a list, and returns the first new entry's path. */
export function append(path: Path, ...items: Json[]): Path {
  const before = list(path);
  edit([[path, [...before, ...items]]]);
  return [...path, before.length];
}

const newId = () => `${Date.now()}-${Math.random().toString(36).slice(2)}`;

/** Gives the open work a new id, through its whole undo history, so that it is autosaved separately. */
export function fork(): void {
  const [old, id] = [current.peek().id, newId()];
  const renamed = (snapshot: Snapshot) => (snapshot.id === old ? { ...snapshot, id } : snapshot);
  past.value = past.peek().map(renamed);
  future.value = future.peek().map(renamed);
  current.value = renamed(current.peek());
}

/** Puts another file in place of this one, which undo brings back. */
export function replace(json: Json, id = newId()): void {
  advance({ id, json, isEdited: false, underlay: autosaved(id)?.underlay });
}

function step(from: typeof past, to: typeof past): void {
  const next = from.value.at(-1);
  if (!next) return;
  endGroup();
  to.value = [...to.value, current.value];
  from.value = from.value.slice(0, -1);
  current.value = { ...next, isEdited: next.isEdited || next.id === current.value.id };
}

/** Puts back an earlier file, as a step of its own. */
export const restore = (snapshot: Snapshot) => advance(snapshot);

export const undo = () => step(past, future);
export const redo = () => step(future, past);
