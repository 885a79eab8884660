import {
  UNCHECKED_ATTRIBUTE,
  at,
  type CheckCell,
  type FormatField,
  type FormatPart,
  type NetId,
  type Trigger,
} from "@lateen/netlist";
import { unsupported, type ModuleContext, type Translator, type Translators } from "./context";
import { attributesOf, bitsParameter, flag, isConstant, port, textParameter } from "./json";
import type { JsonCell } from "./json";
import type { Wiring } from "./wiring";

/** A doubled brace, or `{size:` justification, padding, width, base and flags `}`. */
const FORMAT_FIELD = /\{\{|\}\}|\{(\d+):(?:([<>=])([^])(\d*))?([bodhHcUtr])([^}]*)\}/g;

const BASES: Readonly<Record<string, FormatField["as"]>> = {
  b: "binary",
  o: "octal",
  d: "decimal",
  h: "hex",
  H: "hex",
  c: "string",
  U: "char",
};

function formatOf(cell: JsonCell, wiring: Wiring): FormatPart[] {
  const format = textParameter(cell, "FORMAT");
  const parts: FormatPart[] = [];
  let [position, argument] = [0, 0];
  for (const match of format.matchAll(FORMAT_FIELD)) {
    const [whole, size, justify, padding, width, base = "", flags = ""] = match;
    parts.push(format.slice(position, match.index));
    position = match.index + whole.length;
    const bits = port(cell, "ARGS").slice(argument, (argument += Number(size ?? 0)));
    const as = BASES[base];
    if (size === undefined) parts.push(whole.charAt(0));
    else if (as === undefined) parts.push({ time: true });
    else {
      parts.push({
        net: as === "decimal" ? wiring.number(bits, flags.endsWith("s")) : wiring.exact(bits),
        as,
        width: Number(width) || undefined,
        pad: justify === "<" ? "right" : padding === "0" ? "zero" : "left",
        upperCase: base === "H" || undefined,
      });
    }
  }
  return [...parts, format.slice(position)].filter((part) => part !== "");
}

/** When a `$print` or `$check` acts. */
function occasion(cell: JsonCell, context: ModuleContext): { enable: NetId; trigger?: Trigger } {
  const { wiring } = context;
  const enable = wiring.exact(port(cell, "EN"));
  if (!flag(cell, "TRG_ENABLE")) return { enable };
  if (port(cell, "TRG").length === 0) {
    // In an `initial` block. What never changes is reported once anyway.
    if (["EN", "A", "ARGS"].every((name) => isConstant(port(cell, name)))) return { enable };
    return { enable: wiring.make(1, { kind: "and", a: enable, b: context.initialState() }) };
  }
  const polarities = bitsParameter(cell, "TRG_POLARITY");
  const lines = port(cell, "TRG");
  const rises = (index: number): boolean => Boolean((polarities >> BigInt(index)) & 1n);
  const clock = lines.length > 1 ? lines.indexOf(context.likeliestClock(lines)) : 0;
  // The other lines are asynchronous resets, whose tests `proc` has taken out of the enable.
  const outsideReset = lines.reduce<NetId>((a, bit, index) => {
    if (index === clock) return a;
    const line = wiring.exact([bit]);
    const b = rises(index) ? wiring.make(1, { kind: "not", a: line }) : line;
    return wiring.make(1, { kind: "and", a, b });
  }, enable);
  const edge = rises(clock) ? "rising" : "falling";
  return { enable: outsideReset, trigger: { clock: wiring.exact([at(lines, clock)]), edge } };
}

function isFlavor(flavor: string): flavor is CheckCell["flavor"] {
  return ["assert", "assume", "cover"].includes(flavor);
}

const SEVERAL_EDGES = {
  [UNCHECKED_ATTRIBUTE]: "Yosys does not keep on which of its block's edges it applies",
};

function check(label: string | undefined): Translator {
  return (cell, context) => {
    const { wiring } = context;
    const flavor = cell.type === "$check" ? textParameter(cell, "FLAVOR") : cell.type.slice(1);
    if (!isFlavor(flavor)) {
      throw unsupported(cell, "a liveness property", "State a bound in cycles and assert that.");
    }
    wiring.builder.cell({
      kind: "check",
      scope: 0,
      name: label,
      src: wiring.src,
      attributes:
        port(cell, "TRG").length > 1
          ? { ...attributesOf(cell), ...SEVERAL_EDGES }
          : attributesOf(cell),
      flavor,
      condition: wiring.exact(port(cell, "A")),
      message: formatOf(cell, wiring),
      ...occasion(cell, context),
    });
  };
}

const CHECKS = ["$check", "$assert", "$assume", "$cover", "$live", "$fair"];

/** The translator for a property, which keeps its label. */
export function checkTranslator(cell: JsonCell, name: string): Translator | undefined {
  return CHECKS.includes(cell.type) ? check(cell.hide_name === 0 ? name : undefined) : undefined;
}

const refuseForAll: Translator = (cell) => {
  throw unsupported(
    cell,
    "a value that stands for all values at once",
    "Use $anyconst or $anyseq, or a generate loop.",
  );
};

const ignore: Translator = () => undefined;

/** Printing, the free values of proofs, and cells that only annotate. */
export const effectTranslators: Translators = {
  $print: (cell, context) => {
    const { wiring } = context;
    const format = formatOf(cell, wiring);
    wiring.builder.cell({
      kind: "print",
      scope: 0,
      src: wiring.src,
      format,
      ...occasion(cell, context),
    });
  },
  $anyseq: (_, context) => context.drive("Y", { kind: "anyValue" }),
  $anyconst: (_, context) => context.drive("Y", { kind: "anyConstant" }),
  $allseq: refuseForAll,
  $allconst: refuseForAll,
  $initstate: (_, context) => context.drive("Y", { kind: "buf", a: context.initialState() }),
  $scopeinfo: ignore,
  $specify2: ignore,
  $specify3: ignore,
  $specrule: ignore,
};
