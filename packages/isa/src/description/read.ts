import { DesignError, type Diagnostic } from "@lateen/netlist";
import { checkInstruction, checkRoutines } from "../meaning/check";
import { powerConventions } from "../power/conventions";
import { isOutsidePage, readLibreTables } from "../power/libre-soc";
import { diagnosticsOf, problem, refuse, suggestion } from "../problems";
import { parseBlock, parseRoutines } from "../pseudocode/parser";
import type { Routine } from "../pseudocode/syntax";
import { POWER_MACHINE } from "../shipped/power-machine";
import { SHIPPED } from "../shipped/shipped";
import { NO_CONVENTIONS, readBullet, readInstruction, type Conventions } from "./instructions";
import { readPage, type Page, type Row, type Section } from "./markdown";
import { hexOf, overlap, type Description, type Instruction } from "./model";
import * as tables from "./tables";

export type Texts = ReadonlyMap<string, string>;

export interface Reading {
  readonly description: Description;
  readonly warnings: readonly Diagnostic[];
}

const LIBRE_NAME = "| Setting | Value |\n| --- | --- |\n| Name | power |";

const isPagePath = (path: string): boolean => /\.(md|mdwn|markdown)$/i.test(path);

/** The pages, after those of the shipped description that they extend. */
function withBase(pages: readonly Page[]): Page[] {
  const settings = pages.flatMap((page) => page.tables.get("setting") ?? []);
  const row = settings.find((each) => tables.cell(each, "setting").toLowerCase() === "extends");
  if (!row) return [...pages];
  const name = tables.cell(row, "value");
  const base =
    SHIPPED.get(name) ??
    refuse(
      "isa-unknown",
      { what: "description", name, ...suggestion(name, SHIPPED.keys()) },
      row.src,
    );
  return [...Object.entries(base).map(([path, text]) => readPage(path, text)), ...pages];
}

/** Gathers problems, so that one reading shows them all. */
class Findings {
  readonly all = new Map<string, Diagnostic>();
  /** Whether a fault in a file only leaves its instruction out. */
  private readonly isLenient: (file: string) => boolean;

  constructor(isLenient: (file: string) => boolean) {
    this.isLenient = isLenient;
  }

  readonly add = (found: Diagnostic): void => {
    const lenient = found.severity === "error" && this.isLenient(found.src?.file ?? "");
    const kept = lenient
      ? problem("isa-left-out", { why: found.message }, { src: found.src })
      : found;
    // The spellings of one section share their code, and so its faults.
    this.all.set(JSON.stringify([found.code, found.src, found.args]), kept);
  };

  attempt<T>(work: () => T[]): T[] {
    try {
      return work();
    } catch (error) {
      diagnosticsOf(error).forEach(this.add);
      return [];
    }
  }
}

function readSection(
  section: Section,
  description: Description,
  conventions: Conventions,
  findings: Findings,
): Instruction[] {
  const { bullets, code } = section;
  if (!code) {
    const [encoded] = bullets.filter(({ text }) => /\(\w+=\w+[^()]*\)$/.test(text));
    return encoded ? refuse("isa-no-code", {}, encoded.src) : [];
  }
  if (bullets.length === 0) refuse("isa-no-bullet", {}, code[0]?.src ?? section.src);
  if (code.length === 0) refuse("isa-no-code", {}, bullets[0]?.src);
  const body = parseBlock(code);
  return bullets.flatMap((line) =>
    findings.attempt(() => {
      const read = readInstruction(
        readBullet(line),
        section,
        body,
        description.fields,
        conventions,
      );
      checkInstruction(description, read, findings.add);
      return [read];
    }),
  );
}

function clashOf(later: Instruction, earlier: Instruction, width: number): Diagnostic | undefined {
  const related = [{ message: `${earlier.mnemonic} is here`, src: earlier.src }];
  const place = { src: later.src, related };
  if (later.mnemonic === earlier.mnemonic && later.syntax === earlier.syntax) {
    return problem("isa-twice", { what: "instruction", name: later.mnemonic }, place);
  }
  for (const a of later.patterns) {
    const b = earlier.patterns.find((other) => overlap(a, other));
    if (!b) continue;
    const word = hexOf(a.match | b.match, width);
    return problem(
      "isa-overlap",
      { mnemonic: later.mnemonic, other: earlier.mnemonic, word },
      place,
    );
  }
  return undefined;
}

/** Throws `DesignError` with every error that it finds. */
export function readDescription(texts: Texts): Reading {
  const libre = readLibreTables(texts);
  const isLenient = (file: string): boolean => libre !== undefined && isOutsidePage(file);
  const findings = new Findings(isLenient);
  const paths = [...texts.keys()].filter(
    (path) => isPagePath(path) && (libre?.isPage(path) ?? true),
  );
  if (paths.length === 0) refuse("isa-no-pages", {}, undefined);
  paths.sort((a, b) => Number(isLenient(a)) - Number(isLenient(b)));
  const pages = withBase([
    ...(libre ? [readPage("power/machine.md", `${POWER_MACHINE}\n${LIBRE_NAME}`)] : []),
    ...paths.map((path) => readPage(path, texts.get(path) ?? "")),
  ]);
  const rows = (kind: string): Row[] => pages.flatMap((page) => page.tables.get(kind) ?? []);

  const settings = tables.readSettings(rows("setting"));
  const ownRegisters = rows("register");
  const registers = tables.readRegisters([
    ...ownRegisters,
    ...(libre?.registers(ownRegisters) ?? []),
  ]);
  // A later function replaces an earlier one, as a setting does.
  const routines = pages.flatMap((page) =>
    page.routines.flatMap((lines) => findings.attempt<Routine>(() => parseRoutines(lines))),
  );
  const instructions: Instruction[] = [];
  const description: Description = {
    settings,
    registers,
    flags: tables.readFlags(rows("flag"), registers),
    fields: [
      ...(libre?.fields(settings, registers) ?? []),
      ...tables.readFields(rows("field"), settings, registers),
    ],
    instructions,
    routines: new Map(routines.map((routine) => [routine.name, routine])),
    shorthands: tables.readShorthands(rows("shorthand")),
    operators: tables.readOperators(rows("operator")),
    valueNames: tables.readValueNames(rows("constant")),
  };
  checkRoutines(description, findings.add);

  const conventions = settings.power ? powerConventions(libre?.opcodes) : NO_CONVENTIONS;
  for (const section of pages.flatMap((page) => page.sections)) {
    for (const read of findings.attempt(() =>
      readSection(section, description, conventions, findings),
    )) {
      let clash: Diagnostic | undefined;
      for (const other of instructions) clash ??= clashOf(read, other, settings.instructionWidth);
      if (clash) findings.add(clash);
      else instructions.push(read);
    }
  }
  const found = [...findings.all.values()];
  const errors = found.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DesignError(errors);
  if (instructions.length === 0) refuse("isa-no-pages", {}, undefined);
  return { description, warnings: found };
}
