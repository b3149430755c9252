// Why the code's deflection differs from the best estimate, one assumption at a time.

import { summary } from "../state/results.ts";
import { Figure, SaveFigure } from "./figure.tsx";
import { Card, Lines } from "./lines.tsx";

export function Bridge() {
  const { bridge, is_stale } = summary.value.life;
  if (bridge.length === 0) return null;
  const label = bridge.map(({ name, value }) => `${name}: ${value}`).join(". ");
  return (
    <Card title="Why the code's figure differs" tools={<SaveFigure name="bridge" size={[480, 220]} />}>
      <Figure name="bridge" label={label} />
      <details class={is_stale ? "more stale" : "more"}>
        <summary>What each step changes</summary>
        <Lines lines={bridge} />
      </details>
    </Card>
  );
}
