// The manual's register tables are made from the description. `npm run api:update` rewrites them.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { fieldBits, hexDigits, PAD_MODES, registersOf, spiAddresses, type Register } from "../src";

const MANUAL = fileURLToPath(new URL("../../../docs/caravel.md", import.meta.url));

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "-"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function registerRow(register: Register): string[] {
  const { name, address, reset, width, writable, about, fields, trap } = register;
  const bits =
    fields.length > 1
      ? fields.map((field) => `${fieldBits(field)} \`${field.name}\``).join(", ")
      : fieldBits(fields[0]!);
  const value = reset === undefined ? "" : hexDigits(reset, Math.ceil(width / 4));
  const meaning = `${about}${writable ? "" : "; read only"}. ${trap ?? ""}`;
  return [`\`${name}\``, spiAddresses(register), hexDigits(address, 8), bits, value, meaning];
}

function reference(): string {
  const isPad = ({ name }: Register) => name.startsWith("reg_mprj_io_");
  const pads = registersOf().filter(isPad);
  const others = registersOf().filter((register) => !isPad(register));
  return [
    "## Registers",
    "Addresses and values are hex. Registers with no SPI address are the LiteX management SoC's. On Caravan, `reg_clk_out_dest` has two more bits: 3 puts the user clock on pad 31, and 4 the core clock on pad 30.",
    table(["Name", "SPI", "Wishbone", "Bits", "Reset", "Meaning"], others.map(registerRow)),
    "### Staged modes",
    table(
      ["Name", "SPI, high byte first", "Wishbone", "Reset", "Beware"],
      pads.map((pad) => [
        `\`${pad.name}\``,
        spiAddresses(pad),
        hexDigits(pad.address, 8),
        hexDigits(pad.reset!, 4),
        pad.trap ?? "",
      ]),
    ),
    table(
      ["Bits", "Field", "Meaning"],
      pads[0]!.fields.map((field) => [fieldBits(field), `\`${field.name}\``, field.about]),
    ),
    table(
      ["Mode", "Word"],
      PAD_MODES.map(({ name, word }) => [`\`${name}\``, hexDigits(word, 4)]),
    ),
  ].join("\n\n");
}

test("the manual's registers are those of the description", async () => {
  const [prose] = readFileSync(MANUAL, "utf8").split(/^## Registers$/m);
  await expect(
    await format(prose + reference(), { ...(await resolveConfig(MANUAL)), parser: "markdown" }),
  ).toMatchFileSnapshot(MANUAL);
});
