import { edit, get, isSlab } from "../state/document.ts";
import { Field, Fields } from "./field.tsx";
import { More, Section } from "./groups.tsx";
import { showField, unitOf, withUnit } from "./quantity.ts";

export function MaterialsSection() {
  const isTest = get(["concrete", "fcm"]) !== undefined;
  const strength = get(["concrete", isTest ? "fcm" : "fc"]);
  const swap = () => {
    const value =
      typeof strength === "string" && strength.includes("/")
        ? Number(strength.match(/\d+/)?.[0])
        : (strength ?? "");
    edit([
      [["concrete", "fc"], isTest ? value : undefined],
      [["concrete", "fcm"], isTest ? undefined : value],
    ]);
  };
  const concrete = showField(strength, "strength").replace(/^[\d.]+$/, `$& ${unitOf("strength")}`);
  const more: Record<string, string> = !isSlab.value
    ? { Ec: "Modulus Ec", ft: "Tensile strength", aggregate: "Aggregate size", Gf: "Fracture energy, N/mm" }
    : {
        Ec: "Modulus Ec",
        ft: "Cracking stress",
        poisson: "Poisson's ratio",
        unit_weight: "Unit weight",
        aggregate: "Aggregate size",
      };
  return (
    <Section
      title="Materials"
      about={`${concrete}, steel ${withUnit(get(["steel", "fy"]), "stress")}`}
      fields={["concrete", "steel"]}
    >
      <Field
        path={["concrete", isTest ? "fcm" : "fc"]}
        label={isTest ? "Mean strength fcm" : "Concrete strength"}
        usual="C30/37"
      />
      <Field path={["steel", "fy"]} label="Steel yield strength" />
      <More>
        <Fields at={["concrete"]} labels={more} usual={{ aggregate: showField(20, "length") }} />
        <Fields
          at={["steel"]}
          labels={{ Es: "Steel modulus Es", fu: "Steel strength fu", eu: "Strain at fu" }}
          usual={{ fu: "no hardening" }}
        />
        <label class="field">
          <span>A test, with a measured strength</span>
          <input type="checkbox" checked={isTest} onChange={swap} />
        </label>
      </More>
    </Section>
  );
}
