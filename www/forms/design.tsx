// The settings of the checks and of the analysis.

import { known } from "../engine/load.ts";
import { middle } from "../plan/shapes.ts";
import { edit, get, list, type Path } from "../state/document.ts";
import { errors, summary } from "../state/results.ts";
import { ask, busy } from "../state/schedule.ts";
import { look, view } from "../state/view.ts";
import { Field, Fields } from "./field.tsx";
import { add, Item, Items, More, Section } from "./groups.tsx";
import { PointField } from "./points.tsx";
import { briefly } from "./quantity.ts";
import { Stages } from "./stages.tsx";
import { Vibration } from "./vibration.tsx";

const CODES: Record<string, string> = {
  ec2: "Eurocode 2",
  "aci318-19": "ACI 318-19",
  "aci318-14": "ACI 318-14",
};
const METHODS: Record<string, string> = {
  effective: "Effective stiffness",
  roberts: "Roberts",
  layered: "Layered",
  linear: "Linear",
};

export const ANNEXES: Record<string, string> = {
  recommended: "Recommended values",
  uk: "United Kingdom",
  germany: "Germany",
};

/** A cut or a design section. */
function LineItem({ path, kind }: { path: Path; kind: string }) {
  const at = (key: string) =>
    `(${[0, 1].map((axis) => briefly(get([...path, key, axis]), "span")).join(", ")})`;
  return (
    <Item path={path} title={String(get([...path, "name"]) ?? kind)} about={`${at("from")} to ${at("to")}`}>
      {() => (
        <>
          <PointField path={[...path, "from"]} label="From" />
          <PointField path={[...path, "to"]} label="To" />
          <Field path={[...path, "name"]} label="Name" usual={kind} />
        </>
      )}
    </Item>
  );
}

function NationalValues() {
  const usual = {
    gamma_g: "γG",
    gamma_q: "γQ",
    xi: "ξ in 6.10b; 1 for 6.10",
    gamma_c: "γc",
    gamma_s: "γs",
    alpha_cc: "αcc",
    cover_deviation: "Δcdev",
    durability_cover: "cmin,dur",
    concentrated_load: "Concentrated load Qk",
  };
  const rest = Object.fromEntries(known.national.filter(([key]) => !(key in usual)));
  // The engine gives the annex's value where it has one.
  const unset = Object.fromEntries(Object.keys({ ...usual, ...rest }).map((key) => [key, "not used"]));
  return (
    <More title="National values">
      <Fields at={["national"]} labels={usual} usual={unset} />
      <More title="The annex's other values">
        <Fields at={["national"]} labels={rest} usual={unset} />
      </More>
    </More>
  );
}

export function ChecksSection() {
  const code = String(get(["code"]) ?? "ec2");
  const isEurocode = code === "ec2";
  return (
    <Section
      title="Checks"
      about={CODES[code]}
      fields={["code", "exposure", "fire", "limits", "long_term", "national", "sections", "vibration"]}
    >
      <Field path={["code"]} label="Code" usual="ec2" names={CODES} />
      {isEurocode && (
        <Field path={["national", "annex"]} label="National annex" usual="recommended" names={ANNEXES} />
      )}
      <Field path={["exposure"]} label="Exposure" usual="Not set" />
      <Field path={["limits", "brittle_finishes"]} label="Brittle finishes" usual="true" />
      <Field
        path={["limits", "deflection_by"]}
        label="Judge deflection by"
        usual="calculation"
        names={{ span_depth: "Span/depth" }}
      />
      <Fields
        at={["limits"]}
        labels={{
          total: "Total: span over",
          after_finishes: "After finishes: span over",
          live: "Live load: span over",
          crack_width: "Crack width",
          precamber: "Precamber",
        }}
        usual={{
          total: "no limit",
          after_finishes: "no limit",
          live: "no limit",
          crack_width: "no limit",
          precamber: "none",
        }}
      />
      <More title="Spans and strength">
        <Fields
          at={["limits"]}
          labels={{
            span: "Span for the limits",
            double_cantilever: "Double a cantilever's span",
            redistribution: "Redistribution, up to 0.3",
            averaging_width: "Average moments over",
          }}
          usual={{ span: "automatic", redistribution: "none", averaging_width: "5 × thickness" }}
        />
      </More>
      <More title="Fire">
        <Field path={["fire", "resistance"]} label="Fire resistance, minutes" usual="not checked" />
        {!isEurocode && <Field path={["fire", "aggregate"]} label="Aggregate" usual="siliceous" />}
      </More>
      <More title="Design sections">
        <Items
          path={["sections"]}
          each={(path, i) => (
            <LineItem key={i} path={path} kind={get([...path, "omit"]) ? "Left out" : `Section ${i + 1}`} />
          )}
        />
        <p class="hint">
          Sections are placed for you. On the plan, Strips shows them, and lets you add, move or remove one.
        </p>
      </More>
      <More title="Long term">
        <Fields
          at={["long_term"]}
          labels={{
            psi2: "Sustained live share ψ2",
            age_at_loading: "Age at first loading",
            age_at_finishes: "Age at finishes",
            life: "Design life",
            humidity: "Relative humidity",
            cement: "Cement class",
            notional_size: "Notional size 2Ac/u",
            creep: "Creep coefficient",
            shrinkage: "Shrinkage strain",
            cracking_load: "Cracked by the load",
            ...(get(["long_term", "cracking_load"]) === "frequent" ? { psi1: "Frequent live share ψ1" } : {}),
            construction_load: "Construction load",
            tensile_factor: "Factor on cracking stress",
            ...(isEurocode ? { soften_below_cracking: "Soften from 0.71 Mcr" } : {}),
          }}
          usual={{
            cement: "N",
            cracking_load: isEurocode ? "characteristic" : "sustained",
            construction_load: "none",
          }}
        />
      </More>
      <Stages />
      <Vibration />
      {isEurocode ? (
        <NationalValues />
      ) : (
        <More title="Corner columns">
          <Field path={["national", "product_of_inertia"]} label="Count the product of inertia" />
        </More>
      )}
    </Section>
  );
}

function MeshTools() {
  return (
    <>
      <label class="field">
        <span>Show the mesh</span>
        <input type="checkbox" checked={view.value.mesh} onChange={() => look({ mesh: !view.value.mesh })} />
      </label>
      <p class="hint" role="status">
        {busy.value.includes("refine") ? "Solving with elements of half the size…" : summary.value.mesh}
      </p>
      <button type="button" disabled={errors.value.length > 0} onClick={() => ask("refine")}>
        Check the mesh
      </button>
    </>
  );
}

export function AnalysisSection() {
  const method = String(get(["analysis", "method"]) ?? "effective");
  const measured = list(["measured"]).length;
  return (
    <Section title="Analysis" about={METHODS[method]} fields={["analysis", "gauges", "cuts", "measured"]}>
      <Field path={["analysis", "method"]} label="Method for the curve" usual="effective" names={METHODS} />
      {method === "roberts" && (
        <Field path={["analysis", "cap"]} label="Section levels off at" usual="ultimate" />
      )}
      {method === "layered" && (
        <Fields
          at={["analysis"]}
          labels={{ membrane: "Membrane action", cracks: "Cracks", layers: "Layers" }}
          usual={{
            membrane: "none",
            cracks: "stiffening",
            layers: get(["analysis", "cracks"]) === "brittle" ? "6" : "16",
          }}
        />
      )}
      <Field
        path={["analysis", "law"]}
        label="Tension stiffening"
        usual="The code's"
        names={{ ec2: "Eurocode 2" }}
      />
      <Fields
        at={["analysis"]}
        labels={{
          max_deflection: "Stop the curve at",
          hold_self_weight: "Start from self-weight",
          mesh_size: "Element size",
        }}
        usual={{ max_deflection: "failure", mesh_size: "automatic" }}
      />
      {method === "effective" && (
        <Field path={["analysis", "shrinkage"]} label="Shrinkage before loading" usual="estimated" />
      )}
      <MeshTools />
      <Items
        path={["gauges"]}
        each={(path, i) => (
          <Item key={i} path={path} title={`Gauge ${i + 1}`} about="">
            {() => <PointField path={path} label="At" />}
          </Item>
        )}
      />
      <Items path={["cuts"]} each={(path, i) => <LineItem key={i} path={path} kind={`Cut ${i + 1}`} />} />
      <p class="actions">
        <button type="button" onClick={() => add(["gauges"], view.peek().probe ?? middle())}>
          Add a gauge
        </button>
        {measured > 0 && (
          <button type="button" data-field="measured" onClick={() => edit([[["measured"], undefined]])}>
            Remove {measured} measurements
          </button>
        )}
      </p>
      <p class="hint">
        To compare with a test, open a CSV file of deflection and load, or paste the two columns onto the
        page.
      </p>
    </Section>
  );
}
