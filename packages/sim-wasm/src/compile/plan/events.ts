import { at, type CellId, type CheckCell, type PrintCell } from "@lateen/netlist";
import type { EventSite, Slot } from "../abi";
import type { Node, Write } from "../ir/node";
import { equal } from "../lower/logic";
import { storedWord } from "../lower/word";
import { assign, call, literal, stored, when, type Statement } from "../schedule/program";
import { writeWord, type Context } from "./context";

/**
 * Checks and prints. The code that finds an event only raises its flag and saves its values, in
 * whatever order suits the scheduler; `report` then hands the events over in cell order.
 */
export class Events {
  readonly sites: EventSite[] = [];
  /** The writes that look for the events that have no trigger. */
  readonly untriggered: Write[] = [];
  private readonly flags: Slot[] = [];
  private readonly anyFlag: Slot;

  constructor(private readonly context: Context) {
    this.anyFlag = context.arena.slot(1);
  }

  /** Gives the writes to be made at the cell's trigger. */
  add(id: CellId, cell: CheckCell | PrintCell): Write[] {
    const { g, arena, lowered, netlist } = this.context;
    const parts = cell.kind === "check" ? cell.message : cell.format;
    const nets = parts.flatMap((part) =>
      typeof part === "object" && "net" in part ? [part.net] : [],
    );
    const fields = nets.map((net) => arena.slot(at(netlist.nets, net).width));
    const flag = arena.slot(1);
    this.sites.push({ cell: id, fields });
    this.flags.push(flag);
    const raise = (due: Node): Write[] => [
      { target: flag, value: g.one, when: [due] },
      { target: this.anyFlag, value: g.one, when: [due] },
      ...nets.flatMap((net, i) => writeWord(g, at(fields, i), lowered.word(net), [due])),
    ];

    let active = lowered.bit(cell.enable);
    if (cell.kind === "check") {
      const condition = lowered.bit(cell.condition);
      active = g.mux(active, cell.flavor === "cover" ? condition : g.not(condition), g.zero);
    }
    if (cell.trigger) return raise(active);

    const wasActive = arena.slot(1);
    let isOld = g.load(wasActive);
    if (cell.kind === "print") {
      // The fields still hold what was last printed.
      nets.forEach((net, i) => {
        isOld = g.and(isOld, equal(g, lowered.word(net), storedWord(g, at(fields, i))));
      });
    }
    this.untriggered.push({ target: wasActive, value: active, when: [] });
    for (const write of raise(g.and(active, g.not(isOld)))) this.untriggered.push(write);
    return [];
  }

  report(): Statement[] {
    if (this.sites.length === 0) return [];
    const lower = (flag: Slot): Statement => assign(stored(flag), literal(0));
    const each = this.flags.map((flag, index) =>
      when(stored(flag), [lower(flag), call("report", [literal(index)])]),
    );
    return [
      when(stored(this.anyFlag), [lower(this.anyFlag), call({ name: "report", body: each })]),
    ];
  }
}
