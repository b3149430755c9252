// The report's title block.

import { Fields } from "./field.tsx";
import { Section } from "./groups.tsx";

const LABELS = {
  name: "Project name",
  number: "Job number",
  by: "Calculated by",
  checked: "Checked by",
  date: "Date",
};

export const ProjectSection = () => (
  <Section title="Project" about="the report's title block" fields={["project"]}>
    <Fields at={["project"]} labels={LABELS} />
  </Section>
);
