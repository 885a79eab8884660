import {
  CONFIG_WIDTH,
  FIRST_USER_DEFINED_PAD,
  activeAtPowerOn,
  awaitsTransfer,
  hexDigits,
  modeFacts,
  modeTitle,
  type PadState,
} from "@lateen/caravel-model";
import { modeWords } from "@lateen/caravel-session";
import { ChevronDown, EqualNot, FileDown, FileUp, Play } from "lucide-react";
import type { ReactNode } from "react";
import {
  Button,
  Checkbox,
  classes,
  Menu,
  PanelBody,
  Spacer,
  Toolbar,
  Tooltip,
  type MenuItem,
} from "../../../ui";
import { runStartUp, setPowerOnMode, stage } from "../actions";
import { HexInput } from "../HexInput";
import { pickPad, selectPads, togglePad, usePanel } from "../panel-state";
import { caravelSetup } from "../setup";
import type { ChipView } from "../use-chip";
import {
  chooseUserDefines,
  downloadUserDefines,
  importUserDefines,
  userDefinesInProject,
} from "../user-defines";
import { ModeSelect, shared } from "./ModeSelect";

function definesMenu(): MenuItem[] {
  return [
    { label: "Import from disk…", icon: FileUp, onSelect: () => void chooseUserDefines() },
    ...userDefinesInProject().map((path) => ({
      label: `Import ${path}`,
      icon: FileUp,
      onSelect: () => importUserDefines(path),
    })),
    { label: "Export", icon: FileDown, onSelect: downloadUserDefines },
  ];
}

function Mode({ word, quiet }: { word: number; quiet?: boolean }): ReactNode {
  return (
    <td
      className={classes("truncate", modeFacts(word).owner, quiet && "muted")}
      title={modeTitle(word)}
    >
      <span className="mono">{hexDigits(word, 4)}</span>{" "}
      {modeTitle(word).replace("Management", "Mgmt")}
    </td>
  );
}

function ModesToolbar({
  chip,
  chosen,
}: {
  chip: ChipView;
  chosen: readonly PadState[];
}): ReactNode {
  const pads = chosen.map(({ pad }) => pad);
  const cannotStage = pads.length === 0 || !chip.drivable;
  return (
    <Toolbar label="Modes">
      <ModeSelect
        label="Stage a mode"
        placeholder="Stage a mode"
        word={undefined}
        disabled={cannotStage}
        onChange={(word) => stage(pads, word)}
      />
      <label className="caravel-inline">
        or a word
        <HexInput
          width={CONFIG_WIDTH}
          value={shared(chosen.map(({ staged }) => staged))}
          disabled={cannotStage}
          onCommit={(word) => stage(pads, word)}
        />
      </label>
      <Spacer />
      {chip.fromSetup && (
        <>
          <ModeSelect
            label="Set a power-on mode"
            placeholder="Set a power-on mode"
            word={undefined}
            disabled={pads.every((pad) => pad < FIRST_USER_DEFINED_PAD)}
            onChange={(word) => setPowerOnMode(pads, word)}
          />
          <Menu items={definesMenu}>
            <Button>
              user_defines.v <ChevronDown aria-hidden />
            </Button>
          </Menu>
          <Tooltip content="Do what the hand-off’s firmware does: stage, transfer and enable">
            <Button icon={Play} onClick={runStartUp}>
              Run start-up
            </Button>
          </Tooltip>
        </>
      )}
    </Toolbar>
  );
}

/** Each pad's mode at power-on, in firmware, staged and active, side by side. */
export function ModesPage({ chip }: { chip: ChipView }): ReactNode {
  const { userDefines, modes } = caravelSetup.use();
  const selected = usePanel((panel) => panel.selected);
  const [powerOn, planned] = [modeWords(userDefines), modeWords(modes)];
  const pads = chip.state.pads.filter(({ digital }) => digital);
  const chosen = pads.filter(({ pad }) => selected.includes(pad));
  return (
    <>
      <ModesToolbar chip={chip} chosen={chosen} />
      <PanelBody>
        <table className="ui-table modes" aria-label="Modes of the pads">
          <thead>
            <tr>
              <th className="narrow">
                <Checkbox
                  hideLabel
                  label="All pads"
                  checked={chosen.length === pads.length}
                  onChange={(all) => selectPads(all ? pads.map(({ pad }) => pad) : [])}
                />
              </th>
              <th className="narrow">Pad</th>
              {chip.fromSetup && <th>At power-on</th>}
              {chip.fromSetup && <th>Start-up firmware gives</th>}
              <th>Staged</th>
              <th className="narrow">
                <span className="visually-hidden">Difference</span>
              </th>
              <th>Active</th>
            </tr>
          </thead>
          <tbody>
            {pads.map((state) => {
              const { pad, staged, active } = state;
              const differs = awaitsTransfer(state);
              return (
                <tr
                  key={pad}
                  className={classes(differs && "differs", selected.includes(pad) && "chosen")}
                  onClick={(event) => pickPad(pad, event)}
                >
                  <td className="narrow" onClick={(event) => event.stopPropagation()}>
                    <Checkbox
                      hideLabel
                      label={`Pad ${pad}`}
                      checked={selected.includes(pad)}
                      onChange={() => togglePad(pad)}
                    />
                  </td>
                  <td className="narrow mono">{pad}</td>
                  {chip.fromSetup && (
                    <Mode
                      word={activeAtPowerOn(pad, powerOn)}
                      quiet={pad < FIRST_USER_DEFINED_PAD}
                    />
                  )}
                  {chip.fromSetup &&
                    (planned[pad] === undefined ? (
                      <td className="muted">the same</td>
                    ) : (
                      <Mode word={planned[pad]} />
                    ))}
                  <Mode word={staged} />
                  <td className="narrow">
                    {differs && <EqualNot role="img" aria-label="differs from" />}
                  </td>
                  <Mode word={active} />
                </tr>
              );
            })}
          </tbody>
        </table>
      </PanelBody>
    </>
  );
}
