// The way in to the solid model, whose view is fetched only when it is asked for.

import { useSignal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { attempt } from "../state/notices.ts";
import { errors } from "../state/results.ts";
import { Card } from "./lines.tsx";

export function Solid() {
  const view = useSignal<FunctionComponent | null>(null);
  const load = () =>
    attempt("The solid model could not be loaded.", async () => {
      view.value = (await import("../solid/solid.tsx")).SolidView;
    });
  const Shown = view.value;
  return (
    <Card title="In three dimensions: a study tool">
      <p class="hint">
        A solid model, stepped to failure. It depends on its mesh and its numerical settings, and feeds no
        verdict.
      </p>
      {Shown ? (
        <Shown />
      ) : (
        <p class="actions run">
          <button type="button" disabled={errors.value.length > 0} onClick={load}>
            Run the solid model
          </button>
        </p>
      )}
    </Card>
  );
}
