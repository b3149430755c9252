// The column of results beside the plan.

import { signal } from "@preact/signals";
import type { ComponentChild } from "preact";
import { useEffect } from "preact/hooks";
import { desk } from "../engine/load.ts";
import { Choices } from "../shell/controls.tsx";
import { append, list } from "../state/document.ts";
import { download } from "../state/files.ts";
import { attempt } from "../state/notices.ts";
import { summary } from "../state/results.ts";
import { busy } from "../state/schedule.ts";
import { look, TABS, tab, view } from "../state/view.ts";
import { Bridge } from "./bridge.tsx";
import { Checks } from "./checks.tsx";
import { Figure, SaveFigure } from "./figure.tsx";
import { Footfall } from "./footfall.tsx";
import { History } from "./history.tsx";
import { Card, Lines } from "./lines.tsx";
import { probe, Response } from "./response.tsx";
import { Strip } from "./strip.tsx";

function LongTerm() {
  const { deflections, spread, checks_are_stale } = summary.value;
  if (deflections.length === 0) return <History />;
  const most = Math.max(...[...deflections, ...spread].map(({ size }) => Math.abs(size)));
  const bars = (lines: typeof spread) => (
    <ul class={checks_are_stale ? "sizes stale" : "sizes"} inert={checks_are_stale}>
      {lines.map(({ name, basis, value, size }) => (
        <li key={name} title={basis}>
          <span>{name}</span>
          <strong>{value}</strong>
          <span class="gauge" style={{ width: `${(100 * Math.abs(size)) / most}%` }} />
        </li>
      ))}
    </ul>
  );
  return (
    <>
      <Card title="Deflection at the governing point">{bars(deflections)}</Card>
      <History />
      <Bridge />
      <Card title="Sensitivity of the long-term deflection">
        {bars(spread)}
        <p class="hint">
          The tensile strength of concrete in place is uncertain, and matters most in a slab that is about to
          crack.
        </p>
      </Card>
    </>
  );
}

function Totals() {
  const { totals } = summary.value;
  if (!view.value.cut && list(["cuts"]).length === 0) return null;
  const isFinding = busy.value.includes("cut") || busy.value.includes("curve");
  return (
    <Card title="Totals across the cut">
      <p class="hint">
        {totals?.cuts.length
          ? `${totals.state}.`
          : isFinding
            ? "Calculating the totals…"
            : "There is no result to take the totals from."}
      </p>
      {totals?.cuts.map(([name, lines], i) => (
        <div key={i} class="totals">
          {list(["cuts"]).length > 0 && <h3>{name}</h3>}
          <Lines lines={lines} />
        </div>
      ))}
    </Card>
  );
}

function Point() {
  const { showing, reactions } = summary.value;
  const usage = probe.value?.usage ?? [];
  const keep = () => {
    const [from = [], to = []] = view.value.cut ?? [];
    append(["cuts"], { from, to });
    look({ cut: null });
  };
  const more = { "Table (CSV)": () => download("-cut.csv", desk.csv("cut", view.value)) };
  return (
    <>
      <Strip />
      {usage.length > 0 && (
        <Card title={`Utilisation at ${probe.value?.place}`}>
          <Lines lines={usage} />
        </Card>
      )}
      <Totals />
      {view.value.cut && (
        <Card title="Along the cut" tools={<SaveFigure name="cut_deflection" more={more} />}>
          <Figure name="cut_deflection" label="Deflection along the cut" />
          <Figure name="cut_moment" label="Bending moment along the cut" />
          <p class="actions">
            <button type="button" onClick={() => look({ cut: null })}>
              Remove the cut
            </button>
            <button type="button" onClick={keep}>
              Keep in the model
            </button>
            <SaveFigure name="cut_moment" />
          </p>
        </Card>
      )}
      <Card title={`At ${probe.value?.place ?? "the probe"}`}>
        <p class="hint">{showing && `${showing}. `}Click the plan to see another place.</p>
        <Lines lines={probe.value?.results ?? []} />
      </Card>
      {reactions.length > 0 && (
        <Card title="Reactions under the same load">
          <Lines lines={reactions} />
        </Card>
      )}
    </>
  );
}

const BarsTab = signal<() => ComponentChild>(() => <p class="hint block">Loading…</p>);

/** It is no part of the first check, and so is fetched when it is first opened. */
function Bars() {
  useEffect(() => {
    void attempt("The Bars tab could not be loaded.", async () => {
      BarsTab.value = (await import("./bars.tsx")).default;
    });
  }, []);
  return <BarsTab.value />;
}

export function Tabs() {
  const Shown = {
    response: Response,
    checks: Checks,
    bars: Bars,
    long: LongTerm,
    footfall: Footfall,
    point: Point,
  }[tab.value];
  return (
    <section class="side" aria-label="Results">
      <div class="bar">
        <Choices label="Results" options={TABS} value={tab.value} pick={(value) => (tab.value = value)} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and some tabs hold nothing else to focus */}
      <div class="panel" tabIndex={0}>
        <Shown />
      </div>
    </section>
  );
}
