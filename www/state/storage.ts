// Autosaves, in the browser's own storage. Each model has a key of its own.

import type { Placed } from "./underlay.ts";

export interface Autosave {
  id: string;
  time: number;
  /** A model or connection file. */
  text: string;
  underlay?: Placed;
}

const PREFIX = "soffit:";
const MOST_AUTOSAVES = 60;

/** Storage may be switched off, in which case even naming it throws. */
export function recall(key: string, store = () => localStorage): string | null {
  try {
    return store().getItem(PREFIX + key);
  } catch {
    return null;
  }
}

/** Returns whether it was kept. */
export function remember(key: string, value: string, store = () => localStorage): boolean {
  try {
    store().setItem(PREFIX + key, value);
    return true;
  } catch {
    return false;
  }
}

export function autosaved(id: string): Autosave | undefined {
  try {
    const { time, text, underlay } = JSON.parse(recall(`work:${id}`) ?? "");
    return typeof text === "string" ? { id, time: Number(time), text, underlay } : undefined;
  } catch {
    return undefined;
  }
}

/** The newest first. */
export function autosaves(): Autosave[] {
  const start = `${PREFIX}work:`;
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(start));
    return keys.flatMap((key) => autosaved(key.slice(start.length)) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

export function forget(id: string): void {
  localStorage.removeItem(`${PREFIX}work:${id}`);
}

/** By id, the autosave as this tab last opened or wrote it. */
const lastSeen = new Map<string, string>();
const contentOf = (text: string, underlay?: Placed) => JSON.stringify([text, underlay]);

/** Notes that this tab's work on a model starts from `text`. */
export function startFrom(id: string, text: string): void {
  lastSeen.set(id, contentOf(text, autosaved(id)?.underlay));
}

/** Whether saving this would overwrite what another tab has saved since. */
export function wouldOverwrite(id: string, text: string, underlay?: Placed): boolean {
  const stored = autosaved(id);
  const mine = [lastSeen.get(id), contentOf(text, underlay)];
  return stored !== undefined && !mine.includes(contentOf(stored.text, stored.underlay));
}

/** Returns whether it was kept. */
export function autosave(id: string, text: string, underlay?: Placed): boolean {
  if (recall(`work:${id}`) === null) {
    for (const old of autosaves().slice(MOST_AUTOSAVES - 1)) forget(old.id);
  }
  const isKept = remember(`work:${id}`, JSON.stringify({ time: Date.now(), text, underlay }));
  if (isKept) lastSeen.set(id, contentOf(text, underlay));
  return isKept;
}
