export { pictures } from "../gallery/pictures.ts";

export const files = import.meta.glob<string>(["../../examples/*.json", "!**/two-way-panel.json"], {
  query: "?raw",
  import: "default",
  eager: true,
});
