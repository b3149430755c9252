// The form for a slab.

import { grid } from "../plan/grid.ts";
import { middleBox } from "../plan/shapes.ts";
import { Menu } from "../shell/controls.tsx";
import { editGrid } from "../shell/later.tsx";
import { edit, get, list, type Path } from "../state/document.ts";
import { AnalysisSection, ChecksSection } from "./design.tsx";
import { Field } from "./field.tsx";
import { add, Item, Items, Section } from "./groups.tsx";
import { LoadsSection } from "./loads.tsx";
import { MaterialsSection } from "./materials.tsx";
import { PolygonField } from "./points.tsx";
import { ProjectSection } from "./project.tsx";
import { withUnit } from "./quantity.ts";
import { RebarSection } from "./rebar.tsx";
import { Size } from "./size.tsx";
import { NEW } from "./starters.ts";
import { SupportsSection } from "./supports.tsx";

export function SlabForm() {
  const corners = (path: Path) => `${list(path).length} corners`;
  return (
    <>
      <Section
        title="Slab"
        about={withUnit(get(["slab", "thickness"]), "length")}
        fields={["slab", "grid"]}
        isOpen
      >
        <Field path={["title"]} label="Title" />
        <Size />
        <Field path={["slab", "thickness"]} label="Thickness" />
        <Item path={["slab", "outline"]} title="Outline" about={corners(["slab", "outline"])} isFixed>
          {() => <PolygonField path={["slab", "outline"]} />}
        </Item>
        {get(["grid"]) && (
          <div class="item">
            <button type="button" class="line" data-field="grid" onClick={editGrid}>
              <strong>Grid</strong>
              <span>{grid.value.map((lines) => lines.length).join(" by ")} lines</span>
            </button>
          </div>
        )}
        <Items
          path={["slab", "openings"]}
          each={(path, i) => (
            <Item key={i} path={path} title={`Opening ${i + 1}`} about={corners(path)}>
              {() => <PolygonField path={path} />}
            </Item>
          )}
        />
        <Items
          path={["slab", "zones"]}
          each={(path, i) => (
            <Item
              key={i}
              path={path}
              title={`Zone ${i + 1}`}
              about={`${withUnit(get([...path, "thickness"]), "length")} thick`}
            >
              {() => (
                <>
                  <Field path={[...path, "thickness"]} label="Zone thickness" />
                  <PolygonField path={[...path, "polygon"]} />
                </>
              )}
            </Item>
          )}
        />
        <Menu
          label="Add"
          name="Add to the slab"
          items={{
            Opening: () => add(["slab", "openings"], middleBox(0.15)),
            "Drop or band": () => add(["slab", "zones"], NEW.zone(middleBox(0.3))),
            "Grid lines…": editGrid,
          }}
        />
      </Section>
      <SupportsSection />
      <MaterialsSection />
      <RebarSection />
      <LoadsSection />
      <ChecksSection />
      <AnalysisSection />
      <ProjectSection />
      {get(["description"]) && (
        <p class="hint about">
          {String(get(["description"]))}{" "}
          <button type="button" class="quiet" onClick={() => edit([[["description"], undefined]])}>
            Remove this note
          </button>
        </p>
      )}
    </>
  );
}
