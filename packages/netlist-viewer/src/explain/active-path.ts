import {
  at,
  cellInputs,
  driverOf,
  type Cell,
  type MuxCell,
  type NetId,
  type Netlist,
  type ScopeId,
  type SourceLocation,
  type SwitchCell,
} from "@lateen/netlist";
import { oneHotBranches } from "../circuit/mux-parts";
import type { Bits } from "../circuit/types";
import { overlappingParts } from "../circuit/wiring";
import { describeNet, wordLike } from "../text/expression";
import { formatConstant, formatRange, formatValue } from "../text/values";
import type { Assignment, Decision, History, Input } from "./types";

const OPAQUE = new Set<Cell["kind"]>(["register", "latch", "instance", "anyValue", "anyConstant"]);

/** Bits on their way to the target, where they start at bit `start`. */
interface Strand extends Bits {
  readonly start: number;
  /** The place of the last decision on the way. */
  readonly src: SourceLocation | undefined;
}

/** Follows the muxes of one piece of logic along the arms that were chosen at one time. */
export class ActivePath {
  readonly assignments: Assignment[] = [];
  readonly decisions: Decision[] = [];
  private readonly reads = new Map<string, Input>();
  private readonly known = new Map<NetId, bigint>();
  private readonly decided = new Set<NetId>();
  private readonly visited = new Set<string>();

  constructor(
    private readonly netlist: Netlist,
    private readonly scope: ScopeId,
    /** The net being explained. */
    private readonly target: NetId | undefined,
    private readonly time: bigint,
  ) {}

  get inputs(): Input[] {
    return [...this.reads.values()].sort((a, b) => Number(a.decides) - Number(b.decides));
  }

  /** Reads, in one request, every net between `roots` and the named signals behind them. */
  async load(history: History, roots: readonly NetId[]): Promise<void> {
    const nets = new Set(roots);
    for (const net of nets) {
      const cell = this.logicBehind(net, roots.includes(net));
      for (const input of cell ? cellInputs(cell) : []) nets.add(input);
    }
    const values = await history.values(
      Array.from(nets, (net) => ({ net })),
      this.time,
    );
    [...nets].forEach((net, index) => this.known.set(net, at(values, index)));
  }

  value(net: NetId): bigint {
    const value = this.known.get(net);
    if (value === undefined) throw new RangeError(`net ${net} was not read`);
    return value;
  }

  /** Finds what reaches `root`. Bits that come straight from `held` are no assignment. */
  follow(
    root: NetId,
    src: SourceLocation | undefined,
    held?: (bits: Bits, start: number) => boolean,
  ): void {
    const whole = at(this.netlist.nets, this.target ?? root).width;
    const pending: Strand[] = [
      {
        net: root,
        offset: 0,
        width: Math.min(whole, at(this.netlist.nets, root).width),
        start: 0,
        src,
      },
    ];
    const seen = new Set<string>();
    for (let strand = pending.pop(); strand; strand = pending.pop()) {
      const key = `${strand.net} ${strand.offset} ${strand.start}`;
      if (seen.has(key) || held?.(strand, strand.start)) continue;
      const cell = this.logicBehind(strand.net, seen.size === 0 && root === this.target && !held);
      seen.add(key);
      const next = cell && this.stepThrough(cell, strand);
      if (next) {
        pending.push(...next);
        continue;
      }
      const operand = cell?.kind === "buf" ? cell.a : strand.net;
      const part = formatRange(strand, at(this.netlist.nets, operand).width);
      const text = this.describe(operand, cell?.kind === "buf" ? undefined : cell);
      const hasPlace = cell !== undefined && cell.kind !== "const";
      this.assignments.push({
        text: strand.offset > 0 ? `(${text})${part}` : text,
        range: formatRange({ offset: strand.start, width: strand.width }, whole),
        src: (hasPlace ? cell.src : undefined) ?? strand.src,
      });
      for (const net of cell && cell.kind !== "memoryRead" ? cellInputs(cell) : [strand.net])
        this.read(net, false);
    }
  }

  /** Records a one-bit condition and what it read. */
  decide(condition: NetId, src: SourceLocation | undefined): boolean {
    const isTrue = this.value(condition) !== 0n;
    this.record(condition, String(isTrue), src);
    return isTrue;
  }

  /** Records the named values behind `root`, leaving out mux arms that were not chosen. */
  read(root: NetId, decides: boolean): void {
    const pending = [root];
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      if (this.visited.has(`${net} ${decides}`)) continue;
      this.visited.add(`${net} ${decides}`);
      const cell = this.logicBehind(
        net,
        net === this.target && driverOf(this.netlist, net)?.kind === "memoryRead",
      );
      const value = this.value(net);
      if (!cell) this.addInput({ holder: { net }, time: this.time, value, decides });
      else if (cell.kind === "mux") pending.push(this.chosenArm(cell), cell.select);
      else if (cell.kind === "switch") pending.push(this.chosenArm(cell), cell.subject);
      else pending.push(...cellInputs(cell).toReversed());
      if (
        cell?.kind === "memoryRead" &&
        this.value(cell.address) < at(this.netlist.memories, cell.memory).depth
      ) {
        const holder = { memory: cell.memory, row: Number(this.value(cell.address)) };
        this.addInput({ holder, time: this.time, value, decides });
      }
    }
  }

  private addInput(input: Input): void {
    const key = JSON.stringify(input.holder);
    if (!input.decides || !this.reads.has(key)) this.reads.set(key, input);
  }

  /** The cell behind a net, unless the net is one to ask about in its own right. */
  private logicBehind(net: NetId, ignoreName: boolean): Cell | undefined {
    const cell = driverOf(this.netlist, net);
    const isNamed = at(this.netlist.nets, net).name !== undefined;
    return !cell || OPAQUE.has(cell.kind) || (isNamed && !ignoreName) ? undefined : cell;
  }

  /** Where a strand goes on, or nothing if it ends here in an assignment or a computation. */
  private stepThrough(cell: Cell, strand: Strand): Strand[] | undefined {
    const onTo = (net: NetId, src = strand.src): Strand[] | undefined => {
      const room = at(this.netlist.nets, net).width - strand.offset;
      return room > 0 ? [{ ...strand, net, src }] : undefined;
    };
    switch (cell.kind) {
      case "buf":
        return cell.assignment ? undefined : onTo(cell.a, cell.src ?? strand.src);
      case "slice":
        return [{ ...strand, net: cell.a, offset: strand.offset + cell.offset }];
      case "concat":
        if (!cell.parts.some((part) => this.choosesOrHolds(part))) return undefined;
        return overlappingParts(this.netlist, cell.parts, strand.offset, strand.width).map(
          (bits) => ({
            ...bits,
            start: strand.start + bits.start - strand.offset,
            src: strand.src,
          }),
        );
      case "mux":
        this.decide(cell.select, cell.src);
        return onTo(this.chosenArm(cell), cell.src);
      case "switch":
        this.decideSwitch(cell);
        return onTo(this.chosenArm(cell), cell.src);
      default:
        return undefined;
    }
  }

  /** Tells a concatenation of separately assigned pieces from one that is a plain expression. */
  private choosesOrHolds(part: NetId): boolean {
    const cell = this.logicBehind(part, false);
    if (cell?.kind === "slice") return cell.a === this.target || this.choosesOrHolds(cell.a);
    return (
      cell?.kind === "mux" ||
      cell?.kind === "switch" ||
      (cell?.kind === "buf" && cell.assignment === true)
    );
  }

  private chosenArm(cell: MuxCell | SwitchCell): NetId {
    if (cell.kind === "mux") return this.value(cell.select) ? cell.whenTrue : cell.whenFalse;
    const bits = this.value(cell.subject);
    const chosen = cell.cases.find(({ patterns }) =>
      patterns.some(({ mask, value }) => (bits & mask) === value),
    );
    return chosen?.value ?? cell.fallback;
  }

  private decideSwitch(cell: SwitchCell): void {
    const branches = oneHotBranches(this.netlist, cell);
    if (!branches) {
      const word = wordLike(this.netlist, cell.subject, cell.subject);
      return this.record(cell.subject, formatValue(this.value(cell.subject), word), cell.src);
    }
    const taken = branches.find(({ condition }) => this.value(condition) !== 0n);
    for (const { condition } of taken ? [taken] : branches) this.decide(condition, cell.src);
  }

  private record(subject: NetId, outcome: string, src: SourceLocation | undefined): void {
    if (this.decided.has(subject)) return;
    this.decided.add(subject);
    this.decisions.push({ text: describeNet(this.netlist, this.scope, subject), outcome, src });
    this.read(subject, true);
  }

  private describe(net: NetId, cell: Cell | undefined): string {
    const maker = cell ?? this.logicBehind(net, false);
    if (maker?.kind === "const")
      return formatConstant(maker.value, wordLike(this.netlist, net, this.target));
    return describeNet(this.netlist, this.scope, net, cell);
  }
}
