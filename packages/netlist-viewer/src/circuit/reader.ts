import {
  at,
  connectivity,
  type Cell,
  type CellId,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";
import type { Feed, InputPin } from "./types";
import { constantOf, privateDriver, traceFeed, type PrivateDriver } from "./wiring";

const MAX_INVERTERS = 4;

/** Reads the cells of one part, and remembers which it has taken in. */
export class PartReader {
  readonly cells: CellId[] = [];

  constructor(
    readonly netlist: Netlist,
    readonly scope: ScopeId,
    /** Keeps every cell as a symbol of its own. */
    readonly literal: boolean,
    /** The register that this part's result goes to through muxes alone, if any. */
    readonly register?: NetId,
  ) {}

  width(net: NetId): number {
    return at(this.netlist.nets, net).width;
  }

  feed(net: NetId): Feed {
    return traceFeed(this.netlist, this.scope, net);
  }

  pin(label: string, net: NetId, extra?: Partial<InputPin>): InputPin {
    return { label, feed: this.feed(net), ...extra };
  }

  /** The cell behind `net`, if this part may take it in. */
  peek(net: NetId): PrivateDriver | undefined {
    const found = this.literal ? undefined : privateDriver(this.netlist, net);
    return found?.cell.scope === this.scope ? found : undefined;
  }

  take(driver: PrivateDriver): void {
    this.cells.push(...driver.ids);
  }

  /** A pin that shows an inverter before it as a bubble: a private one, or any unnamed one of a bit. */
  bubblePin(label: string, net: NetId, inverted = false, extra?: Partial<InputPin>): InputPin {
    const driver = this.peek(net);
    const operand = driver && this.invertedOperand(driver.cell);
    if (driver && operand !== undefined && this.width(operand) === this.width(net)) {
      this.take(driver);
      return this.withoutInverters(this.pin(label, operand, { inverted: !inverted, ...extra }));
    }
    return this.withoutInverters(this.pin(label, net, { inverted, ...extra }));
  }

  private withoutInverters(pin: InputPin): InputPin {
    let { feed, inverted } = pin;
    for (
      let count = 0;
      count < MAX_INVERTERS && !this.literal && this.width(feed.net) === 1;
      count++
    ) {
      const id =
        feed.from && !feed.alias ? connectivity(this.netlist).driver(feed.from.net) : undefined;
      const cell = id === undefined ? undefined : at(this.netlist.cells, id);
      if (
        id === undefined ||
        cell?.kind !== "not" ||
        this.width(cell.a) !== 1 ||
        this.width(cell.out) !== 1
      )
        break;

      const before = this.feed(cell.a);
      feed = { ...before, through: [...feed.through, id, ...before.through] };
      inverted = !inverted;
    }
    return { ...pin, feed, inverted };
  }

  /** The operand of a cell that inverts, in either spelling: `~a`, or `a == 0` for one bit. */
  invertedOperand(cell: Cell): NetId | undefined {
    if (cell.kind === "not") return cell.a;
    if (cell.kind !== "eq" || this.width(cell.a) !== 1 || this.width(cell.out) !== 1)
      return undefined;
    return constantOf(this.netlist, cell.b) === 0n ? cell.a : undefined;
  }

  /** Whether `net` is the whole of `source`, but for wiring. */
  carries(net: NetId, source: NetId | undefined): boolean {
    if (source === undefined) return false;
    const { from } = this.feed(net);
    return from?.net === source && from.offset === 0 && from.width === this.width(source);
  }
}
