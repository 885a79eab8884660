import {
  ACCESS_NAMES,
  bitFieldDiagrams,
  type PlacedRegisterMap,
  type RegisterLayout,
} from "@lateen/hdl-lib";
import type { NetId } from "@lateen/netlist";
import { renderBitFields } from "@lateen/waveform";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { useNetValues } from "../../stores/run";

function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}

export function RegisterCard({
  placed,
  register,
}: {
  placed: PlacedRegisterMap;
  register: RegisterLayout;
}): ReactNode {
  const { name, address, description, fields } = register;
  const [svg, setSvg] = useState("");
  useEffect(() => {
    // The table gives each field's access, which under single bits would run together.
    const drawn = (bitFieldDiagrams(placed.map)[name]?.reg ?? []).map((field) => ({
      ...field,
      attr: undefined,
    }));
    void renderBitFields(drawn, { width: 640 }).then(setSvg);
  }, [placed, name]);
  const nets = useMemo(
    () => fields.flatMap((field): NetId | [] => placed.fieldNet(name, field.name) ?? []),
    [placed, name, fields],
  );
  const values = useNetValues(nets);
  return (
    <section className="register-card" aria-label={name}>
      <h3>
        <span className="mono">{name}</span> <span className="mono muted">{hex(address)}</span>
      </h3>
      {description && <p className="muted">{description}</p>}
      <div className="register-diagram" aria-hidden dangerouslySetInnerHTML={{ __html: svg }} />
      <table>
        <thead>
          <tr>
            {["Bits", "Field", "Access", "Reset", "Now", "Description"].map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {fields.map(({ name: field, offset, width, access, init, description: about }) => {
            const value = values.get(placed.fieldNet(name, field) ?? -1);
            return (
              <tr key={field}>
                <td className="mono">{width > 1 ? `${offset + width - 1}:${offset}` : offset}</td>
                <td className="mono">{field}</td>
                <td>{ACCESS_NAMES[access]}</td>
                <td className="mono">{access === "ro" ? "" : hex(init)}</td>
                <td className="mono">{value === undefined ? "" : hex(value)}</td>
                <td>{about}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
