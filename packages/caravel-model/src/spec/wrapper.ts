import { designError, type SourceLocation } from "@lateen/netlist";
import { CHIP_TITLES, digitalPads, type Chip } from "./pads";

export interface WrapperPort {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  readonly width: number;
}

export const WRAPPER_NAMES = {
  caravel: "user_project_wrapper",
  caravan: "user_analog_project_wrapper",
} as const;

/** Ports of the wrapper only while `USE_POWER_PINS` is defined. */
export const POWER_PINS = ["vdda1", "vdda2", "vssa1", "vssa2", "vccd1", "vccd2", "vssd1", "vssd2"];

/** In the order of the wrapper's header. The `inout` ones are analog, and are not simulated. */
export function wrapperPorts(chip: Chip): WrapperPort[] {
  const pads = digitalPads(chip).length;
  const ports = (
    direction: WrapperPort["direction"],
    widths: Record<string, number>,
  ): WrapperPort[] => Object.entries(widths).map(([name, width]) => ({ name, direction, width }));
  const analog = {
    gpio_analog: 18,
    gpio_noesd: 18,
    io_analog: 11,
    io_clamp_high: 3,
    io_clamp_low: 3,
  };
  return [
    ...ports("input", { wb_clk_i: 1, wb_rst_i: 1, wbs_stb_i: 1, wbs_cyc_i: 1, wbs_we_i: 1 }),
    ...ports("input", { wbs_sel_i: 4, wbs_dat_i: 32, wbs_adr_i: 32 }),
    ...ports("output", { wbs_ack_o: 1, wbs_dat_o: 32 }),
    ...ports("input", { la_data_in: 128 }),
    ...ports("output", { la_data_out: 128 }),
    ...ports("input", {
      la_oenb: 128,
      io_in: pads,
      ...(chip === "caravan" && { io_in_3v3: pads }),
    }),
    ...ports("output", { io_out: pads, io_oeb: pads }),
    ...ports("inout", chip === "caravan" ? analog : { analog_io: 29 }),
    ...ports("input", { user_clock2: 1 }),
    ...ports("output", { user_irq: 3 }),
  ];
}

/** A port of the user's project. */
export interface ProjectPort extends WrapperPort {
  readonly src?: SourceLocation | undefined;
}

/** What a project's port is wired to. */
export interface Plug {
  readonly port: ProjectPort;
  readonly to: WrapperPort;
  readonly inverted: boolean;
}

/** The ports of a default clock domain, which the Wishbone clock and reset serve. */
const DOMAIN_PORTS = new Map([
  ["clk", "wb_clk_i"],
  ["rst", "wb_rst_i"],
  ["rst_n", "wb_rst_i"],
]);

/** Matches a project's ports with the wrapper's, by name. Throws `DesignError` if one does not fit. */
export function plugsOf(chip: Chip, project: string, ports: readonly ProjectPort[]): Plug[] {
  const supplies = POWER_PINS.map((name): WrapperPort => ({ name, direction: "inout", width: 1 }));
  const sockets = wrapperPorts(chip);
  return ports.map((port) => {
    const refuse = (problem: string, fix: string): never => {
      const message = `${project} does not fit into ${CHIP_TITLES[chip]}: ${problem}`;
      throw designError({ code: "caravel-port", message, fix, src: port.src });
    };
    const name = DOMAIN_PORTS.get(port.name) ?? port.name;
    const to =
      [...sockets, ...supplies].find((socket) => socket.name === name) ??
      refuse(
        `${WRAPPER_NAMES[chip]} has no port ${port.name}`,
        `Use any of: ${sockets.map((socket) => socket.name).join(", ")}.`,
      );
    if (to.direction !== "inout" && to.direction !== port.direction) {
      refuse(`${port.name} is an ${port.direction}`, `Make it an ${to.direction}.`);
    }
    if (to.width !== port.width)
      refuse(`${port.name} has ${port.width} bits`, `Give it ${to.width}.`);
    return { port, to, inverted: port.name === "rst_n" };
  });
}

/** What an output of the wrapper holds if the project has no such port: no pad is driven. */
export function restingValue({ name, width }: WrapperPort): bigint {
  return name === "io_oeb" ? (1n << BigInt(width)) - 1n : 0n;
}
