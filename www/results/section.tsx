// The section laboratory.

import type { Name } from "../generated/types.ts";
import { summary } from "../state/results.ts";
import { Figure, SaveFigure } from "./figure.tsx";
import { Card, Lines } from "./lines.tsx";
import { Solid } from "./solid.tsx";

const CHARTS: [Name, string][] = [
  ["moment_curvature", "Moment and curvature"],
  ["interaction", "Force and moment"],
  ["envelopes", "Envelopes of deformation"],
  ["biaxial", "Biaxial strength"],
];

export function SectionResults() {
  const { events, information, checks_are_stale } = summary.value;
  return (
    <>
      <section class="plan scrolls" aria-label="Charts">
        <div class="charts">
          {CHARTS.map(([name, title]) => (
            <Card key={name} title={title} tools={<SaveFigure name={name} />}>
              <Figure name={name} label={title} />
            </Card>
          ))}
        </div>
        <Solid />
      </section>
      <section class="side" aria-label="Results">
        <div class={checks_are_stale ? "panel stale" : "panel"} inert={checks_are_stale}>
          <Card title="Moments">
            <Lines lines={events} />
          </Card>
          <Card title="Ductility: ultimate over yield deformation">
            <Lines lines={information} />
          </Card>
        </div>
      </section>
    </>
  );
}
