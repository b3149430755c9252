// The list of checks, each of which opens to its working.

import { useSignal } from "@preact/signals";
import type { CheckRow, Part } from "../generated/types.ts";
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
  look({
    check: id,
    factor: null,
    layer: summary.value.checks.find((check) => check.id === id)?.layer ?? "layout",
  });
  [tab.value, pane.value] = ["checks", "results"];
  setTimeout(() => document.querySelector(".check.open .line")?.scrollIntoView({ block: "nearest" }));
}

export function Row({ check, pick }: { check: CheckRow; pick: (id: string) => void }) {
  const isOpen = view.value.check === check.id;
  const { status, utilisation, connection } = check;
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
        <span class="hint">{check.numbers}</span>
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
              {check.is_unconfirmed && " †"}
              {check.place && `, at ${check.place}`}
            </p>
          )}
          {check.is_unconfirmed && (
            <p class="hint unconfirmed">
              † No published example or other program confirms this reading of the clause.
            </p>
          )}
          <Lines lines={check.working} />
          {check.working.length > 0 && <p class="hint">{summary.value.units_note}</p>}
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

/** Of more passing checks of one kind than this, as of a floor's columns, only the worst are listed. */
const MOST_ALIKE = 4;

function Group({ part }: { part: Part }) {
  const isWhole = useSignal(false);
  const own = summary.value.checks.filter((check) => check.group === part.group);
  const isTelling = (check: CheckRow) =>
    check.status !== "pass" || check.rank < MOST_ALIKE || check.id === view.value.check;
  const hidden = own.filter((check) => !isTelling(check)).length;
  return (
    <section class={`group of-${part.group}`}>
      <h2>
        {part.title} <span class={part.verdict ?? "hint"}>{part.verdict ?? "checking…"}</span>
      </h2>
      <ul class="checks">
        {own
          .filter((check) => isWhole.value || isTelling(check))
          .map((check) => (
            <Row key={check.id} check={check} pick={pickCheck} />
          ))}
      </ul>
      {hidden > 0 && (
        <button type="button" class="quiet" onClick={() => (isWhole.value = !isWhole.value)}>
          {isWhole.value ? "Show only the worst" : `Show ${hidden} more that pass`}
        </button>
      )}
    </section>
  );
}

export function Checks() {
  const { parts, checks, checks_are_stale, information, design_reactions } = summary.value;
  const [heads = [], ...reactions] = design_reactions;
  return (
    <div class={checks_are_stale ? "stale" : ""} inert={checks_are_stale}>
      {checks.length === 0 && <p class="hint block">There are no checks to show.</p>}
      {parts.map((part) => (
        <Group key={part.group} part={part} />
      ))}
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
