// How the results are being looked at, and that as part of a link.

import { computed, effect, signal } from "@preact/signals";
import type { Layer, View } from "../generated/types.ts";
import { recall, remember } from "./storage.ts";

export type Xy = [number, number];

export const LAYERS: Record<Layer, string> = {
  layout: "Layout",
  deflection: "Deflection",
  cracks_bottom: "Cracks below",
  cracks_top: "Cracks above",
  utilisation: "Utilisation",
  strips: "Strips",
  steel: "Required steel",
  mx: "Moment mx",
  my: "Moment my",
  mxy: "Twist mxy",
  stress_bottom: "Bottom steel stress",
  stress_top: "Top steel stress",
  ductility: "Ductility used",
  footfall: "Footfall",
  relief: "3D",
};

export const TABS = {
  response: "Response",
  checks: "Checks",
  bars: "Bars",
  long: "Long term",
  footfall: "Footfall",
  point: "Point",
};
export type Tab = keyof typeof TABS;

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

const USUAL: Omit<View, "units" | "dark"> = {
  layer: "deflection",
  only: null,
  mesh: false,
  factor: null,
  day: null,
  whole: false,
  check: null,
  probe: null,
  cut: null,
  cure: null,
  way: 0,
  camera: null,
  turn: [-0.5, 0.55],
};

export const view = signal<View>({
  ...USUAL,
  units: recall("units") === "us" ? "us" : "si",
  dark: prefersDark.matches,
});
/** Apart from the rest of the view, so that panning does not redraw what follows it. */
export const layer = computed(() => view.value.layer);
export const tab = signal<Tab>("response");
/** The field of the support, load, layer or shape that is open in the form and marked on the plan. */
export const selected = signal<string | null>(null);
/** On a phone, only one of the two fits. */
export const pane = signal<"results" | "inputs">("results");

/** The plan's width and height on this screen, in pixels. */
export const planSize = signal<Xy>([600, 500]);
/** The same on the screen that a link's camera was set for, until the camera is moved here. */
export const linkedSize = signal<Xy | null>(null);
/** Early links do not give that size. Most were made on a desktop, which matters only on a phone. */
const earlySize = (): Xy | null => (innerWidth < 800 ? [700, 680] : null);

export function look(changes: Partial<View>): void {
  if ("camera" in changes) linkedSize.value = null;
  // The plan follows one cursor at a time.
  const others = "factor" in changes || "day" in changes ? { factor: null, day: null } : {};
  view.value = { ...view.value, ...others, ...changes };
}

/** The strips, the required steel and footfall open with the tab that lists them. */
export function showLayer(shown: Layer): void {
  look({ layer: shown });
  if (shown === "strips") tab.value = "point";
  if (shown === "steel") tab.value = "bars";
  if (shown === "footfall") tab.value = "footfall";
}

prefersDark.addEventListener("change", () => look({ dark: prefersDark.matches }));
effect(() => void remember("units", view.value.units));

/** What differs from the usual view, as parameters to follow a link's model. */
export function viewParameters(): string {
  const changed = Object.entries({ ...view.value, cure: null, tab: tab.value }).filter(([key, value]) => {
    const usual = { ...USUAL, units: "si", dark: value, tab: "response" }[key];
    return JSON.stringify(value) !== JSON.stringify(usual);
  });
  const written = (value: unknown) => encodeURIComponent(String(value)).replaceAll("%2C", ",");
  if (view.value.camera) changed.push(["size", (linkedSize.value ?? planSize.value).map(Math.round).join()]);
  return changed.map(([key, value]) => `&${key}=${written(value)}`).join("");
}

/** Takes the view from a link's parameters. One that makes no sense is left as usual. */
export function restoreView(parameters = new URLSearchParams()): void {
  const numbers = (key: string, count: number) => {
    const found = parameters.get(key)?.split(",").map(Number);
    return found?.length === count && found.every((x) => Math.abs(x) < 1e12) ? found : null;
  };
  const choice = <T extends string>(key: string, choices: readonly T[]) =>
    choices.find((x) => x === parameters.get(key));
  const [cut, camera] = [numbers("cut", 4), numbers("camera", 3)];
  look({
    units: choice("units", ["si", "us"]) ?? view.value.units,
    layer: choice("layer", Object.keys(LAYERS) as Layer[]) ?? USUAL.layer,
    only: choice("only", ["x", "y"]) ?? null,
    mesh: parameters.has("mesh"),
    whole: parameters.has("whole"),
    factor: numbers("factor", 1)?.[0] ?? null,
    day: /^\d{1,4}$/.test(parameters.get("day") ?? "") ? Number(parameters.get("day")) : null,
    check: parameters.get("check"),
    probe: numbers("probe", 2) as Xy | null,
    cut: cut && [cut.slice(0, 2) as Xy, cut.slice(2) as Xy],
    way: Number(choice("way", ["1", "2", "3"]) ?? 0),
    camera: (camera?.[2] ?? 0) > 0 ? (camera as View["camera"]) : null,
    turn: (numbers("turn", 2) as Xy | null) ?? USUAL.turn,
  });
  const size = numbers("size", 2);
  linkedSize.value = size?.every((side) => side >= 100) ? (size as Xy) : earlySize();
  tab.value = choice("tab", Object.keys(TABS) as Tab[]) ?? "response";
  selected.value = null;
}
