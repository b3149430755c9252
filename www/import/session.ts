// One import, from the reading of its file to the engineer's acceptance. Until then the open model is untouched.

import { batch, signal } from "@preact/signals";
import { compile } from "../engine/load.ts";
import address from "../generated/importer_bg.wasm?url";
import type { Picked, Role } from "../generated/importer-types.ts";
import { open } from "../generated/soffit.js";
import { contains } from "../plan/geometry.ts";
import { closeDialog } from "../shell/later.tsx";
import { startBlank } from "../shell/templates.tsx";
import { current, isSlab, isUndrawn, text } from "../state/document.ts";
import { examples } from "../state/examples.ts";
import { openText } from "../state/files.ts";
import { attempt, sentence, tell } from "../state/notices.ts";
import { placed, setUnderlay } from "../state/underlay.ts";
import { look, pane, view, type Xy } from "../state/view.ts";
import { Reader } from "./reader.ts";
import type { Choices, Reading } from "./worker.ts";

export const ROLES: Record<Role, string> = {
  slab: "Slab",
  opening: "Opening",
  column: "Column",
  wall: "Wall",
  beam: "Beam",
  drop: "Drop",
  ignore: "Ignore",
};

/** A block is given a role as a layer is, under this name. */
export const blockName = (block: string) => `block:${block}`;

let compiled: WebAssembly.Module | undefined;

/** Whether the open model is the engineer's own, and not an example as it came. */
const isOwnWork = () =>
  !isUndrawn.value &&
  ![...examples.values()].some((one) => JSON.stringify(JSON.parse(open(one))) === text.value);

export class Session {
  readonly reader = new Reader();
  readonly reading = signal<Reading | null>(null);
  readonly choices = signal<Choices>({});
  readonly picked = signal<Picked | null>(null);
  /** The layer that is pointed at in the list. */
  readonly lit = signal<number | null>(null);
  /** How an IFC storey is shown. */
  readonly shown = signal<"solids" | "plan">("solids");
  readonly canKeep = isSlab.value;
  #isClosed = false;

  constructor(readonly file: File) {
    const earlier = this.canKeep && isOwnWork() ? text.value : null;
    this.choices.value = { title: file.name.replace(/\.[^.]*$/, ""), units: view.value.units, earlier };
  }

  /** Closes the view and says why, if the file cannot be read. */
  #guarded(work: () => Promise<void>): Promise<void> {
    return attempt(`${this.file.name} could not be read. The open model is unchanged.`, async () => {
      try {
        await work();
      } catch (thrown) {
        if (this.#isClosed) return;
        this.close();
        throw thrown;
      }
    });
  }

  read(): Promise<void> {
    return this.#guarded(async () => {
      compiled ??= await compile(address);
      const reading = await this.reader.ask("open", compiled, this.file, this.choices.value);
      // A revised drawing needs the same corrections.
      const isThere = ([name]: [string, string]) =>
        reading.proposal.import.layers.some((it) => it.name === name) ||
        reading.proposal.offers.some(({ block }) => blockName(block) === name);
      const layers = placed.value?.layers?.filter(isThere) ?? [];
      if (layers.length > 0) this.choose({ layers });
      else this.reading.value = reading;
    });
  }

  choose(changes: Choices): void {
    this.choices.value = { ...this.choices.value, ...changes };
    void this.#guarded(async () => {
      this.reading.value = await this.reader.ask("choose", this.choices.value);
    });
  }

  /** A new role for a layer may show other floors, so their numbers would not hold. */
  setLayer(name: string, role: Role): void {
    const others = (this.choices.value.layers ?? []).filter(([own]) => own !== name);
    this.picked.value = null;
    this.choose({ layers: [...others, [name, role]], ...(role === "slab" && { floor: null }) });
  }

  setShape(role: Role): void {
    const picked = this.picked.value;
    if (!picked) return;
    const given = new Map(this.choices.value.shapes);
    for (const stroke of picked.strokes) given.set(stroke, role);
    this.picked.value = { ...picked, role, reason: null };
    this.choose({ shapes: [...given], ...(role === "slab" && { floor: null }) });
  }

  /** Back to what was proposed, for this storey or another. */
  reset(changes: Choices = {}): void {
    this.picked.value = null;
    this.choose({ layers: [], shapes: [], floor: null, ...changes });
  }

  /** Takes another floor if the click is well inside one, or else picks the shape there. */
  click(at: Xy, reach: number): void {
    const proposal = this.reading.value?.proposal;
    if (!proposal) return;
    const around = [-reach, reach].flatMap((x) => [-reach, reach].map((y): Xy => [at[0] + x, at[1] + y]));
    const floor = 1 + proposal.floors.findIndex((outline) => around.every((p) => contains(outline, p)));
    if (floor && floor !== proposal.import.floor) {
      this.picked.value = null;
      this.choose({ floor });
    } else {
      void this.#guarded(async () => {
        this.picked.value = await this.reader.ask("pick", ...at, reach);
      });
    }
  }

  /** Opens the slab over its drawing, or a blank one to trace if none was found. */
  accept(): Promise<void> {
    return this.#guarded(async () => {
      const segments = await this.reader.ask("underlay");
      const proposal = this.reading.value?.proposal;
      if (!proposal) return;
      const { model, warnings } = proposal.import;
      batch(() => {
        if (model) openText(JSON.stringify(model));
        else startBlank();
        current.value = { ...current.value, isEdited: true };
        setUnderlay({ kind: "lines", name: this.file.name, segments }, this.choices.value.layers);
        look({ layer: "layout" });
        pane.value = "results";
      });
      this.close();
      const assumed = warnings.find(({ code }) => code === "assumed")?.message ?? "";
      const account = model ? `Imported a slab with ${proposal.contents}. ${sentence(assumed)}` : "";
      tell({ text: account || "Trace the slab with Outline.", action: { label: "OK", run: () => {} } });
    });
  }

  /** Ends the work, and leaves the dialog to whoever has it now. */
  stop(): void {
    this.#isClosed = true;
    this.reader.close();
  }

  close(): void {
    if (!this.#isClosed) closeDialog();
    this.stop();
  }
}
