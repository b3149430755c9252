// Soffit's engine for Node. Each function takes a file as an object or as JSON text, and returns
// what the command of the same name prints with --json.

import { readFileSync } from "node:fs";
import { initSync, run_command } from "../www/generated/engine.js";
import type {
  Assessment,
  Curve,
  Diagnostic,
  Footfall,
  History,
  Laboratory,
  Punching,
  Solution,
} from "../www/generated/types.js";

export type { Assessment, Curve, Diagnostic, Footfall, History, Laboratory, Punching, Solution };

/** Input that cannot be analysed, with every reason found. */
export class Refusal extends Error {
  readonly errors: Diagnostic[];

  constructor(errors: Diagnostic[]) {
    super(errors.map(({ field, message, hint }) => `${field}: ${message}; ${hint}`).join("\n"));
    this.errors = errors;
  }
}

initSync({ module: readFileSync(new URL(/* @vite-ignore */ "./engine.wasm", import.meta.url)) });

function command<T>(name: string): (file: object | string) => T {
  return (file) => {
    const result = JSON.parse(run_command(name, typeof file === "string" ? file : JSON.stringify(file)));
    if (result.errors) throw new Refusal(result.errors);
    return result;
  };
}

export const solve = command<Solution>("solve");
export const curve = command<Curve>("curve");
export const history = command<History>("history");
export const footfall = command<Footfall>("footfall");
export const check = command<Assessment>("check");
export const punch = command<Punching>("punch");
export const section = command<Laboratory>("section");
