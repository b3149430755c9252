// Opening, saving and sharing. What cannot be read leaves the open file as it was.

import { batch, effect, signal } from "@preact/signals";
import { desk } from "../engine/load.ts";
import { decode, from_link, open, pretty, to_link } from "../generated/soffit.js";
import { current, edit, fork, get, replace, restore, text } from "./document.ts";
import { examples, FIRST_EXAMPLE, loadExamples } from "./examples.ts";
import { attempt, tell } from "./notices.ts";
import { autosave, autosaves, recall, remember, startFrom, wouldOverwrite } from "./storage.ts";
import { look, restoreView, tab, view, viewParameters } from "./view.ts";

const KEPT = "The open model is unchanged.";
/** Pictures may be far larger than models. */
const MOST_BYTES = 40e6;

function restorePin(packed?: string | null): void {
  if (packed && !desk.unpack_pin(packed))
    tell({ text: "The link's pinned comparison is damaged, so it is left out.", isError: true });
}

/** The view and any pinned result, as parameters to follow a link's model. */
function shownParameters(): string {
  const pin = desk.packed_pin();
  return viewParameters() + (pin ? `&pin=${pin}` : "");
}

export function openText(source: string, parameters?: URLSearchParams, id?: string): void {
  const json = JSON.parse(open(source));
  if (id) startFrom(id, source);
  batch(() => {
    replace(json, id);
    restoreView(parameters);
    restorePin(parameters?.get("pin"));
  });
  history.replaceState(null, "", location.href.split("#")[0]);
}

/** The copy that is open, and the way back to the slab that it came from. */
export const copy = signal<{ id: string; goBack: () => void } | null>(null);

/** Opens part of the slab in a view of its own, with a method picked. */
export function openCopy(source: string, check: string | null = null): void {
  const [slab, seen] = [current.value, view.value];
  const goBack = () =>
    batch(() => {
      restore(slab);
      look(seen);
    });
  void attempt("It could not be opened.", () => {
    openText(source);
    look({ check });
    copy.value = { id: current.value.id, goBack };
  });
}

export function openExample(name: string, parameters?: URLSearchParams): void {
  const source = examples.get(name);
  if (!source) throw new Error(`there is no example called "${name}"; choose one from Examples`);
  openText(source, parameters);
}

async function openLink(): Promise<void> {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const name = parameters.get("example");
  const address = location.href;
  if (name && !examples.has(name)) await loadExamples();
  if (name) openExample(name, parameters);
  else openText(from_link(location.hash), parameters);
  history.replaceState(null, "", address);
}

export function readMeasured(table: string): void {
  edit([[["measured"], desk.measured(table, view.value)]]);
  tab.value = "response";
  tell({ text: "The measurements are on the curve, and are saved with the model." });
}

/** `cargo xtask serve` builds the importer while it serves the page, and writes this stamp when it is done. */
async function requireImporter(): Promise<void> {
  // A request that accepts HTML would be answered with the page itself.
  const stamp = await fetch("www/generated/importer.stamp", { headers: { Accept: "text/plain" } });
  if (!stamp.ok)
    throw new Error("the importer is still being built; try again when the terminal says that it is ready");
}

export function openFile(file: File): Promise<void> {
  return attempt(`${file.name} could not be read. ${KEPT}`, async () => {
    if (/\.(dxf|dwg|ifc|ifczip|zip)$/i.test(file.name)) {
      if (import.meta.env.DEV) await requireImporter();
      return (await import("../import/import.tsx")).openDrawing(file);
    }
    if (file.size > MOST_BYTES) throw new Error("it is larger than the limit of 40 MB");
    if (/\.(pdf|png|jpe?g|webp|gif|bmp)$/i.test(file.name))
      return (await import("../underlay/index.ts")).openPicture(file);
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (/\.(csv|tsv|txt)$/i.test(file.name)) return readMeasured(decode(bytes));
    openText(decode(bytes));
  });
}

export function download(ending: string, content: string | Blob | null | undefined): void {
  if (!content) {
    tell({ text: "There is no up-to-date result to export yet." });
    return;
  }
  const title = String(get(["title"]) ?? "")
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([content]));
  anchor.download = `${title.slice(0, 60).toLowerCase() || "slab"}${ending}`;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export const save = () => attempt("It could not be saved.", () => download(".json", pretty(text.value)));

export const pageAddress = () => location.href.split("#")[0] ?? "";

/** A link to the model and the view: a short one for an example that has not been changed. */
export function link(): string {
  const name = [...examples].find(
    ([, source]) => JSON.stringify(JSON.parse(open(source))) === text.value,
  )?.[0];
  const units = view.value.units === "si" && !name ? "&units=si" : "";
  return pageAddress() + (name ? `#example=${name}` : to_link(text.value)) + shownParameters() + units;
}

export function openReport(isFull = false): void {
  // An example could change in a later version, so a report's link holds the whole model.
  const html = desk.report(view.value, pageAddress() + to_link(text.value), isFull);
  if (!html) tell({ text: "The report needs an up-to-date result." });
  else if (!window.open(URL.createObjectURL(new Blob([html], { type: "text/html" }))))
    download("-report.html", html);
}

/** Opens the link, or else this tab's work, or the latest work, or the first example. */
export function resume(): void {
  const own = recall("open", () => sessionStorage);
  const latest = autosaves()[0];
  const tabs = own && JSON.parse(own);
  const sources = [tabs, latest, { text: examples.get(FIRST_EXAMPLE) }];
  const address = location.href;
  for (const source of sources.filter(Boolean)) {
    try {
      const seen = source.text === tabs?.text ? recall("view", () => sessionStorage) : "";
      openText(source.text, new URLSearchParams(seen ?? ""), source.id);
      break;
    } catch {
      // Work from a newer version stays in storage, and the next source is tried.
    }
  }
  history.replaceState(null, "", address);
  const follow = () =>
    location.hash.includes("=") && attempt(`The link could not be opened. ${KEPT}`, openLink);
  void follow();
  addEventListener("hashchange", follow);
  addEventListener("pagehide", () => remember("view", shownParameters(), () => sessionStorage));

  let hasWarned = false;
  effect(() => {
    const { id, isEdited, underlay } = current.value;
    remember("open", JSON.stringify({ id, text: text.value }), () => sessionStorage);
    if (!isEdited) return;
    // Reloading a link would otherwise bring back the model as it was sent.
    if (location.hash) history.replaceState(null, "", pageAddress());
    if (wouldOverwrite(id, text.value, underlay)) {
      tell({
        text: "This model was also changed in another tab. Both versions are kept, under Open > Recent work.",
        action: { label: "OK", run() {} },
      });
      return fork();
    }
    if (!autosave(id, text.value, underlay) && !hasWarned) {
      hasWarned = true;
      tell({ text: "This browser cannot keep an autosave. Use Save to keep your work.", isError: true });
    }
  });
}
