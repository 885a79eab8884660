import { checkOptions } from "../options";
import { requireThat } from "../require";
import type { RegisterLayout, RegisterMap } from "./register-map";

export const ACCESS_NAMES = { rw: "read-write", ro: "read-only", w1c: "write 1 to clear" };

function macroName(...parts: string[]): string {
  return parts.map((part) => part.replace(/([a-z\d])([A-Z])/g, "$1_$2").toUpperCase()).join("_");
}

/** A comment that no text can end early or continue onto the next line. */
function comment(text: string): string {
  return `/* ${text.replace(/\s+/g, " ").replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "$& ")} */`;
}

/** A C header with each register's offset, each field's shift and mask, and, given `base`, accessors. */
export function cHeader(
  map: RegisterMap<unknown>,
  options: { readonly base?: number } = {},
): string {
  checkOptions(options, "cHeader");
  const { base } = options;
  const taken = new Set<string>();
  const define = (parts: string[], value: string): string => {
    const name = macroName(map.name, ...parts);
    requireThat(!taken.has(name), `two names of ${map.name} both become ${name} in C`);
    taken.add(name);
    return `#define ${name} ${value}`.trimEnd();
  };
  const hex = (value: number): string => `0x${value.toString(16)}u`;
  const lines = [
    `#ifndef ${macroName(map.name, "H_INCLUDED")}`,
    define(["H_INCLUDED"], ""),
    "",
    "#include <stdint.h>",
    "",
  ];
  if (base !== undefined) lines.push(define(["base"], hex(base)), "");
  for (const { name, address, description, fields } of map.registers) {
    if (description) lines.push(comment(description));
    lines.push(define([name, "offset"], hex(address)));
    if (base !== undefined) {
      lines.push(
        define([name], `(*(volatile uint${map.dataWidth}_t *)(uintptr_t)${hex(base + address)})`),
      );
    }
    for (const field of fields) {
      const about = [ACCESS_NAMES[field.access], field.description].filter(Boolean).join(": ");
      lines.push(`${define([name, field.name, "shift"], String(field.offset))} ${comment(about)}`);
      lines.push(
        define([name, field.name, "mask"], hex((2 ** field.width - 1) * 2 ** field.offset)),
      );
    }
    lines.push("");
  }
  return [...lines, "#endif", ""].join("\n");
}

/** WaveJSON for one register, as WaveDrom draws bit fields. */
export interface BitFieldDiagram {
  readonly reg: readonly {
    readonly bits: number;
    readonly name?: string;
    readonly attr?: string;
  }[];
  readonly config: { readonly bits: number };
}

function diagramOf({ fields }: RegisterLayout, dataWidth: number): BitFieldDiagram {
  const reg: BitFieldDiagram["reg"][number][] = [];
  let next = 0;
  for (const { name, offset, width, access } of fields) {
    reg.push({ bits: offset - next }, { bits: width, name, attr: access.toUpperCase() });
    next = offset + width;
  }
  reg.push({ bits: dataWidth - next });
  return { reg: reg.filter(({ bits }) => bits > 0), config: { bits: dataWidth } };
}

/** A WaveDrom bit-field diagram for each register, by name. */
export function bitFieldDiagrams(map: RegisterMap<unknown>): Record<string, BitFieldDiagram> {
  return Object.fromEntries(
    map.registers.map((each) => [each.name, diagramOf(each, map.dataWidth)]),
  );
}
