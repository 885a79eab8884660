import { decode } from "@lateen/hdl-core";
import {
  at,
  cellInputs,
  driverOf,
  netPath,
  scopePath,
  type CheckCell,
  type Diagnostic,
  type NetId,
  type Netlist,
  type PrintCell,
} from "@lateen/netlist";
import * as layout from "../../assembly/layout";
import type { Machine } from "../kernel/machine";
import { readBits } from "../kernel/place";
import type { Program } from "../kernel/program";
import type { CoverCount } from "../types";
import { describeValue, formatMessage } from "./format";

const MOST_VALUES_SHOWN = 6;

/** A print that is due or a check that has failed, with its text filled in. */
export interface DesignEvent<Cell = CheckCell | PrintCell> {
  readonly cell: Cell;
  readonly time: bigint;
  readonly text: string;
}

export type Failure = DesignEvent<CheckCell>;

function eventCell({ netlist, design }: Program, event: number): CheckCell | PrintCell {
  return at(netlist.cells, at(design.events, event).cell) as CheckCell | PrintCell;
}

/** Tells the kernel to pass on prints and failures, and to stop at the latter. */
export function listenForEvents(machine: Machine): void {
  const { design } = machine.program;
  const actions = machine.allocate(design.events.length);
  for (const event of design.events.keys()) {
    const cell = eventCell(machine.program, event);
    if (cell.kind === "print") machine.bytes[actions + event] = layout.TELL_HOST;
    else if (cell.flavor !== "cover") machine.bytes[actions + event] = layout.TELL_HOST_AND_HALT;
  }
  machine.kernel.setEventActions(actions, design.haltAddress);
}

/** Must be called while the kernel reports the event, since its fields last no longer. */
export function captureEvent({ program, view }: Machine, event: number, time: bigint): DesignEvent {
  const cell = eventCell(program, event);
  const { fields } = at(program.design.events, event);
  const values = fields.map(({ address, width }) => readBits(view, { address, offset: 0, width }));
  const parts = cell.kind === "print" ? cell.format : cell.message;
  return { cell, time, text: formatMessage(program.netlist, parts, values, time) };
}

export function coverCounts({ program, view }: Machine): CoverCount[] {
  return [...program.design.events.keys()].flatMap((event) => {
    const cell = eventCell(program, event);
    if (cell.kind !== "check" || cell.flavor !== "cover") return [];
    const counter = layout.COUNTERS + event * layout.COUNTER_BYTES;
    const count = Number(view.getBigUint64(counter, true));
    const words = cell.message.map((part) => (typeof part === "string" ? part : "…")).join("");
    return {
      name: cell.name ?? (words || `cover${cell.src ? ` at line ${cell.src.line}` : ""}`),
      scope: scopePath(program.netlist, cell.scope).join("."),
      src: cell.src,
      count,
      firstTime: count > 0 ? view.getBigUint64(counter + 8, true) : undefined,
    };
  });
}

/** The nearest named signals that a check's condition is computed from. */
export function signalsBehind(netlist: Netlist, check: CheckCell): NetId[] {
  const named: NetId[] = [];
  const seen = new Set([check.condition]);
  for (const net of seen) {
    if (named.length === MOST_VALUES_SHOWN) break;
    const driver = driverOf(netlist, net);
    const logic = driver && !("init" in driver) ? driver : undefined;
    // That the condition itself is 0 goes without saying, if there is more to tell.
    const obvious = net === check.condition && logic !== undefined;
    if (at(netlist.nets, net).name !== undefined && !obvious) named.push(net);
    else if (logic) for (const input of cellInputs(logic)) seen.add(input);
  }
  return named;
}

/** `moment` says when, and `values` gives the bits of some nets at that time. */
export function describeFailure(
  netlist: Netlist,
  { cell: check, text }: Failure,
  moment: string,
  values: ReadonlyMap<NetId, bigint>,
): Diagnostic {
  const kind = check.flavor === "assume" ? "assumption" : "assertion";
  const name = check.name === undefined ? "" : ` "${check.name}"`;
  const scope = scopePath(netlist, check.scope).join(".");
  const shown = [...values].map(
    ([net, bits]) =>
      `${netPath(netlist, net)} = ${describeValue(decode(at(netlist.nets, net), bits))}`,
  );
  const lead = check.trigger ? "before the edge," : "with";
  return {
    severity: "error",
    code: `${kind}-failed`,
    message: `${kind}${name} failed${scope && ` in ${scope}`} ${moment}${text && `: ${text.trimEnd()}`}`,
    src: check.src,
    related: shown.length > 0 ? [{ message: `${lead} ${shown.join(", ")}` }] : [],
  };
}

/** `nets` keep changing each other. */
export function describeOscillation(
  netlist: Netlist,
  nets: readonly NetId[],
  moment: string,
): Diagnostic {
  const named = nets.filter((net) => at(netlist.nets, net).name !== undefined);
  const shown = (named.length > 0 ? named : nets).slice(0, MOST_VALUES_SHOWN);
  const related = shown.map((net) => ({
    message: `${netPath(netlist, net)} is part of the loop`,
    src: at(netlist.nets, net).src,
  }));
  return {
    severity: "error",
    code: "oscillation",
    message: `the design oscillates ${moment} and never settles`,
    src: related.find(({ src }) => src)?.src,
    related,
    fix: "break the loop with a register",
  };
}
