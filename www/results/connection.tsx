// One connection: its perimeters, and the methods side by side.

import { summary } from "../state/results.ts";
import { look } from "../state/view.ts";
import { Row, Warnings } from "./checks.tsx";
import { Figure, SaveFigure } from "./figure.tsx";
import { Card } from "./lines.tsx";
import { Solid } from "./solid.tsx";

export function ConnectionResults() {
  const { checks, checks_are_stale } = summary.value;
  return (
    <>
      <section class="plan scrolls" aria-label="Drawings" tabIndex={-1}>
        <Card title="Perimeters" tools={<SaveFigure name="perimeters" size={[500, 500]} />}>
          <Figure name="perimeters" label="The column on plan, with the chosen method's perimeters" />
        </Card>
        <Card title="Load and rotation" tools={<SaveFigure name="rotation" />}>
          <Figure name="rotation" label="Shear against the slab's rotation, with the failure criteria" />
        </Card>
        <Solid />
      </section>
      <section class="side" aria-label="Capacities">
        <div class={checks_are_stale ? "panel stale" : "panel"} inert={checks_are_stale}>
          <Card title="Capacity by each method">
            <ul class="checks">
              {checks.map((check) => (
                <Row key={check.id} check={check} pick={(id) => look({ check: id })} />
              ))}
            </ul>
          </Card>
          <Warnings />
        </div>
      </section>
    </>
  );
}
