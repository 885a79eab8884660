// Finishing a body: its signals get their drivers, and what nothing needs is dropped.
import {
  at,
  cellInputs,
  enablePort,
  type Cell,
  type Net,
  type NetId,
  type Port,
} from "@lateen/netlist";
import { subroutineAround } from "../evaluate/interpreter";
import { fault } from "../fault";
import { hardwarePath } from "../tree";
import type { Route } from "../tree";
import { allX, extractBits, knownOnes } from "../values";
import { builtInDrive, conflictIn, resolve, stretchesOf, type Level } from "./drivers";
import { firstRows } from "./initial";
import type { ModuleLowering } from "./module";
import { STRENGTHS, netTypeOf, type Drive, type Signal, type Signals } from "./signals";
import { globalClock } from "./system-functions";
import { allOnes, constantIn, constantWord, join, zeros, type Word } from "./word";

/** What each instance of a body copies. */
export interface Template {
  readonly module: ModuleLowering;
  readonly nets: readonly Net[];
  readonly cells: readonly Cell[];
  /** For each of the module's nets, its position in `nets`; -1 if it is dropped or another instance's. */
  readonly positions: Int32Array;
  /** The stand-ins that are read. */
  readonly imports: readonly Signal[];
  /** The signals whose drivers are put together for each instance. */
  readonly open: readonly Signal[];
}

export function routeName({ from, instances }: Route, name: string): string {
  return [
    ...(typeof from === "string" ? [] : [from.name]),
    ...instances.map((one) => hardwarePath(one.scope, one.name)),
    name,
  ].join(".");
}

/** Tells each signal what other instances do with it. */
export function markForeignUses({ signals, joins }: ModuleLowering): void {
  for (const { foreign, drives, net, assigned } of signals) {
    if (!foreign) continue;
    foreign.signal.open ||= drives.length > 0 || assigned;
    if (net !== undefined) foreign.signal.exported = foreign.signal.read = true;
  }
  for (const { signal } of joins.flatMap(({ ends }) => ends))
    (signal.foreign?.signal ?? signal).open = true;
}

/** What bits that nothing drives carry. */
export function restingValue(
  module: ModuleLowering,
  circuit: ModuleLowering["circuit"],
  signal: Signal,
  offset: number,
  width: number,
): Word {
  const { variable, type } = signal;
  const { attributes = {}, place } = variable;
  circuit.place = place;
  if (attributes.allconst || attributes.allseq)
    throw fault("not-hardware", { what: "a value that stands for all values at once" }, place);
  if (attributes.anyconst || attributes.anyseq)
    return circuit.make(width, type.signed, {
      kind: attributes.anyseq ? "anyValue" : "anyConstant",
    });
  if (attributes.gclk && circuit === module.circuit)
    return circuit.wordOf(globalClock(module).clock);
  const value = extractBits(
    module.initialOf(signal) ?? allX(type.width),
    type.width,
    offset,
    width,
  );
  if (typeof value === "bigint" || knownOnes(value) !== 0n || signal.assigned)
    return constantWord(value, width);
  const isShared = ["inout", "ref"].includes(module.directionOf(variable) ?? "");
  if (
    signal.read &&
    !isShared &&
    !subroutineAround(variable.scope) &&
    !module.lowering.initial.has(variable)
  ) {
    module.lowering.faults.add(
      fault("undriven", { name: signal.name, extent: width < type.width ? "part" : "all" }, place),
    );
  }
  return circuit.settings.forProof
    ? circuit.unknown(width)
    : circuit.make(width, type.signed, { kind: "const", value: 0n, undriven: true });
}

class Finisher {
  /** Intermediates that are a named net. */
  private readonly claims = new Map<NetId, NetId>();
  private readonly kept: NetId[] = [];
  private readonly imports: Signal[] = [];
  private readonly open: Signal[] = [];

  constructor(private readonly module: ModuleLowering) {}

  finish(): Template {
    const { module } = this;
    const { faults, floating, initial, forProof } = module.lowering;
    // A shadow is driven from the drivers of its original, so it comes after.
    for (const signal of module.signals.filter(({ variable }) => !floating.originalOf(variable)))
      faults.attempt(() => this.settle(signal));
    for (const signal of module.signals.filter(({ variable }) => floating.originalOf(variable)))
      faults.attempt(() => this.settle(signal));
    for (const memory of module.ownMemories()) {
      const value = initial.get(memory.variable)?.value;
      const { init, initMask } = value ? firstRows(memory, value) : { init: [], initMask: [] };
      module.memories[memory.id] = {
        ...at(module.memories, memory.id),
        init,
        ...(forProof && { initMask }),
      };
    }
    if (module.isTop) this.addEnables();
    return { module, imports: this.imports, open: this.open, ...this.sweep() };
  }

  private settle(signal: Signal): void {
    const { module } = this;
    const { variable, drives, type } = signal;
    if (signal.foreign) return this.settleForeign(signal, signal.foreign.route);
    const builtIn = builtInDrive(variable.net, type.width, variable.place);
    if (builtIn) drives.push(builtIn);
    const isInput = module.directionOf(variable) === "input";
    if (isInput && !signal.open && drives[0] && drives[0] !== builtIn)
      throw fault("input-driven", { name: signal.name }, drives[0].place);
    if (signal.open || signal.exported) this.kept.push(module.circuit.net(module.wordOf(signal)));
    if (signal.open) this.leaveOpen(signal);
    else if (!isInput && (signal.net !== undefined || !subroutineAround(variable.scope)))
      this.close(signal);
  }

  private levelOf(signal: Signal): Level[] {
    const { module } = this;
    const { circuit } = module;
    const { variable, type } = signal;
    return stretchesOf(signal.drives, type.width).map(({ offset, width, drives: all }) => {
      if (all.length === 0)
        return {
          value: restingValue(module, circuit, signal, offset, width),
          driven: zeros(width),
          stronglyDriven: zeros(width),
        };
      // Blocks may share a variable that each assigns before it reads it, as with `integer i`.
      const isShared =
        all.length > 1 &&
        all.every(({ scratch }) => scratch) &&
        (!signal.read || subroutineAround(variable.scope) !== undefined);
      const conflict = conflictIn(all, variable.net, signal.name);
      if (conflict && (!isShared || signal.read))
        module.lowering.faults.add(isShared ? conflict.asWarning() : conflict);
      circuit.place = (all[0] as Drive).place;
      return resolve(circuit, isShared || conflict ? all.slice(0, 1) : all, variable.net, width);
    });
  }

  private close(signal: Signal): void {
    const { module } = this;
    const { circuit } = module;
    const levels = this.levelOf(signal);
    const net = circuit.net(module.wordOf(signal));
    const word = join(levels.map(({ value }) => value));
    if (subroutineAround(signal.variable.scope) && signal.read)
      circuit.nets[net] = { ...at(circuit.nets, net), name: module.uniqueName(signal.name) };
    circuit.place = word.assignedAt ?? signal.drives[0]?.place ?? signal.variable.place;
    if (!this.claim(net, word)) circuit.connect(net, word);
    const shadow = this.shadowOf(signal);
    const isPin = module.isTop && module.directionOf(signal.variable) === "output";
    if (shadow && !shadow.assigned)
      shadow.drives.push({
        offset: 0,
        data: join(levels.map((one) => (isPin ? one.stronglyDriven : one.driven))),
        strength: STRENGTHS.strong,
        place: circuit.place,
      });
  }

  private shadowOf(signal: Signal): Signal | undefined {
    const { module } = this;
    const { variable } = signal;
    const shadow = module.lowering.floating.shadowOf(variable);
    const signalsOf = (one: typeof variable): readonly Signal[] =>
      (module.storage(one, one.place) as Signals).signals;
    return shadow && !signal.foreign
      ? signalsOf(shadow)[signalsOf(variable).indexOf(signal)]
      : undefined;
  }

  /** Lets the cell that makes a word drive the named net itself. */
  private claim(net: NetId, word: Word): boolean {
    const { circuit } = this.module;
    const cell = circuit.makerOf(word);
    if (
      !cell ||
      !("out" in cell) ||
      this.claims.has(cell.out) ||
      this.module.signalOfNet.has(cell.out)
    )
      return false;
    const isShared =
      ["slice", "concat", "buf"].includes(cell.kind) ||
      (cell.kind === "const" && !cell.undriven) ||
      cell.out === this.module.globalClock;
    const made = at(circuit.nets, cell.out);
    if (isShared || made.attributes || made.signed !== at(circuit.nets, net).signed) return false;
    this.claims.set(cell.out, net);
    return true;
  }

  /** Its drivers become nets, or constants, that the whole design can see. */
  private leaveOpen(signal: Signal): void {
    const { circuit } = this.module;
    const visible = (word: Word): Word => {
      if (typeof constantIn(word) === "bigint") return word;
      this.kept.push(circuit.net(word));
      return circuit.wordOf(this.kept.at(-1) as NetId);
    };
    for (const [index, drive] of signal.drives.entries()) {
      circuit.place = drive.place;
      signal.drives[index] = {
        ...drive,
        data: visible(drive.data),
        enable: drive.enable && visible(drive.enable),
      };
    }
    this.open.push(signal);
    const shadow = this.shadowOf(signal);
    if (shadow && !shadow.assigned)
      shadow.drives.push({
        offset: 0,
        data: allOnes(signal.type.width),
        strength: STRENGTHS.strong,
        place: signal.variable.place,
      });
  }

  /** One that is driven wholly from here, as a member of an interface usually is, gets a net here. */
  private settleForeign(signal: Signal, route: Route): void {
    const { module } = this;
    const { drives, type } = signal;
    const covered = drives.reduce(
      (sum, { data, enable, strength }) =>
        sum + (enable || strength !== STRENGTHS.strong ? NaN : data.width),
      0,
    );
    if (covered === type.width) {
      const net = module.circuit.net(module.wordOf(signal));
      const [{ place }] = drives as [Drive];
      const name = module.uniqueName(routeName(route, signal.name));
      module.circuit.nets[net] = {
        ...at(module.circuit.nets, net),
        name,
        type: netTypeOf(type),
        src: module.lowering.locate(place),
      };
      this.close(signal);
      drives.splice(0, Infinity, {
        offset: 0,
        data: module.wordOf(signal),
        strength: STRENGTHS.strong,
        place,
      });
    } else if (signal.net !== undefined) this.imports.push(signal);
    if (drives.length > 0) this.leaveOpen(signal);
  }

  /** An output of the top keeps its high impedance. */
  private addEnables(): void {
    const { module } = this;
    const { circuit, ports } = module;
    for (const [index, port] of [...ports].entries()) {
      const signal = module.signalOfNet.get(port.net);
      const shadow =
        signal && port.direction === "output" && !signal.open ? this.shadowOf(signal) : undefined;
      if (
        !signal ||
        !shadow ||
        shadow.drives.every(({ data }) => constantIn(data) === constantIn(allOnes(data.width)))
      )
        continue;
      const enable = circuit.net(module.wordOf(shadow));
      circuit.nets[enable] = {
        ...at(circuit.nets, enable),
        name: module.uniqueName(enablePort(signal.name)),
      };
      if (module.lowering.asChild) ports.push({ direction: "output", net: enable });
      else ports[index] = { ...port, enable } satisfies Port;
    }
  }

  private sweep(): Pick<Template, "nets" | "cells" | "positions"> {
    const { circuit, portNets } = this.module;
    const { nets, cells } = circuit;
    const [isLive, isForeign] = [new Uint8Array(nets.length), new Uint8Array(nets.length)];
    for (const { net } of [...portNets, ...this.imports]) isForeign[net as NetId] = 1;
    const madeBy = new Map([...this.claims].map(([intermediate, named]) => [named, intermediate]));
    const hasEffect = (cell: Cell): boolean => !("out" in cell) || isForeign[cell.out] === 1;
    const pending = [...this.kept];
    for (const cell of cells) {
      if (hasEffect(cell))
        for (const net of cell.kind === "instance"
          ? cell.ports.map((port) => port.net)
          : cellInputs(cell))
          pending.push(net);
    }
    for (const [id, { name }] of nets.entries()) if (name !== undefined) pending.push(id);
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      if (isLive[net]) continue;
      isLive[net] = 1;
      const [cell, other] = [circuit.driverOf(net), madeBy.get(net) ?? this.claims.get(net)];
      if (other !== undefined) pending.push(other);
      if (cell) for (const input of cellInputs(cell)) pending.push(input);
    }
    const positions = new Int32Array(nets.length).fill(-1);
    let count = 0;
    const own = nets.filter(
      (_, id) =>
        isLive[id] && !isForeign[id] && !this.claims.has(id) && (positions[id] = count++) >= 0,
    );
    for (const [intermediate, named] of this.claims)
      positions[intermediate] = positions[named] as number;
    this.imports.splice(0, Infinity, ...this.imports.filter(({ net }) => isLive[net as NetId]));
    return {
      nets: own,
      positions,
      cells: cells.filter((cell) => hasEffect(cell) || isLive[(cell as { out: NetId }).out]),
    };
  }
}

export function finishTemplate(module: ModuleLowering): Template {
  return new Finisher(module).finish();
}
