// The list of checks, each of which opens to its working.

import type { CheckRow, Layer } from "../generated/types.ts";
import { get } from "../state/document.ts";
import { openCopy } from "../state/files.ts";
import { sentence } from "../state/notices.ts";
import { summary, warnings } from "../state/results.ts";
import { look, pane, tab, view } from "../state/view.ts";
import { Figure } from "./figure.tsx";
import { Card, Lines, SIGNS } from "./lines.tsx";
import { Finding } from "./verdict.tsx";

/** Shows where a check governs, on the layer that explains it. */
export function pickCheck(id: string): void {
  const layers: Record<string, Layer> = {
    crack_width_bottom: "cracks_bottom",
    crack_width_top: "cracks_top",
  };
  look({
    check: id,
    factor: null,
    layer: layers[id] ?? (id.startsWith("deflection") ? "deflection" : "layout"),
  });
  [tab.value, pane.value] = ["checks", "results"];
  setTimeout(() => document.querySelector(".check.open .line")?.scrollIntoView({ block: "nearest" }));
}

export function Row({ check, pick }: { check: CheckRow; pick: (id: string) => void }) {
  const isOpen = view.value.check === check.id;
  const { status, utilisation, connection } = check;
  const numbers = check.value === "–" ? check.limit : `${check.value.split(" ")[0]} / ${check.limit}`;
  return (
    <li class={isOpen ? "check open" : "check"}>
      <button
        type="button"
        class="line"
        aria-expanded={isOpen}
        onClick={() => (isOpen ? look({ check: null }) : pick(check.id))}
      >
        <span class={status ?? ""} role="img" aria-label={status ?? "capacity"}>
          {status ? SIGNS[status] : "·"}
        </span>
        <span>{check.title}</span>
        <span class="hint">{numbers}</span>
        <strong class={status ?? ""}>
          {check.ratio}
          {check.was && <small> was {check.was}</small>}
        </strong>
        {utilisation !== null && (
          <span class={`gauge ${status}`} style={{ width: `${Math.min(1, utilisation) * 100}%` }} />
        )}
      </button>
      {check.note && (isOpen || status !== "pass") && <p class="hint note">{sentence(check.note)}</p>}
      {isOpen && (
        <div class="working">
          {check.clause && (
            <p class="hint">
              {check.clause}
              {check.place && `, at ${check.place}`}
            </p>
          )}
          <Lines lines={check.working} />
          {check.working.length > 0 && <p class="hint">Numbers within formulas are in N and mm.</p>}
          {check.has_rotation && (
            <Figure name="rotation" label="Shear against the slab's rotation, with the failure criteria" />
          )}
          {connection && (
            <button type="button" onClick={() => openCopy(connection, String(get(["code"]) ?? "ec2"))}>
              Compare the methods at this column
            </button>
          )}
        </div>
      )}
    </li>
  );
}

export function Warnings() {
  return warnings.value.length === 0 ? null : (
    <Card title="Warnings">
      <ul class="warnings">
        {warnings.value.map((found, i) => (
          <Finding key={i} found={found} />
        ))}
      </ul>
    </Card>
  );
}

export function Checks() {
  const { checks, checks_are_stale, information, design_reactions } = summary.value;
  const [heads = [], ...reactions] = design_reactions;
  return (
    <div class={checks_are_stale ? "stale" : ""} inert={checks_are_stale}>
      {checks.length === 0 && <p class="hint block">There are no checks to show.</p>}
      <ul class="checks">
        {checks.map((check) => (
          <Row key={check.id} check={check} pick={pickCheck} />
        ))}
      </ul>
      <Warnings />
      {reactions.length > 0 && (
        <Card title="Reactions, elastic">
          <table class="table">
            <thead>
              <tr>
                {heads.map((head) => (
                  <th key={head}>{head}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {reactions.map((cells) => (
                <tr key={cells[0]}>
                  {cells.map((cell, i) => (
                    <td key={i}>{cell}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </Card>
      )}
      {information.length > 0 && (
        <Card title="For information">
          <Lines lines={information} />
        </Card>
      )}
    </div>
  );
}
