import { at, type NetId } from "@lateen/netlist";
import type { Circuit, LogicCell } from "../circuit/circuit";

/** A net, and how many of its low bits are wanted. */
export type Demand = readonly [net: NetId, bits: number];

/** The nets that the roots are computed from, operands first. */
export function netCone({ inputs }: Circuit, roots: readonly Demand[]): NetId[] {
  const order: NetId[] = [];
  const entered = new Uint8Array(inputs.length);
  // A net goes back on the stack, inverted, to be listed once its operands have been.
  const stack = roots.map(([net]) => net).reverse();
  for (let net = stack.pop(); net !== undefined; net = stack.pop()) {
    if (net < 0) order.push(~net);
    else if (!entered[net]) {
      entered[net] = 1;
      stack.push(~net);
      for (const input of at(inputs, net)) if (!entered[input]) stack.push(input);
    }
  }
  return order;
}

/**
 * How many low bits of each net matter. No operation of the language overflows, so most sums and
 * shifts are wider than what is kept of them: a 32-bit counter adds in 33 bits, and a shift by a
 * 16-bit amount is 65,000 bits wide.
 */
export function narrowWidths(
  { nets, drivers, inputs }: Circuit,
  order: readonly NetId[],
  roots: readonly Demand[],
): Uint32Array {
  const widths = new Uint32Array(nets.length);
  const want = (net: NetId, bits: number): void => {
    widths[net] = Math.max(widths[net] ?? 0, Math.min(bits, at(nets, net).width));
  };
  const wantOperands = (cell: LogicCell, operands: readonly NetId[], bits: number): void => {
    switch (cell.kind) {
      case "buf":
      case "not":
      case "neg":
      case "add":
      case "sub":
      case "mul":
      case "and":
      case "or":
      case "xor":
      case "mux":
      case "tristate":
        for (const input of operands) want(input, bits);
        return;
      case "shl":
        want(cell.a, bits);
        return want(cell.b, Infinity);
      case "slice":
        return want(cell.a, cell.offset + bits);
      case "concat": {
        let rest = bits;
        for (const part of cell.parts) {
          want(part, rest);
          rest -= at(nets, part).width;
        }
        return;
      }
      case "switch":
        for (const input of operands) want(input, bits);
        return want(cell.subject, Infinity);
      default:
        for (const input of operands) want(input, Infinity);
    }
  };
  for (const [net, bits] of roots) want(net, bits);
  for (let i = order.length - 1; i >= 0; i--) {
    const net = at(order, i);
    const cell = drivers[net];
    const bits = widths[net];
    if (cell && bits) wantOperands(cell, at(inputs, net), bits);
  }
  return widths;
}
