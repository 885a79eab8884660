import type { Settings, SettingsLayer } from "@lateen/layout";
import { DesignError } from "@lateen/netlist";
import { Undo2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import {
  Button,
  Checkbox,
  CommitInput,
  Dialog,
  IconButton,
  Segmented,
  Select,
  errorMessage,
} from "../../ui";
import { changeSetting, choices, settingUnder, useUserSettings, userSettings } from "./choices";
import type { Origin, Scope } from "./choices";
import type { TechnologySummary } from "./messages";
import { technologyTitle, useChosenTechnology } from "./technology/chosen";

type Name = keyof Settings;
type Value = Settings[Name];

const GROUPS: Readonly<Record<string, Partial<Record<Name, string>>>> = {
  Floorplan: {
    utilisation: "Share of the core that cells fill",
    aspectRatio: "Height over width",
    marginSites: "Side margins, in sites",
    marginRows: "Top and bottom margins, in rows",
  },
  Power: {
    strapLayer: "Layer of the straps",
    strapWidthUm: "Strap width, µm",
    strapPitchUm: "Strap pitch, µm",
  },
  Placement: {
    density: "Least density of cells",
    isTimingDriven: "Shorten critical wires first",
    seed: "Seed",
  },
  "Clock and timing": {
    buildsClockTree: "Build clock trees",
    sinksPerLeaf: "Most clock pins on a leaf",
    repairsTiming: "Repair setup, slew and hold",
    mostSlewNs: "Slowest edge, ns",
    setupMarginNs: "Setup margin, ns",
    holdMarginNs: "Hold margin, ns",
  },
  Routing: {
    bottomLayer: "Lowest layer",
    topLayer: "Highest layer",
    routingRounds: "Most rounds of rip-up",
  },
};

const ORIGINS: Readonly<Record<Origin, string>> = {
  default: "",
  technology: "technology",
  user: "yours",
  project: "project",
};

interface RowProps {
  readonly name: Name;
  readonly label: string;
  readonly scope: Scope;
  readonly technology: TechnologySummary;
  readonly layers: readonly (readonly [Origin, SettingsLayer])[];
}

function SettingRow({ name, label, scope, technology, layers }: RowProps): ReactNode {
  const { value, origin } = settingUnder(name, layers);
  const change = (next: Value | undefined): string | undefined => {
    try {
      changeSetting(scope, technology, name, next);
      return undefined;
    } catch (error) {
      const wanted = error instanceof DesignError && error.diagnostics[0]?.args?.wanted;
      return wanted ? `Give ${wanted}` : errorMessage(error);
    }
  };
  const options = technology.routingLayers.map((layer) => ({ value: layer, label: layer }));
  return (
    <div className="layout-setting">
      <span title={name}>{label}</span>
      <small className={origin === scope ? "own" : undefined}>{ORIGINS[origin]}</small>
      <div>
        {typeof value === "boolean" ? (
          <Checkbox label={label} hideLabel checked={value} onChange={change} />
        ) : typeof value === "string" ? (
          <Select
            label={label}
            value={value || undefined}
            placeholder="Automatic"
            options={options}
            onChange={change}
          />
        ) : (
          <CommitInput
            aria-label={label}
            value={`${value}`}
            onCommit={(text) => change(text.trim() ? Number(text) : undefined)}
          />
        )}
      </div>
      {origin === scope && (
        <IconButton icon={Undo2} label={`Reset: ${label}`} onClick={() => change(undefined)} />
      )}
    </div>
  );
}

export function SettingsDialog({ onClose }: { onClose(): void }): ReactNode {
  const [scope, setScope] = useState<Scope>("project");
  const { technology } = useChosenTechnology();
  const { settings = {} } = choices.use();
  const layers: [Origin, SettingsLayer][] = [
    ["technology", technology.settings],
    ["user", userSettings(technology, useUserSettings())],
  ];
  if (scope === "project") layers.push(["project", settings]);
  const scopes = [
    { value: "project", label: "This project" },
    { value: "user", label: `All my projects in ${technologyTitle(technology)}` },
  ] as const;
  return (
    <Dialog
      wide
      title="Layout settings"
      description="Yours override the technology’s, and the project’s override both. Each changes only what it names."
      onClose={onClose}
      actions={<Button onClick={onClose}>Done</Button>}
    >
      <div>
        <Segmented label="Whose settings" value={scope} options={scopes} onChange={setScope} />
      </div>
      <div className="layout-settings" key={scope}>
        {Object.entries(GROUPS).map(([title, labels]) => (
          <fieldset key={title}>
            <legend>{title}</legend>
            {(Object.entries(labels) as [Name, string][]).map(([name, label]) => (
              <SettingRow key={name} {...{ name, label, scope, technology, layers }} />
            ))}
          </fieldset>
        ))}
      </div>
    </Dialog>
  );
}
