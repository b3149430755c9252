// Beside the drawing: what was made of it, what is in doubt, and the choices that correct it.

import type { Diagnostic, ImportedLayer, Proposal, Role } from "../generated/importer-types.ts";
import { sentence } from "../state/notices.ts";
import { blockName, ROLES, type Session } from "./session.ts";

interface Props {
  session: Session;
  proposal: Proposal;
}

/** These tell what was done, and cast no doubt. */
const PLAIN = ["assumed", "kept", "duplicates", "floors"];

function Select(props: {
  label: string;
  options: [string, string][];
  value: string;
  pick: (value: string) => void;
}) {
  return (
    <label>
      <span>{props.label}</span>
      <select
        aria-label={props.label}
        value={props.value}
        onChange={(event) => props.pick(event.currentTarget.value)}
      >
        {props.options.map(([value, words]) => (
          <option key={value} value={value}>
            {words}
          </option>
        ))}
      </select>
    </label>
  );
}

function Notes({ notes }: { notes: Diagnostic[] }) {
  return (
    <ul class="notes">
      {notes.map(({ code, message, hint }) => (
        <li key={message} class={PLAIN.includes(code) ? "" : "doubt"}>
          {sentence(message)} <span class="hint">{sentence(hint)}</span>
        </li>
      ))}
    </ul>
  );
}

/** Blocks that look like columns, though no name says so. */
function Offers({ session, proposal }: Props) {
  return (
    <ul class="notes">
      {proposal.offers.map(({ block, count }) => (
        <li key={block} class="doubt">
          Block “{block}” is placed {count} times and left unused.{" "}
          <button type="button" onClick={() => session.setLayer(blockName(block), "column")}>
            Take as columns
          </button>
        </li>
      ))}
    </ul>
  );
}

/** A layer of an external drawing has that drawing's name before its own. */
export const short = (name: string) => name.split(/\$\d+\$|\|/).at(-1) || name;

function Layers({ session, proposal }: Props) {
  const { layers = [], shapes = [] } = session.choices.value;
  const light = (index: number | null) => () => {
    session.lit.value = index;
  };
  const row = ([index, { name, role, count, used }]: [number, ImportedLayer]) => (
    <li key={name} onMouseEnter={light(index)} onMouseLeave={light(null)}>
      <i class={`as-${used ? role : "ignore"}`} />
      <span title={name}>{short(name)}</span>
      <span class="hint">{used && used < count ? `${used} of ${count}` : count}</span>
      <select
        aria-label={`Role of ${name}`}
        value={layers.find(([own]) => own === name)?.[1] ?? role}
        onFocus={(event) => event.currentTarget.matches(":focus-visible") && light(index)()}
        onBlur={light(null)}
        onChange={(event) => session.setLayer(name, event.currentTarget.value as Role)}
      >
        {Object.entries(ROLES).map(([value, words]) => (
          <option key={value} value={value}>
            {words}
          </option>
        ))}
      </select>
    </li>
  );
  return (
    <section>
      <div class="heading">
        <h3>Layers</h3>
        {layers.length + shapes.length > 0 && (
          <button type="button" class="quiet" onClick={() => session.reset()}>
            Undo my changes
          </button>
        )}
      </div>
      <ul class="roles">{[...proposal.import.layers.entries()].map(row)}</ul>
    </section>
  );
}

export function Account({ session, proposal }: Props) {
  const { model, unit, storey, storeys, floor, floors, warnings, left_out } = proposal.import;
  const isPlain = ({ code }: Diagnostic) => PLAIN.includes(code);
  return (
    <div class="account">
      <section>
        <p class="outcome" role="status">
          <strong>{model ? proposal.size : "No slab yet"}</strong> {model ? proposal.contents : ""}
        </p>
        <div class="selects">
          <Select
            label="Drawn in"
            options={proposal.units}
            value={unit}
            pick={(unit) => session.choose({ unit })}
          />
          {storey !== null && (
            <Select
              label="Storey"
              options={storeys.map((name) => [name, name])}
              value={storey}
              pick={(storey) => session.reset({ storey })}
            />
          )}
          {floors > 1 && (
            <Select
              label="Floor"
              options={proposal.floors.map((_, index) => [`${index + 1}`, `${index + 1} of ${floors}`])}
              value={String(floor)}
              pick={(number) => session.choose({ floor: Number(number) })}
            />
          )}
        </div>
        <Offers session={session} proposal={proposal} />
        <Notes notes={warnings.filter((note) => !isPlain(note) && note.code !== "unused_blocks")} />
      </section>
      <Layers session={session} proposal={proposal} />
      <section>
        <Notes notes={warnings.filter(isPlain)} />
        <h3>Left out</h3>
        <ul class="left">
          {left_out.map(({ layer, count, reason }) => (
            <li key={layer + reason}>
              <span>{count}</span>
              <span>
                {layer && `${short(layer)}: `}
                {reason}
              </span>
            </li>
          ))}
          {left_out.length === 0 && <li>Nothing</li>}
        </ul>
      </section>
    </div>
  );
}
