import {
  formatLocation,
  type CheckCell,
  type FormatField,
  type FormatPart,
  type PrintCell,
} from "@lateen/netlist";
import { quoted, utf8 } from "../text";
import type { Expressions } from "./expression";
import { AWAKE } from "./prelude";
import { alwaysAt, alwaysBlock } from "./state";
import { BINDING, indented, infix, literal, prefix, withSign, type Expression } from "./syntax";

const CONVERSIONS = { decimal: "d", hex: "h", binary: "b", octal: "o", char: "c", string: "s" };

/** A `%` conversion and its argument. */
function fieldText(expressions: Expressions, field: FormatField): [string, string] {
  const { context } = expressions;
  const { type, signed, width } = context.net(field.net);
  const value = expressions.often(field.net, field.as === "char" ? 8 : width);
  const flag = field.pad === "right" ? "-" : field.pad === "zero" ? "0" : "";
  const layout = field.width ? `${flag}${field.width}` : field.as === "char" ? "" : "0";
  if (field.as === "name" && type?.kind === "enum") {
    // Names are padded to one length with zero bytes, which `%s` skips.
    const longest = type.members.reduce((most, { name }) => Math.max(most, utf8(name).length), 1);
    const padded = (name: string): string => {
      const spare = longest - utf8(name).length;
      return spare === 0 ? quoted(name) : `{${literal(0n, 8 * spare).text}, ${quoted(name)}}`;
    };
    const arms = type.members.map(({ name, value: bits }) => {
      const isMember = infix(value, "==", context.valueFor(field.net, bits), BINDING.comparison);
      return `${isMember.text} ? ${padded(name)} : `;
    });
    return [`%${layout}s`, arms.join("") + padded("?")];
  }
  const conversion = CONVERSIONS[field.as === "name" ? "decimal" : field.as];
  return [`%${layout}${conversion}`, withSign(value, signed && conversion === "d").text];
}

/** The arguments of `$write` or `$fatal`. */
function formatArguments(expressions: Expressions, parts: readonly FormatPart[]): string {
  const values: string[] = [];
  const format = parts.map((part) => {
    if (typeof part === "string") return part.replaceAll("%", "%%");
    const [conversion, value] = "time" in part ? ["%0t", "$time"] : fieldText(expressions, part);
    values.push(value);
    return conversion;
  });
  return [quoted(format.join("")), ...values].join(", ");
}

function failure(expressions: Expressions, cell: CheckCell): string {
  const place =
    cell.src && expressions.context.file.options.sourceLocations
      ? `${formatLocation(cell.src)}: `
      : "";
  const heading = `${place}${cell.flavor === "assert" ? "assertion" : "assumption"} failed`;
  const parts = cell.message.length > 0 ? [`${heading}: `, ...cell.message] : [heading];
  return `$fatal(1, ${formatArguments(expressions, parts)});`;
}

/** A proof sees checks as `assert`, `assume` and `cover`, a simulator as `$fatal`, synthesis not at all. */
export function monitorBlock(expressions: Expressions, cell: CheckCell | PrintCell): string[] {
  const { context } = expressions;
  const { trigger } = cell;
  const enable = context.constant(cell.enable) ? undefined : expressions.often(cell.enable);
  const when = (condition: Expression | undefined, statement: string): string[] => [
    (condition ? `if (${condition.text}) ${statement}` : statement) + context.place(cell.src),
  ];
  const simulated = (body: readonly string[]): string[] => {
    if (trigger) return alwaysBlock(alwaysAt(context, trigger), body);
    context.usesWake = true;
    return alwaysBlock(`always @*${context.file.prelude.use("LATEEN_SETTLED_OR", AWAKE)}`, body);
  };
  if (cell.kind === "print") {
    const body = when(enable, `$write(${formatArguments(expressions, cell.format)});`);
    return ["`ifndef SYNTHESIS `ifndef FORMAL", ...indented(simulated(body)), "`endif `endif"];
  }
  const condition = expressions.often(cell.condition);
  const proved = alwaysBlock(
    trigger ? alwaysAt(context, trigger) : "always @*",
    when(enable, `${cell.flavor} (${condition.text});`),
  );
  if (cell.flavor === "cover") return ["`ifdef FORMAL", ...indented(proved), "`endif"];
  const broken = prefix("!", condition);
  const body = when(
    enable ? infix(enable, "&&", broken, BINDING.logical) : broken,
    failure(expressions, cell),
  );
  return [
    "`ifdef FORMAL",
    ...indented(proved),
    "`else `ifndef SYNTHESIS",
    ...indented(simulated(body)),
    "`endif `endif",
  ];
}
