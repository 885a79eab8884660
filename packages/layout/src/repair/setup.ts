/** Speeds up paths that miss their time, by other sizes of cell and by buffers that take load off them. */
import type { LibraryCell } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { pinDelay } from "@lateen/timing";
import { macroPinOf, pinPosition, type InstancePin } from "../database/connections";
import { netOf } from "../database/editor";
import { centroidOf, inputLoad, loadOfPins } from "./cell-delays";
import type { PlacedTiming } from "./placed-timing";
import type { Workshop } from "./workshop";

interface Repair {
  readonly net: number;
  /** The nanoseconds that the worst path through the net gains. */
  readonly gain: number;
  readonly width: number;
  /** The nets whose figures it outdates. */
  readonly touches: readonly number[];
  apply(): void;
}

/** As shares of the worst shortfall: the nets that a round looks at, and of a buffer's delay: the least gain. */
const WINDOW = 0.5;
const LEAST_GAIN = 0.05;

class Planner {
  private readonly leastGain: number;

  constructor(
    private readonly timing: PlacedTiming,
    private readonly shop: Workshop,
  ) {
    const cell = shop.buffers[0]?.cell;
    this.leastGain = cell
      ? LEAST_GAIN * pinDelay(cell, cell.arcs[0]?.from ?? "", 0.1, 4 * inputLoad(cell))
      : 0;
  }

  bestFor(net: number): Repair | undefined {
    const { drivers, ports } = at(this.timing.connections, net);
    const [driver, second] = drivers;
    const cell = driver && this.timing.cellOf(driver.instance);
    if (!cell || second || ports.some(({ direction }) => direction === "inout")) return undefined;
    const repairs = [...this.resizings(driver, cell), ...this.bufferings(driver, cell)];
    return repairs
      .filter(({ gain }) => gain > this.leastGain)
      .sort((a, b) => worthOf(b) - worthOf(a))[0];
  }

  private inputsOf({ instance }: InstancePin): InstancePin[] {
    return instance.macro.pins.flatMap(({ direction }, index) =>
      direction === "input" && (instance.nets[index] ?? -1) >= 0 ? [{ instance, index }] : [],
    );
  }

  /** Through the input that is latest, or for a register from its clock. */
  private delayOf(driver: InstancePin, cell: LibraryCell, load: number): number {
    const inputs = this.inputsOf(driver).filter((pin) =>
      cell.arcs.some(({ from }) => from === macroPinOf(pin).name),
    );
    const launch = inputs.find((pin) =>
      cell.arcs.some(({ from, role }) => role === "launch" && from === macroPinOf(pin).name),
    );
    const input =
      launch ?? inputs.sort((a, b) => this.timing.slackAt(a) - this.timing.slackAt(b))[0];
    return input ? pinDelay(cell, macroPinOf(input).name, this.timing.slewAt(input), load) : 0;
  }

  /** How much later a net is if its load grows. */
  private costOfLoad(net: number, extra: number): number {
    const [driver] = at(this.timing.connections, net).drivers;
    const cell = driver && this.timing.cellOf(driver.instance);
    const load = this.timing.loadOf(net);
    return cell ? this.delayOf(driver, cell, load + extra) - this.delayOf(driver, cell, load) : 0;
  }

  private resizings(driver: InstancePin, cell: LibraryCell): Repair[] {
    const { timing, shop } = this;
    const { instance } = driver;
    const net = netOf(driver);
    const [load, slack] = [timing.loadOf(net), timing.slackOfNet(net)];
    const before = this.delayOf(driver, cell, load);
    const inputs = this.inputsOf(driver);
    return shop.sizesOf(instance).map((choice) => {
      const quicker = before - this.delayOf(driver, choice.cell, load);
      // An input's net is slowed for all its sinks, and those of them that are not ours gain nothing.
      const gains = inputs.map((pin) => {
        const { name } = macroPinOf(pin);
        const slower = this.costOfLoad(
          netOf(pin),
          inputLoad(choice.cell, name) - inputLoad(cell, name),
        );
        const others = at(timing.connections, netOf(pin)).sinks.filter(
          (sink) => sink.instance !== instance,
        );
        const isShared = others.some((sink) => timing.slackAt(sink) - slower < slack);
        return Math.max(0, timing.slackAt(pin) - slack) + quicker - slower * (isShared ? 2 : 1);
      });
      return {
        net,
        gain: Math.min(quicker, ...gains),
        width: choice.macro.width - instance.macro.width,
        touches: [net, ...inputs.map(netOf)],
        apply: () => void shop.resize(instance, choice.macro),
      };
    });
  }

  /** Puts the sinks that can best wait behind a buffer, or all of them if the driver is weak. */
  private bufferings(driver: InstancePin, cell: LibraryCell): Repair[] {
    const { timing, shop } = this;
    const net = netOf(driver);
    const { sinks, ports } = at(timing.connections, net);
    if (cell.pins.get(macroPinOf(driver).name)?.floats) return [];
    const ranked = sinks
      .map((pin) => ({ pin, slack: timing.slackAt(pin), ...pinPosition(pin) }))
      .sort((a, b) => a.slack - b.slack);
    const source = pinPosition(driver);
    const load = timing.loadOf(net);
    const loadOf = (group: typeof ranked): number =>
      loadOfPins(
        timing.context.library,
        group.map(({ pin }) => pin),
      ) + timing.wires.over([source, ...group]).capacitance;
    const portLoad = ports.length > 0 ? Math.max(0, load - loadOf(ranked)) : 0;
    const before = this.delayOf(driver, cell, load);
    const splits = new Set([0, 1, 2, 3, ranked.length >> 2, ranked.length >> 1]);
    return [...splits].flatMap((kept) => {
      const moved = ranked.slice(kept);
      if (moved.length === 0) return [];
      const [near, far] = [loadOf(ranked.slice(0, kept)) + portLoad, loadOf(moved)];
      const spare = at(moved, 0).slack - timing.slackOfNet(net);
      return shop.buffers.map((buffer) => {
        const quicker = before - this.delayOf(driver, cell, near + inputLoad(buffer.cell));
        const delay = pinDelay(
          buffer.cell,
          buffer.cell.arcs[0]?.from ?? "",
          timing.slewAt(driver) / 2,
          far,
        );
        const place = centroidOf([source, source, source, centroidOf(moved)]);
        return {
          net,
          gain: quicker - Math.max(0, delay - spare),
          width: buffer.macro.width,
          touches: [net],
          apply: () =>
            void shop.insertBuffer(
              "setup_buffer#",
              buffer.macro,
              place,
              moved.map(({ pin }) => pin),
            ),
        };
      });
    });
  }
}

/** Width counts, but less than in proportion: a path has only so many places to gain in. */
function worthOf({ gain, width }: Repair): number {
  return gain / Math.sqrt(Math.max(width, 0) + 2000);
}

/** One round: the best repair of each critical net, where no other repair has touched it. */
export function repairSetup(timing: PlacedTiming, shop: Workshop): void {
  const { layout, settings } = timing.context;
  const worst = timing.slacks.worst("setup");
  const threshold = Math.min(
    settings.setupMarginNs,
    worst + Math.max(settings.setupMarginNs, WINDOW * (settings.setupMarginNs - worst)),
  );
  const planner = new Planner(timing, shop);
  const repairs = layout.nets.flatMap(({ use }, net) =>
    use === "signal" && timing.slackOfNet(net) < threshold ? (planner.bestFor(net) ?? []) : [],
  );
  repairs.sort((a, b) => worthOf(b) - worthOf(a));
  const touched = new Set<number>();
  // Paths hold many repairs each, so the better half is mostly enough, and spares area.
  for (const repair of repairs.slice(0, Math.ceil(repairs.length / 2) + 2)) {
    if (repair.touches.some((net) => touched.has(net))) continue;
    for (const net of repair.touches) if (layout.nets[net]?.use === "signal") touched.add(net);
    repair.apply();
  }
}
