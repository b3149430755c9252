// The settings of the footfall analysis.

import { Field, Fields } from "./field.tsx";
import { More } from "./groups.tsx";

export const FLOOR_USES: Record<string, string> = {
  operating_theatre: "Operating theatre",
  home_by_night: "Home, by night",
  home_by_day: "Home, by day",
  quiet_office: "Quiet office",
};

export function Vibration() {
  return (
    <More title="Footfall">
      <Field path={["vibration", "use"]} label="Use of the floor" usual="Not set" names={FLOOR_USES} />
      <Fields
        at={["vibration"]}
        labels={{
          limit: "Response factor, at most",
          damping: "Damping ratio",
          modulus: "Dynamic modulus",
          pace: "Fastest pace",
          path: "Longest walk",
          stride: "Length of a step",
          walker: "Walker's weight",
          imposed_share: "Imposed load as mass",
          cracked: "Cracked stiffness",
        }}
        usual={{ limit: "no limit", path: "unlimited", stride: "usual" }}
      />
    </More>
  );
}
