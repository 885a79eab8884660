// The tables of a description: settings, registers, flags, fields and the assembler's names.
import type { SourceLocation } from "@lateen/netlist";
import { refuse, suggestion } from "../problems";
import { readNumber } from "../pseudocode/lexer";
import type { Row } from "./markdown";
import { onesOf, type Element, type Field, type Flag, type Piece } from "./model";
import type { Register, Settings, Shorthand } from "./model";

const NAME = /^[A-Za-z_]\w*$/;
const MOST_ELEMENTS = 1024;
const KINDS = ["unsigned", "hex", "signed", "either", "relative"] as const;
const SETTINGS = [
  "name",
  "extends",
  "bit 0",
  "byte order",
  "word",
  "instruction",
  "address",
  "reset address",
  "comment",
  ".word",
  "elf machine",
  "conventions",
];

export const cell = (row: Row, column: string): string => row.cells.get(column) ?? "";
const wordsOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

function badCell(row: Row, column: string, expected: string): never {
  return refuse("isa-cell", { column, text: cell(row, column), expected }, row.src);
}

function nameIn(row: Row, column: string): string {
  return NAME.test(cell(row, column)) ? cell(row, column) : badCell(row, column, "a name");
}

function numberIn(row: Row, column: string): bigint {
  return readNumber(cell(row, column))?.value ?? badCell(row, column, "a number");
}

/** A later row replaces an earlier one, so that a description can change what it extends. */
export function readSettings(rows: readonly Row[]): Settings {
  const given = new Map<string, Row>();
  for (const row of rows) {
    const name = cell(row, "setting").toLowerCase();
    if (!SETTINGS.includes(name)) {
      refuse("isa-unknown", { what: "setting", name, ...suggestion(name, SETTINGS) }, row.src);
    }
    given.set(name, row);
  }
  const read = <T>(name: string, fallback: T, parse: (row: Row) => T): T => {
    const row = given.get(name);
    return row ? parse(row) : fallback;
  };
  const text = (row: Row): string => cell(row, "value") || badCell(row, "value", "some text");
  const oneOf =
    <Word extends string>(...words: Word[]) =>
    (row: Row): Word =>
      words.find((word) => text(row).toLowerCase().startsWith(word)) ??
      badCell(row, "value", words.join(" or "));
  const whole = (row: Row): number => Number(numberIn(row, "value"));
  const bytes = (row: Row): number =>
    [8, 16, 32, 64].includes(whole(row)) ? whole(row) : badCell(row, "value", "8, 16, 32 or 64");
  const upTo64 = (row: Row): number =>
    whole(row) >= 4 && whole(row) <= 64 ? whole(row) : badCell(row, "value", "from 4 to 64");

  const wordWidth = read("word", 32, bytes);
  const addressWidth = read("address", wordWidth, upTo64);
  return {
    name: read("name", "custom", (row) => nameIn(row, "value")),
    msb0: read("bit 0", "least", oneOf("least", "most")) === "most",
    byteOrder: read("byte order", "little", oneOf("little", "big")),
    wordWidth,
    instructionWidth: read("instruction", 32, bytes),
    addressWidth,
    resetAddress: read("reset address", 0n, (row) => numberIn(row, "value")) & onesOf(addressWidth),
    comment: read("comment", "#", text),
    wordDirectiveBytes: read(".word", wordWidth, bytes) / 8,
    elfMachine: read("elf machine", 0, whole),
    power: read("conventions", "none", oneOf("none", "power")) === "power",
  };
}

/** `x0..x31`, with the other names in the same order; `s0/fp` gives one element two. */
function elementsOf(row: Row): Element[] {
  const [, prefix, last] = /^([A-Za-z_]+)0\s*\.\.\s*\1(\d+)$/.exec(cell(row, "elements")) ?? [];
  const count = Number(last) + 1;
  if (!(count >= 2 && count <= MOST_ELEMENTS)) {
    badCell(row, "elements", `a range such as r0..r15, of at most ${MOST_ELEMENTS}`);
  }
  const others = wordsOf(cell(row, "also called"));
  if (others.length > count) badCell(row, "also called", `at most ${count} names`);
  return Array.from({ length: count }, (_, index) => {
    const aliases = others[index]?.split("/").filter((name) => name !== "-") ?? [];
    return { name: `${prefix}${index}`, shown: aliases[0] ?? `${prefix}${index}`, aliases };
  });
}

function readRegister(row: Row, slot: number): Register {
  const name = nameIn(row, "register");
  const [, from, to] = /^(\d+)(?::(\d+))?$/.exec(cell(row, "bits")) ?? [];
  const width = to === undefined ? Number(from) : Math.abs(Number(from) - Number(to)) + 1;
  if (!(width >= 1 && width <= 64)) badCell(row, "bits", "a width from 1 to 64, or a range");
  const isFile = cell(row, "elements") !== "";
  const single = { name: name.toLowerCase(), shown: name.toLowerCase(), aliases: [name] };
  const elements = isFile ? elementsOf(row) : [single];
  const reset = cell(row, "reset") ? numberIn(row, "reset") : 0n;
  if (reset > onesOf(width)) badCell(row, "reset", `a number of ${width} bits`);

  const special = cell(row, "special");
  const zero = elements.findIndex((element) => special === `${element.name} is 0`);
  const isInput = special === "input" && !isFile;
  if (special && !isInput && !(zero >= 0 && isFile)) {
    badCell(row, "special", isFile ? `"${elements[0]?.name} is 0"` : '"input"');
  }
  return {
    name,
    width,
    firstBit: to === undefined ? 0 : Math.min(Number(from), Number(to)),
    isFile,
    elements,
    reset,
    zero: zero < 0 ? undefined : zero,
    isInput,
    number: cell(row, "number") ? Number(numberIn(row, "number")) : undefined,
    slot,
  };
}

export function readRegisters(rows: readonly Row[]): Map<string, Register> {
  const registers = new Map<string, Register>();
  const taken = new Set(["pc"]);
  let slot = 0;
  for (const row of rows) {
    const register = readRegister(row, slot);
    const names = register.elements.flatMap(({ name, aliases }) => [name, ...aliases]);
    const twice = [register.name, ...names].find((name) => taken.has(name));
    if (twice) refuse("isa-twice", { what: "register", name: twice }, row.src);
    for (const name of [register.name, ...names]) taken.add(name);
    registers.set(register.name, register);
    slot += register.elements.length;
  }
  return registers;
}

function registerIn(row: Row, name: string, registers: Map<string, Register>): Register {
  const hint = (): { like: string } => suggestion(name, registers.keys());
  return (
    registers.get(name) ?? refuse("isa-unknown", { what: "register", name, ...hint() }, row.src)
  );
}

export function readFlags(
  rows: readonly Row[],
  registers: Map<string, Register>,
): Map<string, Flag> {
  return new Map(
    rows.map((row) => {
      const register = registerIn(row, cell(row, "register"), registers);
      const bit = Number(numberIn(row, "bit"));
      if (register.isFile) badCell(row, "register", "a single register");
      if (bit < register.firstBit || bit >= register.firstBit + register.width) {
        badCell(row, "bit", `a bit of ${register.name}`);
      }
      return [nameIn(row, "flag"), { register, bit }];
    }),
  );
}

/** Ranges such as `31,7,30:25,0b0`, in the description's numbering. */
export function readPieces(text: string, settings: Settings, src: SourceLocation): Piece[] {
  const { msb0, instructionWidth: width } = settings;
  const pieces = text.split(",").map((part): Piece => {
    if (/^\s*0b0{1,32}\s*$/.test(part)) return { width: part.trim().length - 2 };
    const [, first, last = first] = /^\s*(\d+)(?::(\d+))?\s*$/.exec(part) ?? [];
    if (!first) refuse("isa-cell", { column: "bits", text, expected: "ranges such as 11:7" }, src);
    const [low, high] = [
      Math.min(Number(first), Number(last)),
      Math.max(Number(first), Number(last)),
    ];
    if (high >= width) refuse("isa-bit-range", { bit: high, first: 0, last: width - 1 }, src);
    return { low: msb0 ? width - 1 - high : low, width: high - low + 1 };
  });
  const bits = pieces.flatMap(({ low, width: count }) =>
    low === undefined ? [] : Array.from({ length: count }, (_, index) => low + index),
  );
  if (bits.length === 0 || new Set(bits).size < bits.length) {
    refuse("isa-cell", { column: "bits", text, expected: "some bits, each once" }, src);
  }
  return pieces;
}

export function readFields(
  rows: readonly Row[],
  settings: Settings,
  registers: Map<string, Register>,
): Field[] {
  const fields: Field[] = [];
  for (const row of rows) {
    const name = nameIn(row, "field");
    const holds = cell(row, "holds") || "unsigned";
    const kind = KINDS.find((known) => known === holds);
    const file = kind ? undefined : registers.get(holds);
    if (!kind && !file?.isFile) badCell(row, "holds", `${KINDS.join(", ")} or a register file`);
    const forms = wordsOf(cell(row, "forms"));
    const shares = (other: Field): boolean =>
      forms.length * other.forms.length === 0 || forms.some((form) => other.forms.includes(form));
    if (registers.has(name) || fields.some((other) => other.name === name && shares(other))) {
      refuse("isa-twice", { what: "name", name }, row.src);
    }
    const pieces = readPieces(cell(row, "bits"), settings, row.src);
    const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
    if (file && 2 ** width > file.elements.length) {
      refuse("isa-field-too-wide", { name, width, count: file.elements.length }, row.src);
    }
    fields.push({ name, pieces, kind: kind ?? "unsigned", file, forms });
  }
  return fields;
}

export function readShorthands(rows: readonly Row[]): Shorthand[] {
  return rows.map((row) => {
    const [, mnemonic, syntax = ""] = /^(\S+)\s*(.*)$/.exec(cell(row, "shorthand")) ?? [];
    return {
      mnemonic: mnemonic ?? badCell(row, "shorthand", "a mnemonic and its operands"),
      syntax,
      expansion: cell(row, "stands for") || badCell(row, "stands for", "instructions"),
      condition: cell(row, "when"),
      src: row.src,
    };
  });
}

export function readOperators(rows: readonly Row[]): Map<string, string> {
  return new Map(
    rows.map((row) => {
      if (!/^[%@]\w+$/.test(cell(row, "operator"))) badCell(row, "operator", "%name or @name");
      return [cell(row, "operator"), cell(row, "gives") || badCell(row, "gives", "an expression")];
    }),
  );
}

export function readValueNames(rows: readonly Row[]): Map<string, Map<string, bigint>> {
  const byField = new Map<string, Map<string, bigint>>();
  for (const row of rows) {
    const fields = wordsOf(cell(row, "fields"));
    for (const field of fields.length > 0 ? fields : [""]) {
      const names = byField.get(field) ?? new Map<string, bigint>();
      byField.set(field, names.set(nameIn(row, "constant"), numberIn(row, "value")));
    }
  }
  return byField;
}
