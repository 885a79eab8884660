import type { CellId, CheckCell, FormatField, FormatPart, PrintCell } from "@lateen/netlist";
import { textBits, utf8 } from "../text";
import { constant, resize, widthOf, type Chunk, type Signal } from "./model";
import type { ModuleBuilder } from "./module-builder";
import { flag } from "./state";

const BASES = { decimal: "d", hex: "h", binary: "b", octal: "o" };

/** The characters of the name of an enum's member, or `?` for bits that are no member's. */
function memberName(builder: ModuleBuilder, field: FormatField): Signal | undefined {
  const { type, width } = builder.net(field.net);
  if (field.as !== "name" || type?.kind !== "enum") return undefined;
  const size = 8 * type.members.reduce((most, { name }) => Math.max(most, utf8(name).length), 1);
  return type.members.reduceRight(
    (other, { name, value }) => {
      const isMember = builder.binary(
        "$eq",
        builder.read(field.net),
        constant(value, width),
        false,
        1,
      );
      return builder.mux(isMember, constant(textBits(name), size), other);
    },
    constant(textBits("?"), size),
  );
}

/** A placeholder in Yosys's format syntax, `{size:justify padding width base sign}`, and its bits. */
function lowerField(builder: ModuleBuilder, field: FormatField): [string, Signal] {
  const { as, pad } = field;
  const { width, signed } = builder.net(field.net);
  const name = memberName(builder, field);
  const layout = `${pad === "right" ? "< " : pad === "zero" ? "=0" : "> "}${field.width ?? 0}`;
  if (name || as === "char" || as === "string") {
    const size = as === "char" ? 8 : 8 * Math.ceil(width / 8);
    const bits = name ?? resize(builder.read(field.net), false, size);
    return [`{${widthOf(bits)}:${layout.replace("=", ">")}c}`, bits];
  }
  const base = as === "hex" && field.upperCase ? "H" : BASES[as === "name" ? "decimal" : as];
  return [
    `{${width}:${layout}${base}${signed && base === "d" ? "s" : "u"}}`,
    builder.read(field.net),
  ];
}

export function lowerMonitor(
  builder: ModuleBuilder,
  cell: CheckCell | PrintCell,
  id: CellId,
): void {
  const ARGS: Chunk[] = [];
  const spellPart = (part: FormatPart): string => {
    if (typeof part === "string") return part.replace(/[{}]/g, "$&$&");
    if ("time" in part) return "{0:> 0t}";
    const [placeholder, bits] = lowerField(builder, part);
    ARGS.push(...bits);
    return placeholder;
  };
  const FORMAT = (cell.kind === "check" ? cell.message : cell.format).map(spellPart).join("");
  const { trigger } = cell;
  const parameters = {
    FORMAT,
    ARGS_WIDTH: widthOf(ARGS),
    // The higher priority acts first.
    PRIORITY: builder.netlist.cells.length - id,
    TRG_ENABLE: flag(trigger !== undefined),
    TRG_WIDTH: trigger ? 1 : 0,
    TRG_POLARITY: trigger ? flag(trigger.edge === "rising") : { width: 0, value: 0n },
  };
  const inputs = {
    TRG: trigger ? builder.read(trigger.clock) : [],
    EN: builder.read(cell.enable),
    ARGS,
  };
  if (cell.kind === "print") builder.main("$print", parameters, inputs, {});
  else
    builder.main(
      "$check",
      { ...parameters, FLAVOR: cell.flavor },
      { ...inputs, A: builder.read(cell.condition) },
      {},
    );
}
