// The changes that would make a failing slab pass.

import { edit, get, list } from "../state/document.ts";
import { tell } from "../state/notices.ts";
import { busy, errors, summary } from "../state/results.ts";

export function Advice() {
  const { advice, verdict, checks_are_stale } = summary.value;
  if (verdict !== "fail" || checks_are_stale || errors.value.length > 0) return null;
  const apply = (model: string) => {
    edit([[[], { ...JSON.parse(model), title: get(["title"]) ?? "", measured: list(["measured"]) }]]);
    tell({ text: "The change is made. Undo takes it back." });
  };
  return (
    <section class="advice" aria-label="What would pass?">
      <h2>What would pass?</h2>
      <ul>
        {advice
          .toSorted((a, b) => Number(!a.model) - Number(!b.model))
          .map(({ text, model }) => (
            <li key={text} class={model ? "" : "hint"}>
              {model && (
                <button type="button" onClick={() => apply(model)}>
                  Apply
                </button>
              )}{" "}
              <span>{text}</span>
            </li>
          ))}
        {busy.value.some((job) => job === "thicken" || job === "reinforce") && (
          <li class="hint">Trying changes…</li>
        )}
      </ul>
    </section>
  );
}
