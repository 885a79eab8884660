// Sucrase drops `with { type: "bytes" }`, so the type moves into the specifier before it runs.
// It also puts a specifier between apostrophes as it stands, so any in it are escaped.
import { originalPositionFor, type TraceMap } from "@jridgewell/trace-mapping";
import { applyEdits, type TextEdit } from "@lateen/text";
import { parse, tokTypes, type ImportAttribute, type Node, type Token } from "acorn";
import type { ParsedModule } from "./find-imports";
import { markSpecifier } from "./import-types";
import type { ParserError } from "./syntax-error";

/** A module without its types, and the way back to its source. */
export interface Stripped {
  readonly code: string;
  readonly map: TraceMap;
}

/** Whether a module is worth the extra parse. */
export function mayNeedMarks(source: string): boolean {
  return /\b(?:with|assert)\s*[{/]|"\.{0,2}\/[^"\n]*'/.test(source);
}

function typeIn(attributes: readonly ImportAttribute[]): string | undefined {
  const found = attributes.find(({ key }) => ("name" in key ? key.name : key.value) === "type");
  return found && String(found.value.value);
}

function parsePlain(code: string): ParsedModule {
  const tokens: Token[] = [];
  try {
    const program = parse(code, {
      ecmaVersion: "latest",
      // As a script, which is how the module runs in the end.
      allowImportExportEverywhere: true,
      allowAwaitOutsideFunction: true,
      allowReturnOutsideFunction: true,
      locations: true,
      onToken: tokens,
    });
    return { program, tokens };
  } catch (error) {
    // Acorn does not know the older word for `with`.
    const { pos = 0 } = error as ParserError;
    if (!/^assert\s*[{/]/.test(code.slice(pos))) throw error;
    return parsePlain(code.slice(0, pos) + code.slice(pos).replace("assert", "with  "));
  }
}

/** `plain` still has its imports as they were written. Throws the parser's error. */
export function markImports(source: string, plain: Stripped): string {
  const { program, tokens } = parsePlain(plain.code);
  const lineStarts = [0, ...[...source.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const offsetOf = ({ loc }: Node | Token): number => {
    const { line, column } = originalPositionFor(plain.map, loc?.start ?? { line: 1, column: 0 });
    return (lineStarts[(line ?? 1) - 1] ?? 0) + (column ?? 0);
  };

  const edits = program.body.flatMap((node): TextEdit[] => {
    if (!("attributes" in node) || !node.source) return [];
    const type = typeIn(node.attributes);
    const closing = tokens.findLast((it) => it.end <= node.end && it.type === tokTypes.braceR);
    const name = String(node.source.value);
    if (type === undefined && !name.includes("'")) return [];
    const from = offsetOf(node.source);
    const length = node.source.end - node.source.start;
    const to = type !== undefined && closing ? offsetOf(closing) + 1 : from + length;
    const marked = JSON.stringify(markSpecifier(name, type)).replaceAll("'", "\\x27");
    // No line moves, and no column either.
    const blank = source.slice(from, to).replace(/[^\n]/g, " ");
    return [{ from, to, insert: marked + blank.replace(RegExp(`^ {0,${marked.length}}`), "") }];
  });
  return applyEdits(source, edits);
}
