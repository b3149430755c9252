// The gallery's files, in the order in which it shows them.

const files = import.meta.glob<string>("../../examples/*.json", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const FIRST_EXAMPLE = "two-way-panel";

export const examples = new Map(
  Object.entries(files)
    .map(([path, text]) => [path.replace(/.*\/|\.json$/g, ""), text] as const)
    .sort((a, b) => Number(b[0] === FIRST_EXAMPLE) - Number(a[0] === FIRST_EXAMPLE)),
);

export function groupOf(text: string): string {
  const file = JSON.parse(text);
  if (file.section) return "Sections";
  return file.connection ? "Connections" : file.concrete.fcm ? "Laboratory tests" : "Floors";
}
