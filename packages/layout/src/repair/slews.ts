/** Cures slow edges and overloaded drivers, by a stronger driver or by buffers among the sinks. */
import type { LibraryCell } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { macroPinOf, pinPosition, type InstancePin } from "../database/connections";
import { centroidOf, clustersOf, loadOfPins, outputSlew } from "./cell-delays";
import type { PlacedTiming } from "./placed-timing";
import type { Choice, Workshop } from "./workshop";

/** A repair aims below the limit, since routing will change the load. */
const AIM = 0.7;
/** The edge that a cell is taken to be given, as a share of the limit. */
const USUAL_SLEW = 0.3;
/** Nothing is known of what drives an input port, so it is spared more sinks than these. */
const MOST_PORT_SINKS = 16;
const MOST_SINKS_PER_BUFFER = 24;

function isStrongEnough(cell: LibraryCell, load: number, limit: number): boolean {
  const isOverloaded = [...cell.pins.values()].some(
    ({ maxLoad }) => load > AIM * (maxLoad ?? Infinity),
  );
  return !isOverloaded && outputSlew(cell, USUAL_SLEW * limit, load) <= AIM * limit;
}

function bufferSinks(
  timing: PlacedTiming,
  shop: Workshop,
  sinks: readonly InstancePin[],
  from: InstancePin | undefined,
): void {
  const { library, settings } = timing.context;
  const limit = settings.mostSlewNs;
  const placed = sinks.map((pin) => ({ pin, ...pinPosition(pin) }));
  // The middle of the range gives the most drive for its area.
  const choices = shop.buffers.slice(0, Math.ceil(shop.buffers.length / 2) + 1);
  const bufferFor = (group: typeof placed): Choice | undefined => {
    const load =
      loadOfPins(
        library,
        group.map(({ pin }) => pin),
      ) + timing.wires.over([centroidOf(group), ...group]).capacitance;
    return choices.find(({ cell }) => isStrongEnough(cell, load, AIM * limit));
  };
  let groups = clustersOf(placed, Math.ceil(sinks.length / MOST_SINKS_PER_BUFFER));
  while (groups.some((group) => group.length > 1 && !bufferFor(group)))
    groups = groups.flatMap((group) => (bufferFor(group) ? [group] : clustersOf(group, 2)));
  for (const group of groups) {
    const { macro } = bufferFor(group) ?? at(shop.buffers, shop.buffers.length - 1);
    // A lone buffer is there to relieve the driver, so it must take the wire too.
    const place = groups.length === 1 && from ? pinPosition(from) : centroidOf(group);
    shop.insertBuffer(
      "slew_buffer#",
      macro,
      place,
      group.map(({ pin }) => pin),
    );
  }
}

export function repairSlews(timing: PlacedTiming, shop: Workshop): void {
  const { layout, settings } = timing.context;
  timing.connections.forEach(({ drivers, sinks, ports }, net) => {
    const [driver, second] = drivers;
    if (at(layout.nets, net).use !== "signal" || second || shop.buffers.length === 0) return;
    if (ports.some(({ direction }) => direction === "inout")) return;
    if (!driver) {
      if (sinks.length > MOST_PORT_SINKS) bufferSinks(timing, shop, sinks, undefined);
      return;
    }
    const pinOf = (pin: InstancePin): ReturnType<LibraryCell["pins"]["get"]> =>
      timing.cellOf(pin.instance)?.pins.get(macroPinOf(pin).name);
    const limit = sinks.reduce(
      (least, pin) => Math.min(least, pinOf(pin)?.maxSlew ?? least),
      settings.mostSlewNs,
    );
    const load = timing.loadOf(net);
    const isSlow = [driver, ...sinks].some((pin) => timing.slewAt(pin) > limit);
    const cell = timing.cellOf(driver.instance);
    if (!cell || cell.arcs.length === 0 || pinOf(driver)?.floats) return;
    if (!isSlow && load <= (pinOf(driver)?.maxLoad ?? Infinity)) return;
    // The edge is slow only because an input's is, and that has its own cure.
    if (isStrongEnough(cell, load, limit)) return;
    const stronger = shop
      .sizesOf(driver.instance)
      .find((choice) => isStrongEnough(choice.cell, load, limit));
    const bufferWidth = at(shop.buffers, shop.buffers.length >> 1).macro.width;
    if (stronger && stronger.macro.width - driver.instance.macro.width <= bufferWidth)
      shop.resize(driver.instance, stronger.macro);
    else if (sinks.length > 0) bufferSinks(timing, shop, sinks, driver);
  });
}
