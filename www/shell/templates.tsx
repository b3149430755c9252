import { useSignal } from "@preact/signals";
import { known, reasons } from "../engine/load.ts";
import { readField, showField, unitOf, units } from "../forms/quantity.ts";
import { from_template, restate } from "../generated/soffit.js";
import type { Parameter, Template } from "../generated/types.ts";
import { chooseTool } from "../plan/tools.ts";
import { current } from "../state/document.ts";
import { openText } from "../state/files.ts";
import { sentence } from "../state/notices.ts";
import { look, pane } from "../state/view.ts";
import { Dialog } from "./controls.tsx";
import { Thumbnail } from "./gallery.tsx";

const usualCode = () => (units.value === "us" ? [["code", "aci318-19"]] : []);

function create(source: string): void {
  openText(source);
  current.value = { ...current.value, isEdited: true };
}

/** Opens a slab that has materials, bars and loads, and is yet to be drawn. */
export function startBlank(): void {
  const start = JSON.parse(from_template("l-shaped-floor", usualCode()));
  create(JSON.stringify({ ...start, title: "New slab", slab: { ...start.slab, outline: [] }, supports: [] }));
  look({ layer: "layout" });
  pane.value = "results";
}

/** The checks that are not of a whole slab, by their templates' names. */
const STUDIES = { connection: "Punching check", section: "Section" };

/** A field's text as a template takes it. A one-way slab's spans are joined by plus signs. */
const setting = (text: string, kind: string) =>
  text
    .split("+")
    .map((part) => readField(part, kind).value)
    .join("+");

export function NewSlab({ close }: { close: () => void }) {
  const picked = useSignal(known.templates[1] as Template);
  const typed = useSignal<Record<string, string>>({});
  const { name, parameters } = picked.value;
  const shown = ({ key, kind, defaults }: Parameter) =>
    typed.value[key] ?? showField(defaults[units.value === "us" ? 1 : 0] || undefined, kind);
  let [text, fault, meant] = ["", "", ""];
  let faulty: Parameter | undefined;
  try {
    const filled = parameters.filter((one) => shown(one).trim() || !one.if_empty);
    text = from_template(name, [
      ...filled.map((one) => [one.key, setting(shown(one), one.kind)]),
      ...usualCode(),
    ]);
  } catch (thrown) {
    const [{ field = "", hint = "" } = {}] = reasons(thrown);
    faulty = parameters.find(({ key }) => key === field);
    meant = (faulty && readField(shown(faulty), faulty.kind).meant) || "";
    fault = sentence(`${faulty?.label}: ${meant ? `did you mean ${meant}?` : restate(hint, units.value)}`);
  }
  const draw = () => {
    startBlank();
    chooseTool("outline");
    close();
  };
  return (
    <Dialog title="New" close={close} isWide>
      <div class="cards small">
        {known.templates.map((template) => (
          <button
            key={template.name}
            type="button"
            class="card"
            aria-pressed={template === picked.value}
            onClick={() => {
              picked.value = template;
              typed.value = {};
            }}
          >
            <Thumbnail text={(template === picked.value && text) || from_template(template.name, [])} />
            <strong>{template.title}</strong>
          </button>
        ))}
        {Object.entries(STUDIES).map(([study, title]) => (
          <button
            key={study}
            type="button"
            class="card"
            onClick={() => {
              create(from_template(study, usualCode()));
              close();
            }}
          >
            <Thumbnail text={from_template(study, [])} />
            <strong>{title}</strong>
          </button>
        ))}
      </div>
      <form
        class="dimensions"
        onSubmit={(event) => {
          event.preventDefault();
          if (!text) return;
          create(text);
          close();
        }}
      >
        {parameters.map((one) => (
          <label key={name + one.key} class="field">
            <span>{one.label}</span>
            <span class="entry">
              <input
                value={shown(one)}
                placeholder={one.if_empty}
                onInput={(event) => (typed.value = { ...typed.value, [one.key]: event.currentTarget.value })}
              />
              <span>{unitOf(one.kind)}</span>
            </span>
          </label>
        ))}
        <p class="fault" role="alert">
          {fault}{" "}
          {meant && (
            <button
              type="button"
              onClick={() => (typed.value = { ...typed.value, [faulty?.key ?? ""]: meant })}
            >
              Use {meant}
            </button>
          )}
        </p>
        <p class="actions">
          <button type="submit" class="primary" disabled={!text}>
            Create
          </button>
          <span>or</span>
          <button type="button" onClick={draw}>
            Draw your own
          </button>
        </p>
        <p class="hint">
          {name === "one-way-strip" && "For unequal spans, join them with plus signs: 6 + 4.5 + 6. "}
          The bars and loads start as a first guess, which you can change. To start from a DXF, DWG or IFC
          drawing, use Open.
        </p>
      </form>
    </Dialog>
  );
}
