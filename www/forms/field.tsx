// One input for one value in the file. Its kind and its choices come from the file's schema.

import { useSignal } from "@preact/signals";
import { useId } from "preact/hooks";
import { edit, endGroup, fieldOf, get, isWithin, type Json, type Path } from "../state/document.ts";
import { sentence } from "../state/notices.ts";
import { errors, reading } from "../state/results.ts";
import { readField, schemaAt, showField, unitOf } from "./quantity.ts";

/** The errors at a field, or with `deep` within it too. */
export function Faults({ path, deep, id }: { path: Path; deep?: boolean; id?: string }) {
  const field = fieldOf(path);
  const found = errors.value.find((error) => (deep ? isWithin(error.field, field) : error.field === field));
  return found ? <p id={id} class="fault">{`${sentence(found.message)} ${sentence(found.hint)}`}</p> : null;
}

interface TextProps {
  path: Path;
  /** The file's value as text. */
  shown: string;
  /** Puts typed text into the file, and returns a note on how it was read, if one is needed. */
  write: (text: string) => string | undefined;
  name?: string;
  id?: string;
  unit?: string;
  placeholder?: string;
}

/** Keeps what is being typed as it is, until the file changes some other way or the focus leaves. */
export function TextInput({ path, shown, write, name, id, unit, placeholder }: TextProps) {
  const draft = useSignal<{ typed: string; kept: string } | null>(null);
  const note = useSignal({ text: "", kept: "" });
  const [field, kept] = [fieldOf(path), JSON.stringify(get(path.slice(0, -1)))];
  const isWrong = errors.value.some((error) => error.field === field);
  return (
    <>
      <span class="entry">
        <input
          id={id}
          data-field={field}
          aria-label={name}
          aria-invalid={isWrong}
          aria-describedby={isWrong && id ? `${id}-fault` : undefined}
          autocomplete="off"
          spellcheck={false}
          placeholder={placeholder}
          value={draft.value && draft.value.kept === kept ? draft.value.typed : shown}
          onInput={({ currentTarget: { value } }) => {
            const text = write(value) ?? "";
            const kept = JSON.stringify(get(path.slice(0, -1)));
            draft.value = { typed: value, kept };
            note.value = { text, kept };
          }}
          onBlur={() => {
            draft.value = null;
            endGroup();
          }}
        />
        {unit && <span>{unit}</span>}
      </span>
      {note.value.text && note.value.kept === kept && <p class="hint reading">{note.value.text}</p>}
    </>
  );
}

/** A quantity's input, with no label of its own. */
export function Quantity(props: {
  path: Path;
  name?: string;
  id?: string;
  placeholder?: string;
  set?: (value: Json | undefined) => void;
  value?: Json;
}) {
  const { path } = props;
  const kind = schemaAt(path)["x-kind"] ?? "ratio";
  const value = props.value ?? get(path);
  const write = (text: string) => {
    const entry = readField(text, kind);
    // An emptied coordinate keeps its place in its pair.
    const next = text.trim() || (typeof path.at(-1) === "number" && !props.set) ? entry.value : undefined;
    if (props.set) props.set(next);
    else edit([[path, next]], fieldOf(path));
    return entry.note;
  };
  const usual = reading.value.defaults[fieldOf(path)];
  const placeholder =
    usual === undefined
      ? props.placeholder
      : showField(Number(usual.toPrecision(kind === "days" ? 5 : 3)), kind);
  const shown = showField(value, kind);
  return (
    <TextInput
      {...props}
      shown={shown}
      write={write}
      unit={/^[#C]/.test(shown) ? "" : unitOf(kind)}
      placeholder={placeholder}
    />
  );
}

interface FieldProps {
  path: Path;
  label: string;
  /** What applies if it is left empty. */
  usual?: string;
  /** Names for a choice's values. */
  names?: Record<string, string>;
  /** More changes to make with a choice. */
  also?: (value: string) => [Path, Json | undefined][];
  /** Choices that depend on the file, and so are not in its schema. */
  choices?: string[];
  /** Writes a quantity to the file in place of the usual way. */
  set?: (value: Json | undefined) => void;
}

export function Field({ path, label, usual, names, also, choices: listed, set }: FieldProps) {
  const id = useId();
  const [schema, value, field] = [schemaAt(path), get(path), fieldOf(path)];
  let control = <Quantity path={path} id={id} placeholder={usual} set={set} />;
  const choices = listed ?? schema.enum?.filter((choice) => choice !== null);
  if (choices) {
    const shown = String(value ?? (choices.includes(usual ?? "") ? usual : ""));
    const pick = (choice: string) => edit([[path, choice || undefined], ...(also?.(choice) ?? [])]);
    control = (
      <select id={id} data-field={field} value={shown} onChange={(event) => pick(event.currentTarget.value)}>
        {usual && !choices.includes(usual) && <option value="">{usual}</option>}
        {[...choices, ...(choices.includes(shown) || (usual && !shown) ? [] : [shown])].map((choice) => (
          <option key={choice} value={choice}>
            {(names && Object.hasOwn(names, choice) && names[choice]) ||
              sentence(choice.replace("_", " ")).slice(0, -1)}
          </option>
        ))}
      </select>
    );
  } else if ([schema.type].flat().includes("boolean")) {
    const isOn = Boolean(value ?? usual === "true");
    control = (
      <input
        id={id}
        data-field={field}
        type="checkbox"
        checked={isOn}
        onChange={() => edit([[path, !isOn]])}
      />
    );
  } else if (!schema["x-kind"]) {
    const write = (text: string) => void edit([[path, text || undefined]], field);
    control = <TextInput path={path} id={id} shown={String(value ?? "")} write={write} placeholder={usual} />;
  }
  return (
    <div class={["title", "description", "project"].includes(String(path[0])) ? "field long" : "field"}>
      <label for={id} title={schema.description}>
        {label}
      </label>
      {control}
      <Faults path={path} id={`${id}-fault`} />
    </div>
  );
}

/** Several fields of one record, from their keys and labels. */
export function Fields({
  at,
  labels,
  usual = {},
}: {
  at: Path;
  labels: Record<string, string>;
  usual?: Record<string, string>;
}) {
  return (
    <>
      {Object.entries(labels).map(([key, label]) => (
        <Field key={key} path={[...at, key]} label={label} usual={usual[key]} />
      ))}
    </>
  );
}
