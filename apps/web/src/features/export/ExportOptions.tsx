import type { ExportFormat, ExportSwitch } from "@lateen/session";
import type { ReactNode } from "react";
import { Checkbox, CommitInput, Field } from "../../ui";
import { exportSettings } from "./settings";

const SWITCHES: Record<ExportSwitch, { label: string; hint: string }> = {
  sourceLocations: { label: "Source locations", hint: "Say which line each part came from." },
  checks: { label: "Checks and prints", hint: "Keep asserts, assumes, covers and prints." },
  cutRegisters: {
    label: "Cut at the registers",
    hint: "Each flip-flop becomes one more input, for its value, and one more output, for its next.",
  },
  simulationGuards: {
    label: "Simulation guards",
    hint: "Macros that make simulators such as Icarus start up correctly. Synthesis ignores them.",
  },
};

export function ExportOptions({
  format,
  ownName,
}: {
  format: ExportFormat;
  ownName: string;
}): ReactNode {
  const settings = exportSettings.use();
  const chosen = settings.switches[format.id];
  const rename = (text: string): string | undefined => {
    const name = text.trim();
    if (!/^([A-Za-z_]\w*)?$/.test(name)) return "Use letters, digits and _, and no digit first.";
    exportSettings.set({ ...settings, name });
    return undefined;
  };
  const setSwitch = (key: ExportSwitch, value: boolean): void =>
    exportSettings.set({
      ...settings,
      switches: { ...settings.switches, [format.id]: { ...chosen, [key]: value } },
    });
  return (
    <div className="export-options">
      <Field label="Name of the top module">
        <CommitInput mono value={settings.name} placeholder={ownName} onCommit={rename} />
      </Field>
      {(Object.keys(format.switches) as ExportSwitch[]).map((key) => (
        <div key={key}>
          <Checkbox
            label={SWITCHES[key].label}
            checked={chosen?.[key] ?? format.switches[key] ?? false}
            onChange={(value) => setSwitch(key, value)}
          />
          <small className="muted">{SWITCHES[key].hint}</small>
        </div>
      ))}
    </div>
  );
}
