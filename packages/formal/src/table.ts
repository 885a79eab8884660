import { decode } from "@lateen/hdl-core";
import { at, netPath, topPorts, type NetId, type Netlist, type WordType } from "@lateen/netlist";
import { STEP_TIME, replayWitness, type Witness } from "@lateen/sim-wasm";

export interface ValueColumn extends WordType {
  readonly name: string;
}

/** Some signals' bits, a row at a time. */
export interface ValueTable {
  readonly columns: readonly ValueColumn[];
  readonly rows: readonly (readonly bigint[])[];
}

export function columnOf(netlist: Netlist, net: NetId): ValueColumn {
  const { width, signed, type } = at(netlist.nets, net);
  return { name: netPath(netlist, net), width, signed, type };
}

/** A witness with a row for each step. By default it shows the inputs that are not running clocks. */
export function tabulate(design: Netlist, witness: Witness, shown?: readonly NetId[]): ValueTable {
  const inputs = topPorts(design).flatMap(({ direction, net }) =>
    direction === "output" || witness.running.includes(netPath(design, net)) ? [] : net,
  );
  const nets = shown ?? inputs;
  const columns = nets.map((net) => columnOf(design, net));
  const { history } = replayWitness(design, witness).simulator;
  const rows = witness.steps.map(({ pulses }, step) =>
    history
      .valuesAt(nets, BigInt(step) * STEP_TIME)
      .map((bits, index) => (pulses?.includes(at(columns, index).name) ? 1n : bits)),
  );
  return { columns, rows };
}

/** A member's name, a small or signed number in decimal, or else the bits in hex. */
export function formatValue(bits: bigint, column: WordType): string {
  const plain = column.type && column.type.kind !== "enum" ? bits : decode(column, bits);
  return typeof plain === "string" || column.signed || column.width <= 8
    ? String(plain)
    : `0x${bits.toString(16)}`;
}
