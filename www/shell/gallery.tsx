import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { thumbnail } from "../generated/soffit.js";
import { examples, groupOf, pictures } from "../state/examples.ts";
import { openExample, openText } from "../state/files.ts";
import { attempt } from "../state/notices.ts";
import { autosaves, forget } from "../state/storage.ts";
import { view } from "../state/view.ts";
import { Dialog } from "./controls.tsx";
import { tracing, using } from "./later.tsx";

export function Thumbnail({ text }: { text: string }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const dark = view.value.dark;
  useEffect(() => {
    if (canvas.current) thumbnail(canvas.current, text, 200, 120, dark);
  }, [text, dark]);
  return <canvas ref={canvas} width={600} height={360} />;
}

export function Gallery({ close }: { close: () => void }) {
  const card = ([name, text]: [string, string]) => {
    const { title, description } = JSON.parse(text);
    const picture = pictures.get(name);
    const open = (event: MouseEvent) => {
      if (event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      openExample(name);
      close();
    };
    return (
      <a key={name} class="card" href={`#example=${name}`} onClick={open}>
        {picture ? <img src={picture.address} alt="" /> : <Thumbnail text={text} />}
        {picture && <small>{picture.caption}</small>}
        <strong>{title}</strong>
        <span>{description}</span>
      </a>
    );
  };
  return (
    <Dialog title="Examples" close={close} isWide>
      {["Floors", "Laboratory tests", "Connections", "Sections"].map((group) => (
        <section key={group}>
          <h3>{group}</h3>
          <div class="cards">{[...examples].filter(([, text]) => groupOf(text) === group).map(card)}</div>
        </section>
      ))}
    </Dialog>
  );
}

export function Recent({ close }: { close: () => void }) {
  const saved = useSignal(autosaves());
  return (
    <Dialog title="Recent work" close={close} isWide>
      <p>
        Whatever you edit is kept in this browser, up to the latest sixty models. Save a file for anything
        that matters.
      </p>
      <div class="cards">
        {saved.value.map(({ id, time, text, underlay }) => (
          <div key={id}>
            <button
              type="button"
              class="card"
              onClick={() => {
                close();
                void attempt("It could not be opened.", () => openText(text, undefined, id));
              }}
            >
              <Thumbnail text={text} />
              <strong>{String(JSON.parse(text).title || "Untitled")}</strong>
              <span>{new Date(time).toLocaleString()}</span>
            </button>
            <button
              type="button"
              class="quiet"
              onClick={() => {
                forget(id);
                if (underlay) using(tracing, (part) => part.dropUnused());
                saved.value = autosaves();
              }}
            >
              Delete
            </button>
          </div>
        ))}
      </div>
    </Dialog>
  );
}
