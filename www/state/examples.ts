// The gallery's files, in the order in which it shows them. All but the first are fetched when they are wanted.

import first from "../../examples/two-way-panel.json?raw";
import type { Picture } from "../gallery/pictures.ts";

export const FIRST_EXAMPLE = "two-way-panel";

export const examples = new Map([[FIRST_EXAMPLE, first]]);

export let pictures = new Map<string, Picture>();

export async function loadExamples(): Promise<void> {
  const loaded = await import("./example-files.ts");
  pictures = loaded.pictures;
  for (const [path, text] of Object.entries(loaded.files)) {
    examples.set(path.replace(/.*\/|\.json$/g, ""), text);
  }
}

export function groupOf(text: string): string {
  const file = JSON.parse(text);
  if (file.section) return "Sections";
  return file.connection ? "Connections" : file.concrete.fcm ? "Laboratory tests" : "Floors";
}
