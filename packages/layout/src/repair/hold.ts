/** Delays data that would come before the last value has been taken. */
import { lookUp } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { pinPosition, type InstancePin } from "../database/connections";
import { connect, netOf } from "../database/editor";
import { FIRST_WIRE } from "../database/to-gates";
import { inputLoad } from "./cell-delays";
import type { PlacedTiming } from "./placed-timing";
import type { Choice, Workshop } from "./workshop";

const MOST_IN_A_ROW = 8;
const SHARP_EDGE_NS = 0.05;

/** The least and the most that a buffer delays, with one cell to drive. */
function delaysOf({ cell }: Choice): { least: number; most: number } {
  const delays = cell.arcs.map((arc) => lookUp(arc.delay, SHARP_EDGE_NS, inputLoad(cell)));
  return { least: Math.min(...delays), most: Math.max(...delays) };
}

export function repairHold(timing: PlacedTiming, shop: Workshop): void {
  const { layout, settings } = timing.context;
  const choices = [
    ...shop.buffers.slice(0, 1),
    ...shop.choices(layout.technology.process.cells.delays),
  ]
    .map((choice) => ({ ...choice, ...delaysOf(choice) }))
    .sort((a, b) => a.macro.width - b.macro.width || a.least - b.least);
  const slowest = choices.toSorted((a, b) => b.least - a.least)[0];
  const pins = new Set(timing.timer.endpoints.map(({ pin }) => pin));
  const ends = [...pins].map((pin) => ({
    pin,
    hold: timing.slacks.ofPin(pin.gate, pin.name, "hold"),
  }));
  // The worst go first, in case room runs out.
  for (const { pin, hold } of ends
    .filter((end) => end.hold < settings.holdMarginNs)
    .sort((a, b) => a.hold - b.hold)) {
    const net = pin.wire - FIRST_WIRE;
    const instance = timing.instances[pin.gate];
    const sink = instance && {
      instance,
      index: instance.macro.pins.findIndex(({ name }) => name === pin.name),
    };
    let spare = timing.slacks.ofPin(pin.gate, pin.name, "setup");
    for (
      let lack = settings.holdMarginNs - hold, count = 0;
      lack > 0 && count < MOST_IN_A_ROW;
      count++
    ) {
      const choice = choices.find(({ least }) => least >= lack) ?? slowest;
      // A chip that misses setup runs slower, but one that misses hold never runs.
      const isMarginOnly = lack <= settings.holdMarginNs;
      if (!choice || (isMarginOnly && choice.most > spare - settings.setupMarginNs)) break;
      if (sink) shop.insertBuffer("hold_buffer#", choice.macro, pinPosition(sink), [sink]);
      else if (count > 0 || !delayPort(timing, shop, net, choice)) break;
      lack -= choice.least;
      spare -= choice.most;
    }
  }
}

/** A port keeps its net, so the driver and the other sinks move to a new one. */
function delayPort(timing: PlacedTiming, shop: Workshop, net: number, { macro }: Choice): boolean {
  const { drivers, sinks } = at(timing.connections, net);
  const [driver, second] = drivers;
  const buffer =
    driver && !second && shop.insertBuffer("hold_buffer#", macro, pinPosition(driver), []);
  if (!buffer) return false;
  const stillOn = (pin: InstancePin): boolean => netOf(pin) === net;
  for (const pin of [driver, ...sinks.filter(stillOn), buffer.input]) connect(pin, buffer.net);
  connect(buffer.output, net);
  return true;
}
