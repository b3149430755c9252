// The plan with its two bars: what is shown, and what can be drawn.

import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { readField, showField, unitOf } from "../forms/quantity.ts";
import { millimetres } from "../generated/soffit.js";
import type { Layer } from "../generated/types.ts";
import { Canvas, drawing, SaveFigure } from "../results/figure.tsx";
import { Choices, Menu } from "../shell/controls.tsx";
import { editColumns, editGrid, editing, editLoads, later, tracing, using } from "../shell/later.tsx";
import { steadyView, summary } from "../state/results.ts";
import { placed } from "../state/underlay.ts";
import { LAYERS, layer, look, selected, showLayer, view, type Xy } from "../state/view.ts";
import { camera, shiftFrom, size, zoom } from "./camera.ts";
import { distance } from "./geometry.ts";
import { gestures } from "./gestures.ts";
import { Overlay } from "./overlay.tsx";
import { inHand, isChoosing } from "./selection.ts";
import { tidy } from "./snap.ts";
import {
  addPoint,
  chooseTool,
  draft,
  finish,
  instructions,
  pointer,
  putDown,
  startChoosing,
  TOOLS,
  type Tool,
  type ToolName,
  tool,
} from "./tools.ts";

const MAIN_LAYERS: Layer[] = ["layout", "deflection", "cracks_bottom", "cracks_top", "utilisation", "strips"];
const MAIN_TOOLS: ToolName[] = ["outline", "opening", "wall", "column", "cut"];

const SelectionBar = later(editing, (part) => part.SelectionBar);
const Underlay = later(tracing, (part) => part.UnderlayLayer);
const UnderlayMenu = later(tracing, (part) => part.UnderlayMenu);

/** Buttons for the usual options, and a menu for the rest. */
function Options<T extends string>(props: {
  label: string;
  /** What the menu holds more of. */
  of: string;
  names: Record<T, string>;
  main: T[];
  value: T | null;
  pick: (value: T) => void;
}) {
  const { names, main, value, pick } = props;
  const rest = (Object.keys(names) as T[]).filter((key) => !main.includes(key));
  const isInRest = value !== null && rest.includes(value);
  return (
    <Choices
      label={props.label}
      options={Object.fromEntries(main.map((key) => [key, names[key]])) as Record<T, string>}
      value={value}
      pick={pick}
    >
      <Menu
        label={isInRest ? names[value] : "More"}
        name={isInRest ? undefined : `More ${props.of}`}
        isOn={isInRest}
        items={Object.fromEntries(rest.map((key) => [names[key], () => pick(key)]))}
      />
    </Choices>
  );
}

/** Typed places and lengths for the tool in hand. */
function Typed({ active }: { active: Tool }) {
  const typed = useSignal({ x: "", y: "", length: "" });
  const fault = useSignal("");
  const [last, aim] = [draft.value.at(-1), pointer.value];
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const read = (text: string, usual?: number) =>
      text.trim() ? millimetres(String(readField(text, "span").value)) : usual;
    if (!Object.values(typed.value).join("").trim()) return finish();
    const entries = Object.values(typed.value).map((text) => readField(text, "span"));
    const doubt = entries.find((entry) => entry.meant);
    const question = doubt && `${doubt.note} Type the unit, or add the point again to keep it.`;
    if (question && fault.value !== question) {
      fault.value = question;
      return;
    }
    const length = read(typed.value.length);
    let [x, y] = [read(typed.value.x, last?.[0]), read(typed.value.y, last?.[1])];
    if (typed.value.length.trim()) {
      const share = last && aim && length ? length / distance(last, aim) : Number.NaN;
      [x, y] = ([0, 1] as const).map((i) => (last && aim ? last[i] + share * (aim[i] - last[i]) : undefined));
    }
    fault.value =
      Number.isFinite(x) && Number.isFinite(y)
        ? ""
        : "Give x and y, or move the pointer in the direction you want and give a length.";
    if (fault.value) return;
    addPoint(tidy([x, y] as Xy));
    typed.value = { x: "", y: "", length: "" };
    (event.currentTarget as HTMLFormElement).querySelector("input")?.focus();
  };
  const shown = {
    x: aim?.[0],
    y: aim?.[1],
    length: last && aim ? Math.round(distance(last, aim)) : undefined,
  };
  const takes = active.takes;
  return (
    <form class="typed" onSubmit={submit}>
      <span class={fault.value ? "fault" : "hint"} role="status">
        {fault.value || instructions(active)}
      </span>
      {(["x", "y", "length"] as const).slice(0, takes === 1 || active.onUnderlay ? 2 : 3).map((key) => (
        <label key={key} class="entry">
          <span>{key}</span>
          <input
            aria-label={`Next ${key}`}
            value={typed.value[key]}
            placeholder={showField(shown[key], "span")}
            onInput={(event) => (typed.value = { ...typed.value, [key]: event.currentTarget.value })}
          />
          <span>{unitOf("span")}</span>
        </label>
      ))}
      <button type="submit">Add point</button>
      <button
        type="button"
        class="primary"
        onClick={() => {
          finish();
          putDown();
        }}
      >
        Done
      </button>
    </form>
  );
}

function hint(): string {
  const { showing, topics } = summary.value;
  const hints: Partial<Record<Layer, string>> = {
    layout:
      tool.value || isChoosing.value
        ? ""
        : "Drag corners, edges and supports. Click the slab for its results there.",
    utilisation: topics.some((topic) => topic.is_shown)
      ? "Red fails."
      : "Red fails. Detailing checks are shown only where they fail.",
    steel: "Steel area averaged across each design section. A red outline marks too little steel.",
    footfall: "The response at the walker's own position. A red outline marks any part over the limit.",
    strips: "Click a strip to see its moments. To move a section, click it and then drag it.",
  };
  return hints[layer.value] ?? showing;
}

function Topics() {
  const { topics } = summary.value;
  return (
    <select
      aria-label="Check shown"
      value={topics.find((topic) => topic.is_shown)?.check ?? ""}
      onChange={(event) => look({ check: event.currentTarget.value || null })}
    >
      <option value="">The worst check</option>
      {topics.map(({ check, title }) => (
        <option key={check} value={check}>
          {title}
        </option>
      ))}
    </select>
  );
}

function Showing() {
  const { layer, only, factor, day } = steadyView.value;
  const showsState = !["layout", "utilisation", "strips", "footfall"].includes(layer);
  return (
    <div class="bar showing">
      <span class="hint">{hint()}</span>
      {(factor !== null || day !== null) && summary.value.has_long_term && showsState && (
        <button type="button" class="quiet" onClick={() => look({ factor: null })}>
          Show long term
        </button>
      )}
      {layer === "utilisation" && <Topics />}
      {layer === "strips" && (
        <Choices
          label="Strips for the bars in"
          options={{ x: "x", y: "y" }}
          value={only ?? "x"}
          pick={(only) => look({ only })}
        />
      )}
      {layer.startsWith("cracks") && (
        <Choices
          label="Cracks across"
          options={{ both: "Both", x: "x", y: "y" }}
          value={only ?? "both"}
          pick={(value) => look({ only: value === "both" ? null : value })}
        />
      )}
      {placed.value && <UnderlayMenu />}
    </div>
  );
}

function Drawing() {
  const now = camera.value;
  const seen = { ...view.value, camera: now };
  return (
    <Canvas
      kind="plan"
      label={`${LAYERS[seen.layer]} on the plan`}
      content={`${summary.value.plan_edition} ${JSON.stringify(seen)}`}
      draw={drawing("plan", seen)}
      resized={(to) => (size.value = to)}
      standIn={() => shiftFrom(now)}
    />
  );
}

const SavePlan = () => <SaveFigure name="plan" size={size.value} changes={{ camera: camera.value }} />;

export function PlanPanel() {
  const surface = useRef<HTMLDivElement>(null);
  const toolNames = Object.fromEntries(Object.entries(TOOLS).map(([key, { name }]) => [key, name])) as Record<
    ToolName,
    string
  >;
  const pickTool = (name: ToolName) => {
    if (tool.value === TOOLS[name]) putDown();
    else chooseTool(name);
    surface.current?.focus({ preventScroll: true });
  };
  const edits = {
    "Select several": () => {
      startChoosing(inHand());
      surface.current?.focus({ preventScroll: true });
    },
    "Grid lines…": editGrid,
    "Table of columns…": editColumns,
    "Table of loads…": editLoads,
    "Trace a PDF or an image…": () => using(tracing, (part) => part.pickPicture()),
  };
  const isHeld = tool.value || selected.value || isChoosing.value || layer.value === "relief";
  return (
    <section class="plan" aria-label="Plan">
      <div class="bar layers">
        <Options
          label="Layer"
          of="layers"
          names={LAYERS}
          main={MAIN_LAYERS}
          value={layer.value}
          pick={showLayer}
        />
        <SavePlan />
      </div>
      <Showing />
      <div
        ref={surface}
        class={isHeld ? "surface held" : "surface"}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the plan takes keys, as its label says
        tabIndex={0}
        aria-label="Plan. Arrow keys move the probe, the chosen item or the next point; Space places it and Enter ends the shape. Control and arrows pan, and Control+A selects everything."
        {...gestures}
      >
        <Drawing />
        {placed.value && <Underlay />}
        <Overlay />
      </div>
      <div class="tools">
        {tool.value && <Typed active={tool.value} />}
        {isChoosing.value && <SelectionBar />}
        <div class="bar">
          <Options
            label="Draw"
            of="tools"
            names={toolNames}
            main={MAIN_TOOLS}
            value={(Object.keys(TOOLS) as ToolName[]).find((name) => TOOLS[name] === tool.value) ?? null}
            pick={pickTool}
          />
          <div class="edits">
            <Menu label="Edit" items={edits} />
          </div>
          <fieldset class="choices" aria-label="Zoom">
            <button type="button" aria-label="Zoom out" onClick={() => zoom(1 / 1.4)}>
              −
            </button>
            <button type="button" aria-label="Zoom in" onClick={() => zoom(1.4)}>
              +
            </button>
            <button type="button" onClick={() => look({ camera: null })}>
              Fit
            </button>
          </fieldset>
        </div>
      </div>
    </section>
  );
}
