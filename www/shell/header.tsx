import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { desk } from "../engine/load.ts";
import { reveal } from "../forms/groups.tsx";
import { draft, takeBack } from "../plan/tools.ts";
import { fileKind, future, get, isSlab, past, redo } from "../state/document.ts";
import { loadExamples } from "../state/examples.ts";
import { download, link, openFile, openReport, save } from "../state/files.ts";
import { tell } from "../state/notices.ts";
import { summary } from "../state/results.ts";
import { look, view } from "../state/view.ts";
import { Choices, Dialog, Menu } from "./controls.tsx";
import { Gallery, Recent } from "./gallery.tsx";
import { NewSlab } from "./templates.tsx";

function Share({ close }: { close: () => void }) {
  const address = link();
  const state = useSignal("");
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(address);
      state.value = "Copied to the clipboard.";
    } catch {
      state.value = "Select the link and copy it.";
    }
  };
  useEffect(() => void copy(), []);
  return (
    <Dialog title="Share" close={close}>
      <p>The link holds the whole model, this view and any pinned result. Nothing is sent to a server.</p>
      <input
        class="link"
        aria-label="Link"
        readOnly
        value={address}
        onFocus={(event) => event.currentTarget.select()}
      />
      <p class="actions">
        <button type="button" class="primary" onClick={copy}>
          Copy link
        </button>
        <span role="status">{state.value}</span>
      </p>
    </Dialog>
  );
}

const DIALOGS = { gallery: Gallery, recent: Recent, new: NewSlab, share: Share };

export function Header() {
  const open = useSignal<keyof typeof DIALOGS | null>(null);
  const picker = useRef<HTMLInputElement>(null);
  const show = (name: typeof open.value) => async () => {
    // An example that is shared unchanged has a short link. A long one serves if they cannot be fetched.
    if (name === "gallery" || name === "share") await loadExamples().catch(() => {});
    open.value = name;
  };
  const Shown = open.value && DIALOGS[open.value];
  const table = (name: string) => () => download(`-${name}.csv`, desk.csv(name, view.value));
  const results = {
    "Checks (CSV)": table("checks"),
    "Design sections (CSV)": table("sections"),
    "Curve (CSV)": () => {
      if (summary.value.curve_is_partial)
        tell({ text: "The table stops where the plot does. Choose “Whole curve” to trace it to failure." });
      table("curve")();
    },
    "Reactions (CSV)": table("reactions"),
    "Fields (VTK)": () => download(".vtk", desk.vtk(view.value)),
  };
  return (
    <header>
      <h1>Soffit</h1>
      <span class="title">{String(get(["title"]) ?? "")}</span>
      <nav aria-label="File">
        <button type="button" onClick={show("new")}>
          New
        </button>
        <button type="button" onClick={show("gallery")}>
          Examples
        </button>
        <Menu
          label="Open"
          items={{
            "Model, drawing or CSV file…": () => picker.current?.click(),
            "Recent work…": show("recent"),
          }}
        />
        <Menu label="Save" items={{ "Model (JSON)": save, ...(!isSlab.value ? {} : results) }} />
        <span class="split">
          <button type="button" onClick={() => openReport()}>
            Report
          </button>
          <Menu
            label=""
            name="Report options"
            items={{
              "Short report": () => openReport(),
              ...(fileKind.value === "section" ? {} : { "Full report": () => openReport(true) }),
              "Fill in the title block": () => reveal("project.name"),
            }}
          />
        </span>
        <button type="button" class="primary" onClick={show("share")}>
          Share
        </button>
      </nav>
      <div class="actions">
        <button type="button" disabled={past.value.length + draft.value.length === 0} onClick={takeBack}>
          Undo
        </button>
        <button type="button" disabled={future.value.length === 0} onClick={redo}>
          Redo
        </button>
        <Choices
          label="Units"
          options={{ si: "SI", us: "US" }}
          value={view.value.units}
          pick={(units) => look({ units })}
        />
        {location.protocol !== "file:" && (
          <a href="docs/guide.html" target="_blank" rel="noopener">
            Guide
          </a>
        )}
      </div>
      <input
        ref={picker}
        type="file"
        hidden
        accept=".json,.dxf,.dwg,.ifc,.ifczip,.zip,.csv,.tsv,.txt,.pdf,.png,.jpg,.jpeg,.webp,.gif,.bmp"
        onChange={async ({ currentTarget: input }) => {
          if (input.files?.[0]) await openFile(input.files[0]);
          input.value = "";
        }}
      />
      {Shown && <Shown close={show(null)} />}
    </header>
  );
}
