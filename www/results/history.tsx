// Deflection against time, whose cursor drives the plan.

import { desk } from "../engine/load.ts";
import { reveal } from "../forms/groups.tsx";
import { sentence } from "../state/notices.ts";
import { summary } from "../state/results.ts";
import { look, view } from "../state/view.ts";
import { CursorChart } from "./cursor.tsx";
import { SaveFigure } from "./figure.tsx";
import { Card, Lines } from "./lines.tsx";

function point(x: number, y: number): void {
  const day = desk.day_near(x, y);
  if (day !== undefined) look({ day });
}

export function History() {
  const { count, is_stale, showing, figures, notes } = summary.value.life;
  const value = view.value.day ?? Math.max(0, count - 1);
  return (
    <Card title="Deflection against time" tools={<SaveFigure name="history" />}>
      <CursorChart
        name="history"
        label="Deflection against age: the best estimate with its band, and the code's"
        point={point}
        slider={{ label: "Age shown on the plan", text: showing, count, value, move: (day) => look({ day }) }}
      />
      <div class={is_stale ? "stale" : ""} inert={is_stale}>
        <Lines lines={figures} />
        {notes.map(({ message, hint }) => (
          <p key={message} class="hint">
            {sentence(message)} {sentence(hint)}
          </p>
        ))}
      </div>
      <p class="hint">
        A best estimate for the occupied floor, with live load on every bay. The verdict keeps to the code's
        method.
      </p>
      <button type="button" class="quiet" onClick={() => reveal("long_term.construction")}>
        Set the stages
      </button>
    </Card>
  );
}
