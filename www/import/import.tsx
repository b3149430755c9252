// The import view. The page fetches this, and the importer's module, when a drawing is opened.

import { useEffect } from "preact/hooks";
import { Choices, Dialog } from "../shell/controls.tsx";
import { dialog } from "../shell/later.tsx";
import { text } from "../state/document.ts";
import { notice } from "../state/notices.ts";
import { Account } from "./account.tsx";
import "./import.css";
import { Session } from "./session.ts";
import { Sheet } from "./sheet.tsx";
import { Storey } from "./storey.tsx";

const MOST_BYTES = 200e6;

function View({ session }: { session: Session }) {
  const [reading, isBusy] = [session.reading.value, session.reader.waiting.value > 0];
  if (!reading) {
    return (
      <label class="unread">
        Reading the drawing…
        <progress value={session.reader.done.value} />
      </label>
    );
  }
  const { proposal } = reading;
  const isUnsupported = proposal.import.warnings.some(({ code }) => code === "no_supports");
  return (
    <div class="importing" aria-busy={isBusy}>
      {proposal.has_solids && session.shown.value === "solids" ? (
        <Storey reading={reading} />
      ) : (
        <Sheet session={session} reading={reading} />
      )}
      {proposal.has_solids && (
        <Choices
          label="Show"
          options={{ solids: "3D", plan: "Plan" }}
          value={session.shown.value}
          pick={(shown) => {
            session.shown.value = shown;
          }}
        />
      )}
      <Account session={session} proposal={proposal} />
      <div class="actions">
        {session.canKeep && (
          <label>
            <input
              type="checkbox"
              checked={!!session.choices.value.earlier}
              onChange={(event) =>
                session.choose({ earlier: event.currentTarget.checked ? text.value : null })
              }
            />
            Keep the open model's loads and materials
          </label>
        )}
        <button type="button" class="primary" disabled={isBusy} onClick={() => session.accept()}>
          {proposal.import.model ? (isUnsupported ? "Open to add supports" : "Accept") : "Trace it"}
        </button>
      </div>
    </div>
  );
}

export function openDrawing(file: File): void {
  if (file.size > MOST_BYTES) throw new Error("it is larger than the limit of 200 MB");
  const session = new Session(file);
  notice.value = null;
  dialog.value = () => {
    useEffect(() => () => session.stop(), []);
    return (
      <Dialog title={`Import ${file.name}`} close={() => session.close()}>
        <View session={session} />
      </Dialog>
    );
  };
  void session.read();
}
