import { fieldBits, type Register, type RegisterField } from "@lateen/caravel-model";
import { renderBitFields } from "@lateen/waveform";
import { useEffect, useState, type ReactNode } from "react";
import { Button, Checkbox, Spacer, ToneIcon } from "../../../ui";
import { perform, write } from "../actions";
import { HexInput, hexOf } from "../HexInput";
import { caravelSetup } from "../setup";
import type { ChipView } from "../use-chip";

function Diagram({ register }: { register: Register }): ReactNode {
  const [svg, setSvg] = useState("");
  useEffect(() => {
    const spare = -register.width & 7;
    const fields = register.fields.map(({ name, width }) => ({ name, bits: width }));
    void renderBitFields(spare ? [...fields, { bits: spare }] : fields, {
      width: 360,
      fontSize: 11,
    }).then(setSvg);
  }, [register]);
  return <div className="caravel-diagram" aria-hidden dangerouslySetInnerHTML={{ __html: svg }} />;
}

interface DetailProps {
  readonly chip: ChipView;
  readonly register: Register;
}

function FieldValue({ chip, register, field }: DetailProps & { field: RegisterField }): ReactNode {
  const { name, offset, width } = field;
  const part = (word: number): number => Math.floor(word / 2 ** offset) % 2 ** width;
  const word = chip.state.written(register.name);
  const value = part(word);
  if (!register.writable) return <span className="mono">{hexOf(value, width)}</span>;
  const change = (next: number): void =>
    void write([[register.name, word + (next - value) * 2 ** offset]]);
  const disabled = !chip.editable;
  return width === 1 ? (
    <Checkbox
      hideLabel
      label={name}
      checked={value === 1}
      disabled={disabled}
      onChange={(on) => change(Number(on))}
    />
  ) : (
    <HexInput label={name} width={width} value={value} disabled={disabled} onCommit={change} />
  );
}

export function RegisterDetail({ chip, register }: DetailProps): ReactNode {
  const { name, about, trap, width, writable, reset, owner, fields } = register;
  const { bus } = caravelSetup.use();
  const [value, written] = [chip.state.register(name), chip.state.written(name)];
  const facts = [
    about,
    !writable && "read only",
    reset !== undefined && `resets to ${hexOf(reset, width)}`,
    owner === "soc" && "in the SoC, so over Wishbone only",
  ];
  return (
    <div className="caravel-register" role="group" aria-label={name} tabIndex={0}>
      <div className="caravel-register-head">
        <h2 className="mono truncate">{name}</h2>
        <Spacer />
        {writable ? (
          <HexInput
            label="Value"
            width={width}
            value={written}
            disabled={!chip.drivable}
            onCommit={(next) => void write([[name, next]])}
          />
        ) : (
          <span className="mono">{hexOf(value, width)}</span>
        )}
        <Button
          disabled={!chip.drivable}
          title="Make a real read, which the Bus page logs"
          onClick={() => void perform({ kind: "read", bus, register: name })}
        >
          Read
        </Button>
      </div>
      <p className="muted">
        {facts.filter(Boolean).join("; ")}.
        {written !== value &&
          ` Last written ${hexOf(written, width)}, it now reads ${hexOf(value, width)}.`}
      </p>
      {trap && (
        <p className="caravel-trap">
          <ToneIcon tone="warning" label="Beware" />
          {trap}
        </p>
      )}
      <Diagram register={register} />
      <table aria-label="Fields">
        <tbody>
          {fields.toReversed().map((field) => (
            <tr key={field.name}>
              <td className="mono muted">{fieldBits(field)}</td>
              <th scope="row" className="mono">
                {field.name}
              </th>
              <td>
                <FieldValue chip={chip} register={register} field={field} />
              </td>
              <td className="muted">{field.about}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
