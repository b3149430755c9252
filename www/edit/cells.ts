// Values that are read and checked before they go into the file, so that a bad one changes nothing.

import type { Schema } from "../engine/load.ts";
import { readField, unitOf } from "../forms/quantity.ts";
import { read_field } from "../generated/soffit.js";
import type { Json } from "../state/document.ts";

export type Item = Record<string, Json>;

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const quoted = (text: string) => `“${text.length > 30 ? `${text.slice(0, 30)}…` : text}”`;

/** A file's value in the file's own unit, if it can be read. */
export function numberOf(value: Json | undefined, kind: string): number | undefined {
  if (typeof value !== "string") return typeof value === "number" ? value : undefined;
  if (value.trim() && Number.isFinite(Number(value))) return Number(value);
  const { value: read, note } = read_field(value, kind, "si");
  return typeof read === "number" && !note ? read : undefined;
}

/** A file's value in the unit shown, to a tenth of a millimetre or better however large it is. */
export function showCell(value: Json | undefined, kind: string): string {
  const number = numberOf(value, kind);
  if (number === undefined) return String(value ?? "");
  return String(Number((number / (numberOf(`1 ${unitOf(kind)}`, kind) ?? 1)).toFixed(4)) + 0);
}

/** Typed text as a value for the file. Empty text gives neither a value nor a fault. */
export function readCell(typed: string, schema: Schema): { value?: Json; fault?: string } {
  const [text, kind] = [typed.trim(), schema["x-kind"]];
  if (!text || !kind) return text ? { value: text } : {};
  if (kind === "bar" && /^#\d+$/.test(text)) return { value: text };
  const { value, note, meant } = readField(text, kind);
  const number = value === text && /^[\d.+-]+$/.test(text) ? undefined : numberOf(value, kind);
  const unit = unitOf(kind);
  // A note that only asks about the unit is no doubt about the number.
  if (note && (!meant || text.includes(",")))
    return {
      fault: `The comma in ${quoted(text)} could mark decimals or thousands. Use a point, or no comma.`,
    };
  if (number === undefined)
    return {
      fault: `${quoted(text)} cannot be read. Write a number${unit && ` in ${unit}, or one with its unit`}.`,
    };
  const { minimum = -Infinity, maximum = Infinity } = schema;
  if (number >= minimum && number <= maximum) return { value };
  const range = `${showCell(minimum, kind)} to ${showCell(maximum, kind)} ${unit}`.trim();
  return {
    fault: `${quoted(text)} is too ${number < minimum ? "small" : "large"}. Give a value from ${range}.`,
  };
}

/** A length on the plan. */
export function readLength(text: string): { mm?: number; fault?: string } {
  const { value, fault } = readCell(text, { "x-kind": "span", minimum: -1e10, maximum: 1e10 });
  return { mm: numberOf(value, "span"), fault };
}
