import {
  callerLocation,
  cat,
  component,
  elaborate,
  isDesign,
  type Design,
  type Value,
  type ValueLike,
} from "@lateen/hdl-core";
import { designError } from "@lateen/netlist";
import { CHIP_TITLES, digitalPads, type Chip } from "../spec/pads";
import { flatten, portsOfNetlist } from "./project";

/**
 * Makes a user project of any design, by putting its ports on pads. `pads` has the pad of each
 * port's bit 0, and its other bits follow. The clock and the reset are those of the Wishbone bus.
 *
 * @example
 * export default onPads(Counter(8), { en: 8, count: 9 }); // count is on pads 9 to 16
 */
export function onPads(
  given: Design | (() => Design),
  pads: Readonly<Record<string, number>>,
  chip: Chip = "caravel",
): Design<{ readonly io_in: Value; readonly io_out: Value; readonly io_oeb: Value }> {
  const design = isDesign(given) ? given : (given as () => Design)();
  const src = callerLocation();
  const refuse = (message: string, fix?: string): never => {
    throw designError({ code: "caravel-port", message, fix, src });
  };
  const ports = portsOfNetlist(elaborate(design).netlist);
  const available = digitalPads(chip);
  const owners = new Map<number, string>();
  const placed = Object.entries(pads).map(([name, first]) => {
    const port =
      ports.find((known) => known.name === name) ??
      refuse(
        `${design.name} has no port ${name}`,
        `It has: ${ports.map((known) => known.name).join(", ")}.`,
      );
    for (let pad = first; pad < first + port.width; pad++) {
      if (!available.includes(pad))
        refuse(`${name} needs pad ${pad}, which is no digital pad of ${CHIP_TITLES[chip]}`);
      if (owners.has(pad)) refuse(`${name} and ${owners.get(pad)} are both on pad ${pad}`);
      owners.set(pad, name);
    }
    return { ...port, index: available.indexOf(first) };
  });

  return component(`${design.name}_on_pads`, (m) => {
    // A design with only outputs reads none of it, and that deserves no warning.
    const isRead = placed.some(({ direction }) => direction !== "output");
    const io_in = m.input(available.length, isRead ? {} : { attributes: { keep: true } });
    const io_out = m.output(available.length);
    const io_oeb = m.output(available.length);
    const signals = new Map(flatten(m.add(design, { name: design.name })));
    const signal = (name: string): Value =>
      signals.get(name) ??
      refuse(`${name} belongs to a clock domain`, "Leave it out: wb_clk_i and wb_rst_i serve it.");
    const out: ValueLike[] = available.map(() => false);
    const oeb: ValueLike[] = available.map(() => true);
    for (const { name, direction, width, index } of placed) {
      const part = (suffix: string): Value => signal(direction === "inout" ? name + suffix : name);
      if (direction !== "output") m.comb(part("_i"), io_in.slice(index, index + width));
      if (direction === "input") continue;
      const enables = direction === "inout" ? part("_oe").not().bits() : [];
      for (const [bit, value] of cat(part("_o")).bits().entries()) {
        out[index + bit] = value;
        oeb[index + bit] = enables[bit] ?? enables[0] ?? false;
      }
    }
    m.comb(io_out, cat(out));
    m.comb(io_oeb, cat(oeb));
    return { io_in, io_out, io_oeb };
  })();
}
