import { NetlistBuilder, type Driver, type NetId, type RegisterCell } from "@lateen/netlist";

/** A short way to write one-scope netlists by hand. */
export function sketch() {
  const builder = new NetlistBuilder();
  const scope = builder.scope({ name: "top", module: "top" });
  const shape = (width: number, signed = false) => ({ scope, width, signed });
  return {
    builder,
    input: (width = 1, signed = false) =>
      builder.port("input", { ...shape(width, signed), name: `i${builder.nets.length}` }),
    /** A net whose driver comes later. */
    net: (width = 1) => builder.net(shape(width)),
    make: (width: number, driver: Driver, signed = false) =>
      builder.drive(shape(width, signed), driver),
    drive: (out: NetId, driver: Driver) => builder.cell({ ...driver, scope, out }),
    constant: (width: number, value: bigint | number) =>
      builder.constant(shape(width), BigInt(value)),
    register: (clock: NetId, data: NetId, more: Partial<RegisterCell> = {}) =>
      ({ kind: "register", clock, edge: "rising", data, init: 0n, ...more }) as const,
  };
}
