import type { SourceLocation } from "@lateen/netlist";
import type { Line } from "../pseudocode/lexer";

export interface Row {
  /** By the column's heading, in lower case. */
  readonly cells: ReadonlyMap<string, string>;
  readonly src: SourceLocation;
}

/** What stands under one heading. Prose is left out. */
export interface Section {
  readonly title: string;
  readonly src: SourceLocation;
  form?: string;
  readonly bullets: Line[];
  /** Under `Pseudo-code:`. */
  code?: Line[];
  /** Under `Special Registers Altered:`. */
  readonly altered: Line[];
}

export interface Page {
  readonly sections: Section[];
  /** The rows of its tables, by their first column's heading. */
  readonly tables: Map<string, Row[]>;
  /** Blocks of code that start with `def`. */
  readonly routines: Line[][];
}

const HEADING = /^ {0,3}#+\s+(.*?)\s*$/;
const FORM = /^\s*([A-Za-z]\w*)-Form\s*$/i;
const BULLET = /^( {0,3}[*+-]\s+`?)(.*?)`?\s*$/;
const FENCE = /^ {0,3}(```|~~~)/;
const RULE = /^\s*\|?\s*:?-[-:|\s]*$/;
const INDENTED = /^( {4}| {0,3}\t)/;

/** Comments turn into spaces, so that what follows keeps its place. */
function linesOf(file: string, text: string): Line[] {
  return text
    .replace(/<!--[^]*?(?:-->|$)/g, (comment) => comment.replace(/[^\n]/g, " "))
    .split("\n")
    .map((line, index) => ({ text: line.trimEnd(), src: { file, line: index + 1, column: 1 } }))
    .filter((line) => line.text !== "");
}

function cellsOf({ text }: Line): string[] {
  const inner = text.trim().replace(/^\||(?<!\\)\|$/g, "");
  return inner.split(/(?<!\\)\|/).map((cell) =>
    cell
      .replaceAll("`", "")
      .replace(/\\([|*_<>#[\]])/g, "$1")
      .trim(),
  );
}

function addTable(page: Page, [head, , ...body]: Line[]): void {
  const headings = head ? cellsOf(head).map((cell) => cell.toLowerCase()) : [];
  const [kind = ""] = headings;
  const rows = body.map((line) => ({
    cells: new Map(cellsOf(line).map((cell, index) => [headings[index] ?? "", cell])),
    src: line.src,
  }));
  page.tables.set(kind, [...(page.tables.get(kind) ?? []), ...rows]);
}

export function readPage(file: string, text: string): Page {
  const page: Page = { sections: [], tables: new Map(), routines: [] };
  const lines = linesOf(file, text);
  let section: Section = { title: "", src: { file, line: 1, column: 1 }, bullets: [], altered: [] };
  page.sections.push(section);
  /** Where the next block of code goes. */
  let label: Line[] | undefined;
  let position = 0;
  const takeWhile = (wanted: (text: string) => boolean): Line[] => {
    const start = position;
    while (position < lines.length && wanted(lines[position]?.text ?? "")) position++;
    return lines.slice(start, position);
  };
  const addCode = (block: Line[]): void => {
    if (/^\s*def\s/.test(block[0]?.text ?? "")) page.routines.push(block);
    else for (const line of block) label?.push(line);
    label = undefined;
  };

  for (let line = lines[position]; line; line = lines[position]) {
    if (INDENTED.test(line.text)) {
      addCode(takeWhile((next) => INDENTED.test(next)));
      continue;
    }
    if (line.text.trimStart().startsWith("|") && RULE.test(lines[position + 1]?.text ?? "")) {
      const table = [line, ...lines.slice(position + 1, position + 2)];
      const start = line.src.line - position;
      position += 2;
      // A blank line ends a table, and shows as a gap in the numbers.
      const rows = takeWhile(
        (next) => next.includes("|") && lines[position]?.src.line === start + position,
      );
      addTable(page, [...table, ...rows]);
      continue;
    }
    position++;
    const [, title] = HEADING.exec(line.text) ?? [];
    const [, form] = FORM.exec(line.text) ?? [];
    const [, marker, bullet] = BULLET.exec(line.text) ?? [];
    if (FENCE.test(line.text)) {
      addCode(takeWhile((next) => !FENCE.test(next)));
      position++;
    } else if (title !== undefined) {
      section = { title, src: line.src, bullets: [], altered: [] };
      page.sections.push(section);
      label = undefined;
    } else if (/^\s*Pseudo-?code:?$/i.test(line.text)) {
      // A second block under one heading belongs to the bullets since the first.
      label = section.code = [];
      section = { ...section, bullets: [], code: undefined };
      page.sections.push(section);
    } else if (/^\s*Special Registers Altered:?$/i.test(line.text)) label = section.altered;
    else if (form) section.form = form;
    else if (marker && bullet) {
      section.bullets.push({ text: bullet, src: { ...line.src, column: marker.length + 1 } });
    } else label = undefined;
  }
  return page;
}
