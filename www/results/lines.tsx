import type { ComponentChildren } from "preact";
import type { Line, Verdict } from "../generated/types.ts";

export const SIGNS: Record<Verdict, string> = { pass: "✓", incomplete: "?", fail: "✕" };

/** Named values, each with its basis below. */
export function Lines({ lines }: { lines: Line[] }) {
  return (
    <dl class="lines">
      {lines.map(({ name, basis, value }, i) => (
        <div key={i}>
          <dt>{name}</dt>
          <dd>{value}</dd>
          {basis && <dd class="basis">{basis}</dd>}
        </div>
      ))}
    </dl>
  );
}

export function Card({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class="block">
      <div class="heading">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}
