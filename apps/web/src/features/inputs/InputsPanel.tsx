import { at, netName, topPorts } from "@lateen/netlist";
import type { FieldType, NetId, Netlist, WordType } from "@lateen/netlist";
import { parseBits } from "@lateen/session";
import { formatLiteral } from "@lateen/waveform";
import { ToggleLeft } from "lucide-react";
import { Switch } from "radix-ui";
import { useMemo, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { useNetValues, useRun } from "../../stores/run";
import { select, useSelection } from "../../stores/selection";
import {
  classes,
  CommitInput,
  EmptyState,
  errorMessage,
  PanelBody,
  Select,
  toastError,
} from "../../ui";
import { setInput } from "../run/actions";
import { Clocks } from "./Clocks";
import { fieldBits, shownFields, withField } from "./fields";
import "./inputs.css";

interface ControlProps {
  readonly name: string;
  readonly net: WordType;
  readonly bits: bigint;
  readonly set: (bits: bigint) => void;
}

function Control({ name, net, bits, set }: ControlProps): ReactNode {
  if (net.type?.kind === "enum") {
    const { members } = net.type;
    const options = members.map((member, index) => ({ value: String(index), label: member.name }));
    const chosen = members.findIndex(({ value }) => value === bits);
    return (
      <Select
        label={name}
        value={chosen < 0 ? undefined : String(chosen)}
        placeholder={String(bits)}
        options={options}
        onChange={(index) => set(at(members, Number(index)).value)}
      />
    );
  }
  if (net.width === 1) {
    return (
      <span className="port-level">
        <span className="mono">{String(bits)}</span>
        <Switch.Root
          aria-label={name}
          checked={bits === 1n}
          onCheckedChange={(on) => set(BigInt(on))}
        >
          <Switch.Thumb />
        </Switch.Root>
      </span>
    );
  }
  const commit = (text: string): string | void => {
    try {
      set(parseBits(text, net));
    } catch (error) {
      return errorMessage(error);
    }
  };
  const format = net.type?.kind === "float" ? "float" : net.signed ? "signed" : "hex";
  const text = formatLiteral(bits, net, { format });
  return <CommitInput mono aria-label={name} value={text} onCommit={commit} />;
}

function Reading({ net, bits }: { net: WordType; bits: bigint | undefined }): ReactNode {
  const text = formatLiteral(bits, net);
  return (
    <span className="port-level" title={text}>
      <span className="mono truncate">{text}</span>
      {net.width === 1 && <span className={classes("lamp", bits === 1n && "lit")} />}
    </span>
  );
}

interface PortProps {
  readonly netlist: Netlist;
  readonly id: NetId;
  readonly shown: bigint | undefined;
  /** What the user has set it to, if it is theirs to set. */
  readonly input?: bigint | undefined;
}

function PortRows({ netlist, id, shown, input }: PortProps): ReactNode {
  const selected = useSelection((state) => state.net === id);
  const port = netName(netlist, id);
  const net = at(netlist.nets, id);
  const row = (name: string, label: ReactNode, value?: ReactNode): ReactNode => (
    <li
      key={name}
      className={classes("ui-row port", name !== port && "part")}
      aria-current={selected}
    >
      <button
        type="button"
        className="truncate"
        title={name}
        onClick={() => select({ net: id }, "inputs")}
      >
        {label}
      </button>
      {value}
    </li>
  );
  const valueOf = (field: FieldType): ReactNode => {
    if (input === undefined) {
      return <Reading net={field} bits={shown === undefined ? shown : fieldBits(shown, field)} />;
    }
    const set = (bits: bigint): void =>
      void setInput(port, withField(input, field, bits)).catch((error) =>
        toastError(`Could not set ${field.name}`, error),
      );
    return <Control name={field.name} net={field} bits={fieldBits(input, field)} set={set} />;
  };
  const title = (
    <>
      {port}
      {net.width > 1 && <span className="muted">[{net.width - 1}:0]</span>}
    </>
  );
  const fields = shownFields(port, net);
  if (fields[0]?.name === port) return row(port, title, valueOf(fields[0]));
  const ownName = ({ name }: FieldType): string => name.slice(port.length).replace(/^\./, "");
  return [
    row(port, title),
    ...fields.map((field) => row(field.name, ownName(field), valueOf(field))),
  ];
}

function Ports({ netlist }: { netlist: Netlist }): ReactNode {
  const inputs = useRun((state) => state.inputs);
  const drivable = useRun((state) => state.drivable);
  const nets = useMemo(() => topPorts(netlist).map(({ net }) => net), [netlist]);
  const values = useNetValues(nets);
  const cursor = useSelection((state) => state.cursor !== undefined);
  const ports = (wanted: boolean): NetId[] =>
    topPorts(netlist).flatMap(({ net, direction }) =>
      (direction === "output") === wanted ? net : [],
    );
  const driven = ports(false).filter((id) => !drivable || inputs.has(netName(netlist, id)));
  const outputs = ports(true);
  return (
    <PanelBody>
      {!drivable && <h2 className="ui-heading">Driven by the bench</h2>}
      {driven.length === 0 && <p className="ui-heading">This design has no inputs to set.</p>}
      <ul className="ports" aria-label="Input ports">
        {driven.map((id) => {
          const name = netName(netlist, id);
          return (
            <PortRows
              key={name}
              netlist={netlist}
              id={id}
              shown={values.get(id)}
              input={inputs.get(name)}
            />
          );
        })}
      </ul>
      {outputs.length > 0 && <h2 className="ui-heading">Outputs{cursor && " at the cursor"}</h2>}
      <ul className="ports" aria-label="Output ports">
        {outputs.map((id) => (
          <PortRows key={netName(netlist, id)} netlist={netlist} id={id} shown={values.get(id)} />
        ))}
      </ul>
      <Clocks />
    </PanelBody>
  );
}

export default function InputsPanel(): ReactNode {
  const netlist = useDesign((state) => state.netlist);
  const simulated = useRun((state) => state.trace !== undefined);
  if (netlist && simulated) return <Ports netlist={netlist} />;
  return (
    <EmptyState icon={ToggleLeft} title="Nothing is simulated">
      Once the design builds, set its inputs here and watch its outputs.
    </EmptyState>
  );
}
