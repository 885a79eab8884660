import type { IntegralType, Range, Type } from "../tree";

const rangeText = ({ left, right }: Range): string => `[${left}:${right}]`;
const WORDS: Readonly<Record<number, string>> = {
  8: "byte",
  16: "shortint",
  32: "int",
  64: "longint",
};

function packedName(type: IntegralType, dimensions = "", signed = type.signed): string {
  const { shape, width, fourState } = type;
  if (shape?.kind === "array")
    return packedName(shape.element, dimensions + rangeText(shape.range), signed);
  if (shape) return `${shape.kind === "enum" ? "enum" : `packed ${shape.kind}`}${dimensions}`;
  const word =
    signed && dimensions === ""
      ? fourState
        ? width === 32 && "integer"
        : WORDS[width]
      : undefined;
  return (
    word ||
    `${fourState ? "logic" : "bit"}${signed ? " signed" : ""}${dimensions}${width > 1 ? `[${width - 1}:0]` : ""}`
  );
}

/** As `$typename` gives it, and as messages show it. */
export function typeName(type: Type, dimensions = ""): string {
  switch (type.kind) {
    case "array":
      return typeName(type.element, dimensions + rangeText(type.range));
    case "dynamic":
      return typeName(type.element, `${dimensions}[]`);
    case "queue":
      return typeName(type.element, `${dimensions}[$]`);
    case "associative":
      return typeName(type.element, `${dimensions}[${typeName(type.key)}]`);
    default: {
      const name =
        type.kind === "integral"
          ? packedName(type)
          : type.kind === "real" && type.short
            ? "shortreal"
            : type.kind;
      return dimensions ? `${name}$${dimensions}` : name;
    }
  }
}
