// The load-deflection curve, whose cursor drives the plan, and the section at the probe.

import { computed } from "@preact/signals";
import { desk } from "../engine/load.ts";
import { More } from "../forms/groups.tsx";
import type { Probe } from "../generated/types.ts";
import { openCopy } from "../state/files.ts";
import { sentence } from "../state/notices.ts";
import { revision, steadyView, summary } from "../state/results.ts";
import { ask, busy, changed } from "../state/schedule.ts";
import { look, view } from "../state/view.ts";
import { CursorChart } from "./cursor.tsx";
import { Figure, SaveFigure } from "./figure.tsx";
import { Card, Lines, Ways } from "./lines.tsx";

export const probe = computed((): Probe | null => {
  revision.value;
  return desk.probe(steadyView.value);
});

function point(x: number, y: number): void {
  const factor = desk.factor_near(x, y);
  if (factor !== undefined) look({ factor });
}

function ending(): string {
  const { end, factors, curve_is_partial, curve_is_stale } = summary.value;
  if (busy.value.includes("curve"))
    return curve_is_stale || !factors.length ? "" : `Tracing: step ${factors.length}…`;
  if (curve_is_partial)
    return "Traced only as far as the plot shows. Choose “Whole curve” to trace it to failure.";
  return end ? sentence(`end: ${end}`) : "";
}

function Curve() {
  const { factors, step, events, end, second, second_end, is_pinned, curve_is_stale, curve_notes, showing } =
    summary.value;
  const { curve_is_partial } = summary.value;
  const compare = () => {
    // The two are compared at their usable strengths.
    if (curve_is_partial) look({ whole: true });
    ask("second");
  };
  const isReady = end !== null && !curve_is_stale;
  const pin = () => {
    desk.pin(!is_pinned);
    changed();
  };
  return (
    <Card title="Load and deflection" tools={<SaveFigure name="curve" />}>
      <CursorChart
        name="curve"
        label="Load against deflection, with cracking, yield and the deflection limits marked"
        point={point}
        slider={{
          label: "Load step shown on the plan",
          text: showing,
          count: factors.length,
          value: step ?? Math.max(0, factors.indexOf(1)),
          move: (index) => look({ factor: factors[index] ?? null }),
        }}
      />
      <p class="actions">
        <button
          type="button"
          aria-pressed={view.value.whole}
          onClick={() => look({ whole: !view.value.whole })}
        >
          Whole curve
        </button>
        <button
          type="button"
          aria-pressed={is_pinned}
          disabled={!isReady && !is_pinned}
          title="Keep this result, to compare with the one after your next change"
          onClick={pin}
        >
          Pin
        </button>
        <button
          type="button"
          disabled={!isReady || second_end !== null || busy.value.includes("second")}
          title="Add a curve by a different method of analysis"
          onClick={compare}
        >
          Second opinion
        </button>
      </p>
      <div class={curve_is_stale ? "events stale" : "events"} inert={curve_is_stale}>
        <Lines
          lines={[...events, ...second].map(({ name, basis, value, size }) => ({
            name,
            basis: "",
            value: `${value} ${basis}`,
            size,
          }))}
        />
        <p class="hint">
          {ending()} {sentence(second_end ?? "")}
        </p>
        {curve_notes.map(({ message, hint }) => (
          <p key={message} class="hint">
            {sentence(message)} {sentence(hint)}
          </p>
        ))}
      </div>
    </Card>
  );
}

export function Response() {
  return (
    <>
      <Curve />
      <Card title={`Section at ${probe.value?.place ?? "the probe"}`} tools={<SaveFigure name="law" />}>
        <Ways label="Bars in tension" />
        <Figure name="law" label="The section's moment against curvature" />
        {probe.value?.has_layers && (
          <>
            <Figure name="strains" label="Strain through the depth" />
            <Figure name="stresses" label="Concrete stress through the depth" />
          </>
        )}
        <button
          type="button"
          class="quiet"
          disabled={!probe.value}
          onClick={() => openCopy(probe.value?.section ?? "")}
        >
          Open in the section laboratory
        </button>
        <More title="Working">
          <Lines lines={probe.value?.working ?? []} />
        </More>
      </Card>
    </>
  );
}
