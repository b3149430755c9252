import { useEffect } from "preact/hooks";
import { ConnectionForm } from "../forms/connection.tsx";
import { ProjectSection } from "../forms/project.tsx";
import { SectionForm } from "../forms/section.tsx";
import { SlabForm } from "../forms/slab.tsx";
import { PlanPanel } from "../plan/panel.tsx";
import { takeBack } from "../plan/tools.ts";
import { Advice } from "../results/advice.tsx";
import { ConnectionResults } from "../results/connection.tsx";
import { SectionResults } from "../results/section.tsx";
import { Tabs } from "../results/tabs.tsx";
import { Verdict } from "../results/verdict.tsx";
import { fileKind, get, redo } from "../state/document.ts";
import { openFile, readMeasured, save } from "../state/files.ts";
import { attempt, notice } from "../state/notices.ts";
import { pane } from "../state/view.ts";
import { Choices } from "./controls.tsx";
import { Header } from "./header.tsx";
import { closeDialog, dialog, OpenDialog } from "./later.tsx";

const isTyping = (event: Event) =>
  event.target instanceof Element && event.target.matches("textarea, input:not([type])");

function listen(): void {
  addEventListener("keydown", (event) => {
    // A table or a grid that is being edited rests on the file as it was.
    const isHeld = dialog.value || (isTyping(event) && document.querySelector("dialog[open]"));
    if (!(event.ctrlKey || event.metaKey) || isHeld) return;
    const action = { z: event.shiftKey ? redo : takeBack, y: redo, s: save }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    closeDialog();
    void openFile(file);
  });
  addEventListener("paste", (event) => {
    const table = event.clipboardData?.getData("text");
    if (table && !isTyping(event) && !dialog.value)
      void attempt("The pasted table could not be read.", () => readMeasured(table));
  });
}

function Notice() {
  const shown = notice.value;
  const close = () => {
    notice.value = null;
  };
  return (
    <div class="notices" role="status">
      {shown && (
        <div class={shown.isError ? "notice fail" : "notice"}>
          <span>{shown.text}</span>
          {(shown.action || shown.isError) && (
            <button
              type="button"
              onClick={() => {
                close();
                shown.action?.run();
              }}
            >
              {shown.action?.label ?? "Dismiss"}
            </button>
          )}
        </div>
      )}
    </div>
  );
}

const SlabResults = () => (
  <>
    <Advice />
    <PlanPanel />
    <Tabs />
  </>
);
const VIEWS = {
  slab: [SlabForm, SlabResults],
  connection: [ConnectionForm, ConnectionResults],
  section: [SectionForm, SectionResults],
} as const;

export function App() {
  const [Form, Results] = VIEWS[fileKind.value];
  useEffect(listen, []);
  const title = get(["title"]);
  useEffect(() => {
    document.title = title ? `${title} – Soffit` : "Soffit";
  }, [title]);
  return (
    <>
      <Header />
      <main class={`workspace showing-${pane.value}`}>
        <Verdict />
        <div class="panes">
          <Choices
            label="Show"
            options={{ results: "Results", inputs: "Inputs" }}
            value={pane.value}
            pick={(value) => (pane.value = value)}
          />
        </div>
        <section class="inputs" aria-label="Inputs">
          <Form />
          {fileKind.value !== "slab" && <ProjectSection />}
        </section>
        <Results />
      </main>
      <OpenDialog />
      <Notice />
    </>
  );
}
