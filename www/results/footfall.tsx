// Vibration under footfall: the greatest response, the response against pace, and the moving modes.

import { computed, useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { desk } from "../engine/load.ts";
import { Field } from "../forms/field.tsx";
import { reveal } from "../forms/groups.tsx";
import { FLOOR_USES } from "../forms/vibration.tsx";
import { sentence } from "../state/notices.ts";
import { revision, steadyView } from "../state/results.ts";
import { busy } from "../state/schedule.ts";
import { layer, look } from "../state/view.ts";
import { Canvas, Figure, SaveFigure } from "./figure.tsx";
import { Card, Lines, SIGNS } from "./lines.tsx";

/** Milliseconds: one cycle of a mode as it is shown, and one frame. */
const [CYCLE, FRAME] = [1600, 50];

const found = computed(() => {
  revision.value;
  return desk.footfall_summary(steadyView.value);
});

function Modes({ names }: { names: string[] }) {
  const picked = useSignal(0);
  const swing = useSignal(1);
  const isMoving = useSignal(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  useEffect(() => {
    swing.value = 1;
    if (!isMoving.value) return;
    const began = performance.now();
    const move = () => (swing.value = Math.cos((2 * Math.PI * (performance.now() - began)) / CYCLE));
    const timer = setInterval(move, FRAME);
    return () => clearInterval(timer);
  }, [isMoving.value]);
  const mode = Math.min(picked.value, names.length - 1);
  const { dark } = steadyView.value;
  const toggle = (
    <button type="button" class="quiet" onClick={() => (isMoving.value = !isMoving.value)}>
      {isMoving.value ? "Pause" : "Play"}
    </button>
  );
  return (
    <Card title="Mode shapes" tools={toggle}>
      <Canvas
        kind="mode"
        label={`The shape of mode ${mode + 1}`}
        content={`${revision.value} ${mode} ${swing.value} ${dark}`}
        draw={(canvas, width, height) => desk.draw_mode(canvas, mode, swing.value, dark, width, height)}
      />
      <select
        aria-label="Mode, with its frequency and modal mass"
        value={mode}
        onChange={(event) => (picked.value = Number(event.currentTarget.value))}
      >
        {names.map((name, i) => (
          <option key={i} value={i}>
            Mode {name}
          </option>
        ))}
      </select>
    </Card>
  );
}

export function Footfall() {
  const { verdict, figures, place, at_place, modes, settings, notes } = found.value;
  // The map is on the plan for as long as this tab is open.
  useEffect(() => {
    look({ layer: "footfall" });
    return () => {
      if (layer.peek() === "footfall") look({ layer: "deflection" });
    };
  }, []);
  return (
    <>
      <Card
        title="Response to one person walking"
        tools={verdict && <strong>{`${SIGNS[verdict]} ${sentence(verdict).slice(0, -1)}`}</strong>}
      >
        {busy.value.includes("footfall") && (
          <p class="hint" role="status">
            Finding the modes…
          </p>
        )}
        <Lines lines={figures} />
        {notes.map(({ message, hint }) => (
          <p key={message} class="hint">
            {sentence(message)} {sentence(hint)}
          </p>
        ))}
        <Field path={["vibration", "use"]} label="Check for" usual="No check" names={FLOOR_USES} />
        <p class="hint">A response factor of 1 can just be felt. It joins the verdict once it has a limit.</p>
      </Card>
      {modes.length > 0 && (
        <>
          <Card title={`Against pace, at ${place}`} tools={<SaveFigure name="pace" />}>
            <Figure name="pace" label="Response factor against the pace of walking" />
            <Lines lines={at_place} />
            <p class="hint">Click the plan to look at another place.</p>
          </Card>
          <Modes names={modes} />
          <Card title="Assumptions">
            <Lines lines={settings} />
            <button type="button" class="quiet" onClick={() => reveal("vibration.damping")}>
              Change them
            </button>
          </Card>
        </>
      )}
    </>
  );
}
