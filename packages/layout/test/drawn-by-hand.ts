/** A small layout on the built-in technology, wired by hand, so that no fault comes from the router. */
import { readGateVerilog } from "@lateen/gates";
import {
  WiringBuilder,
  addNet,
  builtInPdk,
  emptyLayout,
  layerNamed,
  layoutToGds,
  readGds,
  traceLayout,
  writeGds,
  checkLayout,
  type Layout,
} from "../src";

export const { technology, cells, library } = builtInPdk();
export const layer = (name: string) => layerNamed(technology, name);
export const via = (name: string) => technology.vias.findIndex((one) => one.name === name);
export const shape = (name: string, x0: number, y0: number, x1: number, y1: number) => ({
  layer: layer(name),
  x0,
  y0,
  x1,
  y1,
});

export const VERILOG = `module pair (a, y);
  input a; output y; wire middle;
  INV_X1 first (.A(a), .Y(middle));
  XOR2_X1 second (.A(middle), .B(a), .Y(y));
endmodule`;
export const netlist = readGateVerilog({ "pair.v": VERILOG }, library)!;

export const NETS = { VGND: 0, VPWR: 1, a: 2, middle: 3, y: 4 };

/** Adds to a net's wiring. */
export function wire(layout: Layout, net: number, draw: (wiring: WiringBuilder) => void) {
  const wiring = new WiringBuilder(layout.nets[net].wiring);
  draw(wiring);
  layout.nets[net].wiring = wiring.finish();
}

export function place(layout: Layout, name: string, type: string, x: number, pins = {}, y = 3200) {
  const macro = technology.macros.get(type)!;
  const nets = macro.pins.map((pin) => ({ ...NETS, ...pins })[pin.name] ?? -1);
  const role = "logic";
  layout.instances.push({ name, macro, role, status: "placed", x, y, orientation: "N", nets });
}

/** One row at y = 3200. Pins stand at x = 2200 and 3000, and at 6200, 7400 and 8600. */
export function pairOfGates(): Layout {
  const layout = emptyLayout("pair", technology);
  layout.die = { x0: 0, y0: 0, x1: 400_000, y1: 20_000 };
  addNet(layout, "VGND", "ground");
  addNet(layout, "VPWR", "power");
  for (const name of ["a", "middle", "y"]) addNet(layout, name);
  place(layout, "first", "INV_X1", 2000, { A: NETS.a, Y: NETS.middle });
  place(layout, "second", "XOR2_X1", 6000, { A: NETS.middle, B: NETS.a, Y: NETS.y });
  place(layout, "tap", "TAP", 4000);
  const link = (net: number, y: number, from: number, pins: number[]) =>
    wire(layout, net, (wiring) => {
      wiring.wire(layer("metal3"), from, y, pins.at(-1)!, y);
      for (const x of pins) for (const name of ["M1M2", "M2M3"]) wiring.via(via(name), x, y);
    });
  link(NETS.a, 4200, 200, [2200, 7400]);
  link(NETS.middle, 4600, 3000, [3000, 6200]);
  link(NETS.y, 5400, 12_000, [8600]);
  const port = (name: string, direction: "input" | "output" | "inout", ...shapes) =>
    layout.ports.push({ name, direction, net: NETS[name], shapes, isFixed: true });
  port("a", "input", shape("metal3", 0, 4100, 400, 4300));
  port("y", "output", shape("metal3", 11_800, 5300, 12_200, 5500));
  port("VGND", "inout", shape("metal1", 1000, 3050, 10_000, 3350));
  port("VPWR", "inout", shape("metal1", 1000, 6250, 10_000, 6550));
  return layout;
}

export const gdsOf = (layout: Layout) => readGds(writeGds(layoutToGds(layout, cells)));
export const reportOf = (layout: Layout, gds = gdsOf(layout)) =>
  checkLayout(traceLayout(layout, gds));
