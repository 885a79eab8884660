/** The properties of objects, and `-filter` expressions over them. */
import { clockPins } from "../static/clocks";
import { subcommand } from "../tcl/options";
import { globTest } from "../tcl/patterns";
import { TclFault, excerpt } from "../tcl/values";
import type { Circuit } from "../static/circuit";
import { fullName, ownName, type DesignObject } from "./objects";

type Property = (object: DesignObject, circuit: Circuit) => string | number | boolean | undefined;

const refName: Property = ({ gate = -1, module = -1 }, { netlist }) =>
  netlist.gates[gate]?.type ?? netlist.modules[module]?.module;
const isClockPin: Property = ({ gate = -1, kind, pins }, circuit) =>
  kind === "pin" && clockPins(circuit, gate).some((pin) => pins.includes(pin));

const PROPERTIES: Readonly<Record<string, Property>> = {
  name: ownName,
  full_name: fullName,
  lib_pin_name: ownName,
  direction: ({ direction }) => direction,
  port_direction: ({ direction }) => direction?.replace("put", ""),
  pin_direction: ({ direction }) => direction?.replace("put", ""),
  ref_name: refName,
  is_hierarchical: ({ module }) => module !== undefined,
  is_sequential: ({ gate = -1 }, circuit) => clockPins(circuit, gate).length > 0,
  is_register_clock: isClockPin,
  is_clock_pin: isClockPin,
  period: ({ clock }, { library }) => clock && Number((clock.period / library.timeUnit).toFixed(6)),
  is_generated: ({ clock }) => clock && clock.derivation !== undefined,
  is_virtual: ({ clock }) => clock && clock.sources.length === 0,
};

export function propertyOf(object: DesignObject, name: string, circuit: Circuit): string {
  const value = subcommand(PROPERTIES, name)(object, circuit);
  if (value === undefined) throw new TclFault(`a ${object.kind} has no ${name}`);
  if (typeof value === "boolean") return value ? "1" : "0";
  return typeof value === "number" && Number.isInteger(value) ? value.toFixed(1) : String(value);
}

type Test = (object: DesignObject) => boolean;

/** Other tools' spellings of the values here. */
const SPELLINGS = new Map([
  ["true", "1"],
  ["false", "0"],
]);
const MOST_TOKENS = 400;

function comparison(name: string, sign: string, written: string, circuit: Circuit): Test {
  const unquoted = written.replace(/^"|"$/g, "");
  const isShort = name === "direction" && /^(in|out)$/.test(unquoted);
  const wanted = isShort
    ? `${unquoted}put`
    : (name.startsWith("is_") && SPELLINGS.get(unquoted)) || unquoted;
  const matches = sign.endsWith("~")
    ? globTest(wanted.replace(/\\?([[\]])/g, "\\$1"))
    : (value: string): boolean => value === wanted || (name === "period" && +value === +wanted);
  return (object) => matches(propertyOf(object, name, circuit)) === sign.startsWith("=");
}

/** Reads such as `direction == input && name !~ clk*`. */
export function filterTest(text: string, circuit: Circuit): Test {
  const tokens = text.match(/"[^"]*"|&&|\|\||[=!][=~]|[^\s"&|=!()]+|\S/g) ?? [];
  const fault = new TclFault(
    `cannot read the filter ${excerpt(text)}`,
    "It may use == != =~ !~ ! && || and brackets.",
  );
  if (tokens.length > MOST_TOKENS) throw fault;
  const accept = (sign: string): boolean => tokens[0] === sign && tokens.shift() !== undefined;
  const term = (): Test => {
    if (accept("!")) {
      const inner = term();
      return (object) => !inner(object);
    }
    if (accept("(")) {
      const inner = either();
      if (!accept(")")) throw fault;
      return inner;
    }
    const name = tokens.shift()?.replace(/^@/, "") ?? "";
    const isCompared = /^[=!][=~]$/.test(tokens[0] ?? "");
    const [sign = "", value] = isCompared ? tokens.splice(0, 2) : ["==", "1"];
    if (!/^\w+$/.test(name) || value === undefined) throw fault;
    return comparison(name, sign, value, circuit);
  };
  const chain = (sign: string, part: () => Test, how: "every" | "some") => (): Test => {
    const tests = [part()];
    while (accept(sign)) tests.push(part());
    return (object) => tests[how]((test) => test(object));
  };
  const either: () => Test = chain("||", chain("&&", term, "every"), "some");
  const test = either();
  if (tokens.length > 0) throw fault;
  return test;
}
