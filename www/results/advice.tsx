// The changes that would make a failing slab pass.

import { desk } from "../engine/load.ts";
import { adopt, chooseBars } from "../state/bars.ts";
import { errors, summary } from "../state/results.ts";
import { ask, busy, hasEnded } from "../state/schedule.ts";
import { look, view } from "../state/view.ts";

function Cure({ index, text, adds }: { index: number; text: string; adds: string }) {
  const isShown = view.value.cure === index;
  return (
    <li>
      <button
        type="button"
        class="cure"
        title="Show it on the plan"
        aria-pressed={isShown}
        onClick={() => look({ cure: isShown ? null : index })}
      >
        <span>{text}</span>
        <span class="hint">{adds}</span>
      </button>
      <button type="button" onClick={() => adopt(desk.cured(index), "The change is made.")}>
        Apply
      </button>
    </li>
  );
}

export function Advice() {
  const { advice, verdict, checks_are_stale } = summary.value;
  if (verdict !== "fail" || checks_are_stale || errors.value.length > 0) return null;
  const isSearching = busy.value.some((job) => job === "thicken" || job === "reinforce");
  const cheapestFirst = advice
    .map((cure, index) => ({ ...cure, index }))
    .sort((a, b) => (a.cost ?? Number.MAX_VALUE) - (b.cost ?? Number.MAX_VALUE));
  return (
    <section class="advice" aria-label="What would pass?">
      <div class="heading">
        <h2>What would pass?</h2>
        <button type="button" class="quiet" onClick={chooseBars}>
          Redesign all the bars
        </button>
      </div>
      <ul>
        {cheapestFirst.map((cure) =>
          cure.cost === null ? (
            <li key={cure.index} class="hint">
              {cure.text}
            </li>
          ) : (
            <Cure key={cure.index} {...cure} />
          ),
        )}
        {isSearching && <li class="hint">Trying changes…</li>}
        {!isSearching && !hasEnded("thicken") && (
          <li>
            <button type="button" onClick={() => ask("thicken", "reinforce")}>
              Search
            </button>{" "}
            <span class="hint">
              Tries bars, studs, drops, columns and thickness. Each trial is a new check.
            </span>
          </li>
        )}
      </ul>
    </section>
  );
}
