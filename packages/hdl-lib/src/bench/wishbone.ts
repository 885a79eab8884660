import { callerLocation } from "@lateen/hdl-core";
import { ones, type SourceLocation } from "@lateen/netlist";
import type { Bench } from "@lateen/sim-wasm";
import type { Wishbone } from "../buses/wishbone";
import { checkOptions } from "../options";
import { protocolError } from "./support";

/** Makes Wishbone accesses. One that gets `err`, or no answer in time, throws. */
export interface WishboneHost {
  read(address: number | bigint): Promise<bigint>;
  /** `bytes` has a bit for each byte to write; by default all. */
  write(address: number | bigint, data: number | bigint, bytes?: number): Promise<void>;
}

/** Drives a design's Wishbone target. An access may take `within` cycles. */
export function wishboneHost(
  t: Bench,
  bus: Wishbone,
  options: { readonly domain?: string; readonly within?: number } = {},
): WishboneHost {
  checkOptions(options, "wishboneHost");
  const { domain, within = 1000 } = options;
  const everyByte = ones(bus.sel.width);
  const access = async (
    address: number | bigint,
    writes: boolean,
    src: SourceLocation | undefined,
  ): Promise<bigint> => {
    t.set(bus.adr, address);
    t.set(bus.we, writes);
    for (const line of [bus.cyc, bus.stb]) t.set(line, 1);
    let [ack, err, data] = [0n, 0n, 0n];
    for (let cycle = 0; cycle < within && !ack && !err; cycle++) {
      [ack, err, data] = await t.sample([bus.ack, bus.err, bus.datR], { domain });
    }
    for (const line of [bus.stb, bus.cyc]) t.set(line, 0);
    // An arbiter has to see `cyc` low at an edge before it passes the bus on.
    await t.tick(1, { domain });
    if (ack) return data;
    const what = `the ${writes ? "write to" : "read of"} 0x${address.toString(16)}`;
    return protocolError(
      t,
      src,
      `${what} ${err ? "was answered with err" : `got no answer in ${within} cycles`}`,
    );
  };
  return {
    read(address) {
      t.set(bus.sel, everyByte);
      return access(address, false, callerLocation());
    },
    async write(address, data, bytes) {
      t.set(bus.datW, data);
      t.set(bus.sel, bytes ?? everyByte);
      await access(address, true, callerLocation());
    },
  };
}
