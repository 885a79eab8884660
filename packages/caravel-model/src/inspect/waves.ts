import type { Bus } from "../host/scripts";

/** The lines on which each host's transactions can be seen. */
export const BUS_SIGNALS: Readonly<Record<Bus, readonly string[]>> = {
  wishbone: ["stb", "ack", "we", "adr", "wdata", "rdata"].map((line) => `cpu.bus_${line}`),
  spi: ["csb", "sck", "sdi", "sdo"].map((line) => `host.${line}`),
};

const rows = (paths: readonly string[]): { path: string }[] => paths.map((path) => ({ path }));

/** The rows of a first view of the chip. */
export const FIRST_WAVES = [
  ...rows(["clk", "pads"]),
  { group: "Wishbone", rows: rows(BUS_SIGNALS.wishbone) },
  { group: "SPI", rows: rows(BUS_SIGNALS.spi) },
  {
    group: "Chains",
    rows: rows(["clock", "data1", "data2", "load"].map((line) => `core.chain.${line}`)),
  },
  {
    group: "Project",
    rows: rows(["wb_rst_i", "io_in", "io_out", "io_oeb"].map((port) => `mprj.${port}`)),
  },
];
