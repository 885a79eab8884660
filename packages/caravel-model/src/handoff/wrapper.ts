import type { Chip } from "../spec/pads";
import {
  POWER_PINS,
  restingValue,
  WRAPPER_NAMES,
  wrapperPorts,
  type Plug,
  type WrapperPort,
} from "../spec/wrapper";

function declaration({ name, direction, width }: WrapperPort): string {
  return `    ${direction.padEnd(6)} wire ${(width > 1 ? `[${width - 1}:0]` : "").padEnd(7)} ${name}`;
}

function withPower(lines: string[]): string[] {
  return lines.length > 0 ? ["`ifdef USE_POWER_PINS", ...lines, "`endif"] : [];
}

/** The supply of the digital user area, unless the design names supplies of its own. */
function addedSupplies(plugs: readonly Plug[]): string[] {
  const hasOwn = plugs.some(({ to }) => POWER_PINS.includes(to.name));
  return hasOwn || plugs.length === 0 ? [] : ["vccd1", "vssd1"];
}

/** Gives the module `name` of a Verilog text the supply pins that it needs as a hardened macro. */
export function withSupplies(verilog: string, name: string, plugs: readonly Plug[]): string {
  const pins = withPower(addedSupplies(plugs).map((pin) => `  inout  wire ${pin},`));
  const header = `module ${name} (`;
  return verilog.replace(`\n${header}\n`, () => ["", header, ...pins, ""].join("\n"));
}

/** The wrapper with the exact ports that the harness expects, around the module `design`. */
export function writeWrapper(chip: Chip, design: string, plugs: readonly Plug[]): string {
  const ports = wrapperPorts(chip);
  const connection = ({ port, to, inverted }: Plug): string =>
    `      .${port.name}(${inverted ? "~" : ""}${to.name})`;
  const signals = plugs.filter(({ to }) => !POWER_PINS.includes(to.name));
  const supplies = plugs.filter(({ to }) => POWER_PINS.includes(to.name));
  const unused = ports.filter(
    ({ name, direction }) => direction === "output" && !plugs.some(({ to }) => to.name === name),
  );
  return [
    "`default_nettype none",
    "",
    `module ${WRAPPER_NAMES[chip]} #(`,
    "    parameter BITS = 32",
    ") (",
    ...withPower(
      POWER_PINS.map((name) => `${declaration({ name, direction: "inout", width: 1 })},`),
    ),
    ports.map(declaration).join(",\n"),
    ");",
    "",
    `  ${design} mprj (`,
    ...withPower(supplies.map((plug) => `${connection(plug)},`)),
    ...withPower(addedSupplies(plugs).map((pin) => `      .${pin}(${pin}),`)),
    signals.map(connection).join(",\n"),
    "  );",
    ...(unused.length > 0 ? ["", "  // The design has no such ports."] : []),
    ...unused.map(
      (port) => `  assign ${port.name} = ${port.width}'h${restingValue(port).toString(16)};`,
    ),
    "",
    "endmodule",
    "",
    "`default_nettype wire",
    "",
  ].join("\n");
}
