/** Builds a buffered H-tree for each clock, and for each gated or inverted part of one. */
import { at } from "@lateen/netlist";
import { macroPinOf, pinPosition, positionsOf, type InstancePin } from "../database/connections";
import { connect } from "../database/editor";
import type { Point } from "../geometry";
import { centroidOf, inputLoad, loadOfPins, outputSlew, risingDelay } from "../repair/cell-delays";
import { WireModel, type TimingContext } from "../repair/placed-timing";
import { Workshop, type Choice } from "../repair/workshop";
import { ClockNetwork, markClockNets } from "./network";
import { quadrantsOf } from "./quadrants";

/** A pin that wants the clock, or a buffer that is planned with all that hangs from it. */
interface Branch extends Point {
  readonly pin?: InstancePin;
  readonly name?: string;
  readonly children: readonly Branch[];
  buffer?: Choice;
  /** From here to the registers, in ns. */
  latency: number;
}

/** As shares of the slew limit: the edge that a clock buffer should give, and is taken to be given. */
const WANTED_SLEW = 0.17;
const USUAL_SLEW = 0.13;
/** A gate in a clock's way drives this many pins without a buffer. */
const MOST_DIRECT_SINKS = 8;
/** Sinks whose latencies lie within this share of a buffer's delay hang from one tree. */
const SAME_LATENCY = 0.3;
/** A larger buffer must gain this much. */
const WORTHWHILE_NS = 0.005;

class TreeBuilder {
  private readonly shop: Workshop;
  private readonly wires: WireModel;
  private readonly buffers: readonly Choice[];
  private readonly slew: number;
  /** By net: what its driver sees, and the latency from there. */
  private readonly built = new Map<number, { load: number; latency: number }>();
  private trees = 0;

  constructor(
    private readonly context: TimingContext,
    private readonly network: ClockNetwork,
  ) {
    this.shop = new Workshop(context, 1);
    this.wires = new WireModel(context);
    const own = this.shop.choices(context.layout.technology.process.cells.clockBuffers);
    this.buffers = own.length > 0 ? own : this.shop.buffers;
    this.slew = USUAL_SLEW * context.settings.mostSlewNs;
  }

  /** Builds the tree of a net, after those of the gates on it. */
  build(net: number): { load: number; latency: number } {
    const known = this.built.get(net);
    if (known || this.buffers.length === 0) return known ?? { load: 0, latency: 0 };
    this.built.set(net, { load: 0, latency: 0 });
    const count = ++this.trees;
    const sinks = this.network.sinksOf(net).map((pin) => this.sinkAt(pin));
    const { drivers, ports } = at(this.network.connections, net);
    const [source = centroidOf(sinks)] = positionsOf({ drivers, ports, sinks: [] });
    const name = count === 1 ? "ck_htree" : `ck${count}_htree`;
    const groups = this.groupByLatency(sinks);
    const isDirect =
      groups.length <= 1 && sinks.length <= (drivers.length > 0 ? MOST_DIRECT_SINKS : 1);
    const tops = isDirect ? sinks : [this.balance(groups, name)];
    for (const top of tops) this.create(top, net);
    const result = { load: this.loadOf(source, tops), latency: latencyOf(tops) };
    this.built.set(net, result);
    return result;
  }

  private sinkAt(pin: InstancePin): Branch {
    const cell = this.context.library.cells.get(pin.instance.macro.name);
    const latencies = this.network.onwardFrom(pin).map((net) => {
      const { load, latency } = this.build(net);
      return latency + risingDelay(cell, this.slew, load, macroPinOf(pin).name);
    });
    return { pin, ...pinPosition(pin), children: [], latency: Math.max(0, ...latencies) };
  }

  private groupByLatency(sinks: readonly Branch[]): Branch[][] {
    const { cell } = at(this.buffers, 0);
    const window = SAME_LATENCY * risingDelay(cell, this.slew, 4 * inputLoad(cell));
    const groups: Branch[][] = [];
    for (const sink of sinks.toSorted((a, b) => a.latency - b.latency)) {
      const group = groups.at(-1);
      if (group && sink.latency <= at(group, 0).latency + window) group.push(sink);
      else groups.push([sink]);
    }
    return groups;
  }

  /** A tree for each group, and before the quicker ones a line of buffers that makes up the difference. */
  private balance(groups: readonly Branch[][], name: string): Branch {
    if (groups.length === 1) return this.hTree(at(groups, 0), name);
    const largest = groups.reduce((a, b) => (b.length > a.length ? b : a));
    const tops = groups.map((group, index) =>
      group.length === 1
        ? at(group, 0)
        : this.hTree(group, group === largest ? name : `${name}_gates${index}`),
    );
    const slowest = Math.max(...tops.map(({ latency }) => latency));
    return this.hTree(
      tops.map((top) => this.delayed(top, slowest, `${name}_delay#`)),
      `${name}_trunk`,
    );
  }

  private delayed(branch: Branch, target: number, name: string): Branch {
    for (let top = branch; ;) {
      const lack = target - top.latency;
      const options = this.buffers.map((buffer) =>
        this.sized({ ...top, name, children: [top] }, buffer),
      );
      const delayOf = ({ latency }: Branch): number => latency - top.latency;
      const step = lack / Math.max(1, Math.round(lack / delayOf(at(options, 0))));
      const best = options.reduce((a, b) =>
        Math.abs(delayOf(b) - step) < Math.abs(delayOf(a) - step) - WORTHWHILE_NS ? b : a,
      );
      if (!(delayOf(best) > 0) || lack < delayOf(best) / 2) return top;
      top = best;
    }
  }

  private hTree(sinks: Branch[], name: string): Branch {
    const leaves = Math.ceil(sinks.length / this.context.settings.sinksPerLeaf);
    let height = 0;
    while (4 ** height < leaves) height++;
    const levels = Array.from({ length: height + 1 }, (): Branch[] => []);
    const plan = (items: Branch[], count: number, level: number, path: string): Branch => {
      const quadrants =
        level > 0 ? quadrantsOf(items, count, Math.ceil(count / 4 ** (level - 1))) : [];
      const children =
        level > 0
          ? quadrants.map((one) => plan(one.items, one.leaves, level - 1, `${path}_${one.name}`))
          : items;
      const branch = { name: path, children, latency: 0, ...centroidOf(children) };
      at(levels, level).push(branch);
      return branch;
    };
    const root = plan(sinks, leaves, height, name);
    for (const level of levels) this.sizeLevel(level);
    return root;
  }

  /**
   * Each buffer takes the size that brings its latency nearest to the usual one of its level. None is
   * weaker than most of the level need, since a weak buffer's delay follows every change in its wire.
   */
  private sizeLevel(level: readonly Branch[]): void {
    const limit = WANTED_SLEW * this.context.settings.mostSlewNs;
    const needs = level.map((branch) => {
      const load = this.loadOf(branch, branch.children);
      const size = this.buffers.findIndex(({ cell }) => outputSlew(cell, this.slew, load) <= limit);
      return size < 0 ? this.buffers.length - 1 : size;
    });
    const sizes = this.buffers.slice(quantileOf(needs, 0.75));
    const options = level.map((branch) => sizes.map((buffer) => this.sized(branch, buffer)));
    const usual = quantileOf(
      options.map((choices) => at(choices, 0).latency),
      0.5,
    );
    const missOf = ({ latency }: Branch): number => Math.abs(latency - usual);
    level.forEach((branch, index) =>
      Object.assign(
        branch,
        at(options, index).reduce((a, b) => (missOf(b) < missOf(a) - WORTHWHILE_NS ? b : a)),
      ),
    );
  }

  private sized({ x, y, name = "", children }: Branch, buffer: Choice): Branch {
    const delay = risingDelay(buffer.cell, this.slew, this.loadOf({ x, y }, children));
    return { x, y, name, children, buffer, latency: delay + latencyOf(children) };
  }

  private loadOf(source: Point, branches: readonly Branch[]): number {
    const pins = loadOfPins(
      this.context.library,
      branches.flatMap(({ pin }) => pin ?? []),
    );
    const buffers = branches.reduce((sum, { buffer }) => sum + inputLoad(buffer?.cell), 0);
    return pins + buffers + this.wires.over([source, ...branches]).capacitance;
  }

  private create(branch: Branch, net: number): void {
    if (branch.pin) connect(branch.pin, net);
    if (!branch.buffer) return;
    const { editor } = this.shop;
    const output = editor.addNet(branch.name ?? "", "clock");
    const name = `${at(editor.layout.nets, output).name}_buffer`;
    connect(editor.addBuffer(name, branch.buffer.macro, "clock", branch, output).input, net);
    for (const child of branch.children) this.create(child, output);
  }
}

function quantileOf(values: readonly number[], share: number): number {
  return at(
    values.toSorted((a, b) => a - b),
    Math.floor(share * values.length),
  );
}

function latencyOf(branches: readonly Branch[]): number {
  return branches.reduce((sum, { latency }) => sum + latency / branches.length, 0);
}

/** Finds the clock nets. If trees are to be built, any buffers of old ones are taken out. */
export function prepareClocks(context: TimingContext): void {
  let network = new ClockNetwork(context);
  if (context.settings.buildsClockTree && network.removeBuffers())
    network = new ClockNetwork(context);
  markClockNets(context, network);
}

/** The cells must have places, though not yet legal ones. The new buffers are left unplaced. */
export function buildClockTrees(context: TimingContext): void {
  const network = new ClockNetwork(context);
  const builder = new TreeBuilder(context, network);
  markClockNets(context, network);
  for (const root of network.roots) builder.build(root);
}
