/** FPGA vendors' own cells, which Verilog instantiates without defining. Yosys knows their ports. */
import type { JsonDesign, JsonModule } from "../import/json";
import { runYosysOrThrow, type RunListeners } from "../run/runner";
import type { FpgaFamily } from "./fpga";

const VENDORS: Readonly<Record<FpgaFamily, { names: RegExp; files: readonly string[] }>> = {
  ice40: {
    names:
      /^SB_(IO(_OD|_I3C)?|GB(_IO)?|PLL40_\w+|RAM40_4K\w*|SPRAM256KA|DFF\w*|LUT4|CARRY|MAC16|[HL]FOSC|WARMBOOT|RGBA?_DRV|LEDDA_IP|LED_DRV_CUR|I2C|SPI|FILTER_50NS)$/,
    files: ["+/ice40/cells_sim.v"],
  },
  ecp5: {
    names:
      /^(EHXPLLL|TRELLIS_\w+|DC[CS][AC]|P?DPW?16KD|MULT18X18D|ALU54B|USRMCLK|JTAGG|OSCG|DELAY[FG]|[IO]DDR(X[12]F|71B)|CLKDIVF|ECLKSYNCB|ECLKBRIDGECS|DCUA|EXTREFB|CCU2C|BB(P[UD])?|OBZ)$/,
    files: ["+/ecp5/cells_sim.v", "+/ecp5/cells_bb.v"],
  },
};

/** The family that has a primitive of this name, if any has. */
export function familyOfPrimitive(name: string): FpgaFamily | undefined {
  return (Object.keys(VENDORS) as FpgaFamily[]).find((family) => VENDORS[family].names.test(name));
}

interface Primitive extends JsonModule {
  readonly parameter_default_values?: object;
}

function declare(name: string, { ports = {}, parameter_default_values = {} }: Primitive): string {
  // Only the values that an instance gives are passed on, so the defaults do not matter.
  const parameters = Object.keys(parameter_default_values).map(
    (parameter) => `parameter ${parameter} = 0;`,
  );
  const list = Object.entries(ports).map(
    ([port, { direction, bits }]) => `${direction} [${bits.length - 1}:0] ${port}`,
  );
  return `(* blackbox *) module ${name}(${list.join(", ")}); ${parameters.join(" ")} endmodule\n`;
}

/** Verilog that declares these primitives as black boxes. */
export async function declarePrimitives(
  names: readonly string[],
  { onLoad }: RunListeners,
): Promise<string> {
  const families = new Set(names.flatMap((name) => familyOfPrimitive(name) ?? []));
  const files = [...families].flatMap((family) => VENDORS[family].files);
  const script = [`read_verilog -lib -nowb ${files.join(" ")}`, "write_json"];
  const { output } = await runYosysOrThrow({ script, quiet: true, onLoad });
  const { modules } = JSON.parse(output) as JsonDesign;
  return Object.entries(modules)
    .flatMap(([name, module]) => (names.includes(name) ? declare(name, module) : []))
    .join("");
}
