import type { Driver, NetId } from "@lateen/netlist";
import type { Translators } from "./context";
import { port, type JsonCell, type JsonValues } from "./json";
import { operator } from "./operators";
import { indexedWord } from "./selectors";

/** The name of an input, or an operation on formulas. */
type Formula =
  | string
  | readonly ["buf" | "not", Formula]
  | readonly ["and" | "or" | "xor", Formula, Formula]
  | readonly ["mux", Formula, Formula, Formula];

const GATES: Readonly<Record<string, Exclude<Formula, string>>> = {
  $_BUF_: ["buf", "A"],
  $_NOT_: ["not", "A"],
  $_AND_: ["and", "A", "B"],
  $_NAND_: ["not", ["and", "A", "B"]],
  $_OR_: ["or", "A", "B"],
  $_NOR_: ["not", ["or", "A", "B"]],
  $_XOR_: ["xor", "A", "B"],
  $_XNOR_: ["not", ["xor", "A", "B"]],
  $_ANDNOT_: ["and", "A", ["not", "B"]],
  $_ORNOT_: ["or", "A", ["not", "B"]],
  $_MUX_: ["mux", "S", "B", "A"],
  $_NMUX_: ["not", ["mux", "S", "B", "A"]],
  $_AOI3_: ["not", ["or", ["and", "A", "B"], "C"]],
  $_OAI3_: ["not", ["and", ["or", "A", "B"], "C"]],
  $_AOI4_: ["not", ["or", ["and", "A", "B"], ["and", "C", "D"]]],
  $_OAI4_: ["not", ["and", ["or", "A", "B"], ["or", "C", "D"]]],
};

const gates = Object.entries(GATES).map(([type, formula]) => {
  const translator = operator((cell, wiring) => {
    const net = (part: Formula): NetId =>
      typeof part === "string" ? wiring.exact(port(cell, part)) : wiring.make(1, driver(part));
    const driver = (part: Exclude<Formula, string>): Driver => {
      if (part.length === 2) return { kind: part[0], a: net(part[1]) };
      if (part.length === 3) return { kind: part[0], a: net(part[1]), b: net(part[2]) };
      return { kind: "mux", select: net(part[1]), whenTrue: net(part[2]), whenFalse: net(part[3]) };
    };
    return driver(formula);
  });
  return [type, translator] as const;
});

const wideMuxes = [2, 3, 4].map((selects) => {
  const translator = operator((cell, wiring) => {
    const gather = (names: string): ReturnType<typeof port> =>
      names.split("").flatMap((name) => port(cell, name));
    const inputs = gather("ABCDEFGHIJKLMNOP".slice(0, 2 ** selects));
    return indexedWord(wiring, inputs, gather("STUV".slice(0, selects)), 1);
  });
  return [`$_MUX${2 ** selects}_`, translator] as const;
});

/** Single-bit logic gates. */
export const gateTranslators: Translators = Object.fromEntries([...gates, ...wideMuxes]);

/**
 * For each family of single-bit storage and the number of letters after its name: the word-level
 * cell, and what each letter sets. `pin:PORT` is the polarity of a pin, and a bare name a value.
 */
const STORAGE: Readonly<Record<string, readonly [string, ...string[]]>> = {
  DFF1: ["$dff", "C:CLK"],
  DFF3: ["$adff", "C:CLK", "R:ARST", "ARST_VALUE"],
  DFFE2: ["$dffe", "C:CLK", "E:EN"],
  DFFE4: ["$adffe", "C:CLK", "R:ARST", "ARST_VALUE", "E:EN"],
  ALDFF2: ["$aldff", "C:CLK", "L:ALOAD"],
  ALDFFE3: ["$aldffe", "C:CLK", "L:ALOAD", "E:EN"],
  DFFSR3: ["$dffsr", "C:CLK", "S:SET", "R:CLR"],
  DFFSRE4: ["$dffsre", "C:CLK", "S:SET", "R:CLR", "E:EN"],
  SDFF3: ["$sdff", "C:CLK", "R:SRST", "SRST_VALUE"],
  SDFFE4: ["$sdffe", "C:CLK", "R:SRST", "SRST_VALUE", "E:EN"],
  SDFFCE4: ["$sdffce", "C:CLK", "R:SRST", "SRST_VALUE", "E:EN"],
  DLATCH1: ["$dlatch", "E:EN"],
  DLATCH3: ["$adlatch", "E:EN", "R:ARST", "ARST_VALUE"],
  DLATCHSR3: ["$dlatchsr", "E:EN", "S:SET", "R:CLR"],
  SR2: ["$sr", "S:SET", "R:CLR"],
};

/** Rewrites a single-bit flip-flop, latch or tri-state buffer as the word-level cell it equals. */
export function asWordCell(cell: JsonCell): JsonCell {
  if (cell.type === "$_TBUF_") {
    const connections = { A: port(cell, "A"), EN: port(cell, "E"), Y: port(cell, "Y") };
    return { ...cell, type: "$tribuf", connections };
  }
  const [, family, letters = ""] = /^\$_([A-Z]+)_([NP01]+)_$/.exec(cell.type) ?? [];
  const [type, ...fields] = STORAGE[`${family}${letters.length}`] ?? [];
  if (type === undefined) return cell;
  const parameters: Record<string, JsonValues[string]> = {};
  const connections = { ...cell.connections };
  for (const [index, field] of fields.entries()) {
    const [pin = "", name] = field.split(":");
    parameters[name ? `${name}_POLARITY` : pin] = /[P1]/.test(letters.charAt(index)) ? "1" : "0";
    if (name) connections[name] = port(cell, pin);
  }
  return { ...cell, type, parameters, connections };
}
