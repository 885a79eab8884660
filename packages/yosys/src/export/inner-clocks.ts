/**
 * CXXRTL looks for edges before it computes anything, so it misses those of a clock that the design
 * makes itself. Here every clock passes through two open latches, each of which delays it by one
 * round of `step()`, and an edge is the round in which the two differ. All clocks are equally late,
 * so a gated one does not race its source.
 */
import {
  NetlistBuilder,
  cellTrigger,
  designError,
  driverOf,
  sourceNet,
  type Cell,
  type NetId,
  type Netlist,
  type Trigger,
} from "@lateen/netlist";
import { clockPinsOf } from "./black-boxes";

const [NOW, BEFORE] = ["lateenclocknow", "lateenclockbefore"];
const EDGE_TEST = new RegExp(`this->(pos|neg)edge_(\\w*)${NOW}(\\d+)\\(\\)`, "g");

/** The design itself, if all its clocks are inputs. */
export function withDelayedClocks(netlist: Netlist): Netlist {
  const isInner = ({ clock }: Trigger): boolean =>
    driverOf(netlist, sourceNet(netlist, clock)) !== undefined;
  if (!netlist.cells.flatMap((cell) => cellTrigger(cell) ?? []).some(isInner)) return netlist;

  const builder = new NetlistBuilder(netlist);
  const known = new Map<string, NetId>();
  const delayed = (scope: number, trigger: Trigger): NetId => {
    const key = `${scope} ${trigger.clock} ${trigger.edge}`;
    const found = known.get(key);
    if (found !== undefined) return found;
    const bit = { scope, width: 1, signed: false };
    const enable = builder.constant(bit, 1n);
    // The level at which an inner clock powers up is no edge.
    const init = BigInt(isInner(trigger) && trigger.edge === "rising");
    const stage = (name: string, data: NetId): NetId =>
      builder.drive(
        { ...bit, name: name + known.size, attributes: { keep: true } },
        { kind: "latch", enable, data, init },
      );
    const now = stage(NOW, trigger.clock);
    stage(BEFORE, now);
    known.set(key, now);
    return now;
  };
  const isClockPin = clockPinsOf(netlist);
  const reclocked = (cell: Cell): Cell => {
    if ("clock" in cell) return { ...cell, clock: delayed(cell.scope, cell) };
    if ("trigger" in cell && cell.trigger)
      return { ...cell, trigger: { ...cell.trigger, clock: delayed(cell.scope, cell.trigger) } };
    if (cell.kind !== "instance") return cell;
    const ports = cell.ports.map((port) =>
      isClockPin(port)
        ? { ...port, net: delayed(cell.scope, { clock: port.net, edge: "rising" }) }
        : port,
    );
    return { ...cell, ports };
  };
  netlist.cells.forEach((cell, id) => (builder.cells[id] = reclocked(cell)));
  return builder.finish();
}

/** Makes a model look for edges in the delayed clocks. Refuses one that would still miss some. */
export function seeingInnerClocks(model: string): string {
  const edited = model.replace(EDGE_TEST, (_, edge: string, path: string, id: string) => {
    const [now, before] = [NOW, BEFORE].map((name) => `${path}${name}${id}.curr.get<bool>()`);
    return edge === "pos" ? `${now} && !${before}` : `!${now} && ${before}`;
  });
  for (const [, clock = ""] of edited.matchAll(/= this->(?:pos|neg)edge_(\w+?)(?:_\d+)?\(\);/g)) {
    if (new RegExp(`/\\*input\\*/ value<\\d+> ${clock}(_\\d+)?;`).test(edited)) continue;
    throw designError({
      code: "inner-clock",
      args: { clock },
      message: `CXXRTL would never see an edge of ${clock}, a clock that a black box's source makes or takes from the design`,
      fix: "Add that Verilog to the design itself, and not as a black box's source.",
    });
  }
  // `step()` then goes on until nothing changes.
  const hasDelays = model.includes(NOW);
  return hasDelays ? edited.replaceAll("bool converged = true;", "bool converged = false;") : model;
}
