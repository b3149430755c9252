// Small controls that the whole page shares.

import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";

/** A row of buttons, of which one is pressed. */
export function Choices<T extends string>(props: {
  label: string;
  options: Partial<Record<T, string>>;
  value: T | null;
  pick: (value: T) => void;
  children?: ComponentChildren;
}) {
  return (
    <fieldset class="choices" aria-label={props.label}>
      {(Object.entries(props.options) as [T, string][]).map(([value, name]) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === props.value}
          onClick={() => props.pick(value)}
        >
          {name}
        </button>
      ))}
      {props.children}
    </fieldset>
  );
}

/** A button that opens a list of actions. */
export function Menu(props: {
  label: string;
  name?: string;
  items: Record<string, () => unknown>;
  isOn?: boolean;
}) {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const place = (event: MouseEvent) => {
    const box = (event.currentTarget as HTMLElement).getBoundingClientRect();
    const height = 34 * Object.keys(props.items).length + 12;
    list.current?.style.setProperty("left", `${Math.max(4, Math.min(box.left, innerWidth - 224))}px`);
    list.current?.style.setProperty(
      "top",
      `${Math.max(4, box.bottom + height < innerHeight ? box.bottom + 2 : box.top - height)}px`,
    );
  };
  return (
    <>
      <button
        type="button"
        class={props.isOn ? "opener on" : "opener"}
        popovertarget={id}
        aria-label={props.name}
        onClick={place}
      >
        {props.label}
      </button>
      <div id={id} ref={list} popover="auto" class="menu">
        {Object.entries(props.items).map(([name, run]) => (
          <button
            key={name}
            type="button"
            onClick={() => {
              list.current?.hidePopover();
              run();
            }}
          >
            {name}
          </button>
        ))}
      </div>
    </>
  );
}

export function Dialog(props: {
  title: string;
  close: () => void;
  isWide?: boolean;
  children: ComponentChildren;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={props.isWide ? "wide" : ""} aria-label={props.title} onClose={props.close}>
      <div class="heading">
        <h2>{props.title}</h2>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      {props.children}
    </dialog>
  );
}
