// The tables beside Libre-SOC's pages: `fields.text`, the opcodes that `insndb.csv` lists, and SPRs.
import type { SourceLocation } from "@lateen/netlist";
import type { Row } from "../description/markdown";
import {
  onesOf,
  type Field,
  type Pattern,
  type Register,
  type Settings,
} from "../description/model";
import { cell, readPieces } from "../description/tables";
import { refuse } from "../problems";
import { readNumber } from "../pseudocode/lexer";

export interface LibreTables {
  /** By mnemonic. */
  readonly opcodes: ReadonlyMap<string, readonly Pattern[]>;
  isPage(path: string): boolean;
  fields(settings: Settings, registers: ReadonlyMap<string, Register>): Field[];
  /** The special registers that are not among `known`, as rows of a table of registers. */
  registers(known: readonly Row[]): Row[];
}

const PRIMARY_SHIFT = 26n;
const primary = (opcode: bigint): Pattern => ({
  mask: 0x3fn << PRIMARY_SHIFT,
  match: opcode << PRIMARY_SHIFT,
});
/** The tables have no rows for these. */
const UNLISTED = { lmw: 46n, stmw: 47n };
/** Bit 11, which is 1 for the second name of a row such as `mfcr/mfocrf`. */
const SECOND_NAME = 1n << 20n;

/**
 * The upstream pages beyond the fixed-point facility: floating point, SVP64, drafts, and those that
 * rely on Libre-SOC's own simulator. Whatever in them cannot be read is left out, with a warning.
 */
export function isOutsidePage(path: string): boolean {
  const names =
    /(^|\/)(av|bcd|bitmanip|byterev|fixed(ldstcache|sync|\w+shift)|(fp|pi|sv|madd|msub)\w+|prefix_codes|simplev|stringldst|system)\.mdwn$/;
  return names.test(path);
}

function readCsv(file: string, text: string): Row[] {
  const [head, ...rows] = text
    .split("\n")
    .map((line, index) => ({ line, src: { file, line: index + 1, column: 1 } }))
    .filter(({ line }) => !/^\s*#|^[\s,]*$/.test(line))
    .map(({ line, src }) => {
      const cells = [...line.matchAll(/(?:^|,)\s*(?:"((?:[^"]|"")*)"|([^,]*))/g)];
      return { cells: cells.map(([, quoted, plain]) => (quoted ?? plain ?? "").trim()), src };
    });
  const headings = head?.cells.map((heading) => heading.toLowerCase()) ?? [];
  return rows.map(({ cells, src }) => ({
    cells: new Map(cells.map((text, index) => [headings[index] ?? "", text])),
    src,
  }));
}

function badOpcode(row: Row, column: string, expected: string): never {
  return refuse("isa-cell", { column, text: cell(row, column), expected }, row.src);
}

function patternOf(row: Row, table: Row): Pattern {
  const [, first, last] = /^(\d+):(\d+)$/.exec(cell(table, "bitsel")) ?? [];
  const width = Number(last) - Number(first) + 1;
  if (!(width > 0 && Number(last) < 32)) badOpcode(table, "bitsel", "a range such as 21:30");
  const text = cell(row, "opcode");
  let [mask, match] = [onesOf(width), readNumber(text)?.value];
  if (cell(table, "mode") === "pattern") {
    const digits = text.replace(/^0b/, "");
    if (!/^[01-]+$/.test(digits) || digits.length !== width) {
      badOpcode(row, "opcode", `${width} of 0, 1 and -`);
    }
    mask = BigInt(`0b${digits.replace(/0/g, "1").replace(/-/g, "0")}`);
    match = BigInt(`0b${digits.replace(/-/g, "0")}`);
  }
  if (match === undefined || match > onesOf(width)) badOpcode(row, "opcode", `${width} bits`);
  const major = readNumber(cell(table, "opcode"))?.value;
  const base = major === undefined ? { mask: 0n, match: 0n } : primary(major);
  const shift = BigInt(31 - Number(last));
  return { mask: base.mask | (mask << shift), match: base.match | (match << shift) };
}

function readOpcodes(csv: (name: string) => Row[]): Map<string, Pattern[]> {
  const opcodes = new Map<string, Pattern[]>();
  for (const table of csv("insndb.csv")) {
    for (const row of csv(cell(table, "path"))) {
      if (!["", "0"].includes(cell(row, "unofficial"))) continue;
      const { mask, match } = patternOf(row, table);
      const names = cell(row, "comment").split("/");
      for (const [index, name] of names.entries()) {
        const own = { mask: mask | SECOND_NAME, match: index > 0 ? match | SECOND_NAME : match };
        opcodes.set(name, [...(opcodes.get(name) ?? []), names.length > 1 ? own : { mask, match }]);
      }
    }
  }
  for (const [name, opcode] of Object.entries(UNLISTED)) {
    if (!opcodes.has(name)) opcodes.set(name, [primary(opcode)]);
  }
  return opcodes;
}

/** An entry is `NAME (bits)`, prose, and `Formats:`, whose list may go on to further lines. */
function readFieldsText(file: string, text: string, settings: Settings, gpr?: Register): Field[] {
  const lines = text.split("\n");
  const start = lines.findIndex((line) => /^#.*Instruction Fields/.test(line));
  const fields: Field[] = [];
  let forms: string[] = [];
  let listing = false;
  for (const [index, line] of lines.entries()) {
    if (index <= start) continue;
    const src: SourceLocation = { file, line: index + 1, column: 1 };
    const [, names, bits] = /^(?: {0,4}|\t)([\w,]+) ?\(([\d:, ]+)\)\s*$/.exec(line) ?? [];
    const [, list] = /^\s*Formats?:(.*)/.exec(line) ?? [];
    if (names && bits) {
      forms = [];
      // One entry for XO, which nothing uses, has a range with two colons.
      if (/:\d+:/.test(bits)) continue;
      const pieces = readPieces(bits, settings, src);
      for (const [position, name] of names.split(",").entries()) {
        fields.push({
          name,
          pieces: names.includes(",") ? pieces.slice(position, position + 1) : pieces,
          kind: "unsigned",
          file: /^R[ABCST]p?$/.test(name) ? gpr : undefined,
          isPair: /^R[ST]p$/.test(name),
          forms,
        });
      }
    } else if (list !== undefined || listing) {
      forms.push(...((list ?? line).match(/\w+/g) ?? []).filter((form) => form !== "all"));
    }
    listing = (list !== undefined || listing) && line.trimEnd().endsWith(",");
  }
  return fields;
}

/** Nothing, unless the files include `insndb.csv`. */
export function readLibreTables(texts: ReadonlyMap<string, string>): LibreTables | undefined {
  const index = [...texts.keys()].find((path) => /(^|\/)insndb\.csv$/.test(path));
  if (index === undefined) return undefined;
  const folder = index.slice(0, -"insndb.csv".length);
  // A table that is absent shows when a page needs one of its rows.
  const csv = (name: string): Row[] => readCsv(folder + name, texts.get(folder + name) ?? "");
  const fieldsPath =
    [`${folder}fields.text`, `${folder}fields.txt`].find((path) => texts.has(path)) ??
    refuse(
      "isa-missing-file",
      { path: `${folder}fields.text` },
      { file: index, line: 1, column: 1 },
    );
  return {
    opcodes: readOpcodes(csv),
    // Upstream's other Markdown is its index, and routines for decimal and floating point.
    isPage: (path) => !/(^|\/)(isafunctions\/|isa\.mdwn$|README)/.test(path),
    fields: (settings, registers) =>
      readFieldsText(fieldsPath, texts.get(fieldsPath) ?? "", settings, registers.get("GPR")),
    registers: (known) =>
      csv("sprs.csv")
        .filter((row) => cell(row, "len") !== "0")
        .filter((row) => !known.some((other) => cell(other, "register") === cell(row, "spr")))
        .map((row) => {
          const cells = {
            register: cell(row, "spr"),
            bits: cell(row, "len"),
            number: cell(row, "idx"),
          };
          return { cells: new Map(Object.entries(cells)), src: row.src };
        }),
  };
}
