import { ANALYSER_WORDS, hasBit, type ChipState, type RegisterName } from "@lateen/caravel-model";
import type { ReactNode } from "react";
import { Checkbox, PanelBody } from "../../ui";
import { perform, write } from "./actions";
import { HexInput, hexOf } from "./HexInput";
import { levelClass } from "./pads/PadRow";
import type { ChipView } from "./use-chip";

interface Props {
  readonly chip: ChipView;
}

const SWITCHES = [
  ["power", "Management; off resets everything"],
  ["vccd1", "User digital 1; off cuts the project off"],
  ["vccd2", "User digital 2"],
  ["vdda1", "User analog 1"],
  ["vdda2", "User analog 2"],
  ["resetb", "Off resets the SoC, but not the pads"],
] as const;

function Supplies({ chip }: Props): ReactNode {
  return (
    <table aria-label="Supplies and reset">
      <caption>Supplies and reset</caption>
      <tbody>
        {SWITCHES.map(([input, about]) => (
          <tr key={input}>
            <td className="mono">
              <Checkbox
                label={input}
                checked={chip.state.signal(input) === 1n}
                disabled={!chip.drivable}
                onChange={(on) => void perform({ kind: "switch", input, on })}
              />
            </td>
            <td className="muted">{about}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Lamp({ on }: { on: boolean }): ReactNode {
  return <span className={levelClass({ level: on ? 1 : 0, weak: false })}>{Number(on)}</span>;
}

function RegisterBit({
  chip,
  name,
  bit,
  label,
}: Props & { name: RegisterName; bit: number; label: string }): ReactNode {
  const word = chip.state.written(name);
  return (
    <Checkbox
      hideLabel
      label={label}
      checked={hasBit(BigInt(word), bit)}
      disabled={!chip.editable}
      onChange={() => void write([[name, word ^ (1 << bit)]])}
    />
  );
}

/** In the order of the `irq` port: a source, whether it is raised, and its enable's register and bit. */
function interruptsOf({
  signal,
  register,
  pads,
}: ChipState): [string, boolean, RegisterName?, number?][] {
  return [
    ...[0, 1, 2].map((bit): [string, boolean, RegisterName, number] => [
      `user_irq[${bit}]`,
      hasBit(signal("userIrq"), bit),
      "reg_user_irq_enable",
      bit,
    ]),
    ["reg_hkspi_irq", register("reg_hkspi_irq") === 1],
    ["pad 7", pads[7]?.level === 1, "reg_irq_source", 0],
    ["pad 12", pads[12]?.level === 1, "reg_irq_source", 1],
  ];
}

function Interrupts({ chip }: Props): ReactNode {
  return (
    <table aria-label="Interrupts">
      <thead>
        <tr>
          <th className="title">Interrupts</th>
          <th>Raised</th>
          <th>Enabled</th>
          <th>At the CPU</th>
        </tr>
      </thead>
      <tbody>
        {interruptsOf(chip.state).map(([source, raised, name, bit = 0], index) => (
          <tr key={source}>
            <th scope="row" className="mono">
              {source}
            </th>
            <td>
              <Lamp on={raised} />
            </td>
            <td className="muted">
              {name ? (
                <RegisterBit chip={chip} name={name} bit={bit} label={`Enable ${source}`} />
              ) : (
                "always"
              )}
            </td>
            <td>
              <Lamp on={hasBit(chip.state.signal("irq"), index)} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Each line is a group of registers, or else one of the project's ports. */
const ANALYSER_LINES = [
  { title: "Firmware sends", group: "data" },
  { title: "Output enable", group: "oenb", note: "1 drives" },
  { title: "The design gets", port: "analyserToProject", note: "la_data_in" },
  { title: "The design sends", port: "analyserFromProject", note: "la_data_out" },
  { title: "Input enable", group: "iena", note: "0 enables" },
  { title: "Firmware gets", group: "data_in" },
] as const;

function Analyser({ chip }: Props): ReactNode {
  const words = ANALYSER_WORDS.toReversed();
  const cell = (line: (typeof ANALYSER_LINES)[number], word: (typeof words)[number]): ReactNode => {
    const bits = "port" in line ? chip.state.signal(line.port) : chip.state.analyser(line.group);
    const value = Number(BigInt.asUintN(32, bits >> BigInt(32 * word)));
    if ("port" in line || line.group === "data_in")
      return <span className="mono reading">{hexOf(value, 32)}</span>;
    const name = `reg_la${word}_${line.group}` as const;
    return (
      <HexInput
        label={name}
        width={32}
        value={value}
        disabled={!chip.drivable}
        onCommit={(next) => void write([[name, next]])}
      />
    );
  };
  return (
    <table className="analyser" aria-label="Logic analyser">
      <thead>
        <tr>
          <th className="title">Logic analyser</th>
          {words.map((word) => (
            <th key={word}>
              {32 * word + 31}:{32 * word}
            </th>
          ))}
          <td />
        </tr>
      </thead>
      <tbody>
        {ANALYSER_LINES.map((line) => (
          <tr key={line.title}>
            <th scope="row">{line.title}</th>
            {words.map((word) => (
              <td key={word}>{cell(line, word)}</td>
            ))}
            <td className="muted">
              {"group" in line && `reg_laN_${line.group}${"note" in line ? ": " : ""}`}
              {"note" in line && line.note}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SignalsPage({ chip }: Props): ReactNode {
  return (
    <PanelBody padded className="caravel-signals">
      <Supplies chip={chip} />
      <Interrupts chip={chip} />
      <Analyser chip={chip} />
    </PanelBody>
  );
}
