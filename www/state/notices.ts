// Short messages over the page.

import { signal } from "@preact/signals";
import { reasons } from "../engine/load.ts";

export interface Notice {
  text: string;
  /** An error, or a notice with an action, stays until it is dismissed. */
  isError?: boolean;
  action?: { label: string; run: () => void };
}

export const notice = signal<Notice | null>(null);

export function tell(message: Notice): void {
  notice.value = message;
  if (message.isError || message.action) return;
  setTimeout(() => {
    if (notice.value === message) notice.value = null;
  }, 5000);
}

export function sentence(text: string): string {
  return text && `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? "" : "."}`;
}

/** Runs something that may be refused, and says why if it is. */
export async function attempt(failure: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    const parts = reasons(thrown)
      .slice(0, 3)
      .map(
        ({ field, message, hint }) =>
          `${field ? `${field}: ${message}.` : sentence(message)} ${sentence(hint)}`,
      );
    tell({ text: `${failure} ${parts.join(" ")}`, isError: true });
  }
}
