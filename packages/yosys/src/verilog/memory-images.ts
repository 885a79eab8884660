import { designError, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { numberParameter, sourceModuleName, sourceOf, textParameter } from "../import/json";
import type { JsonCell, JsonDesign } from "../import/json";
import { nameOf, skipGroup, type Token } from "./lexer";
import type { ModuleOutline, Outline } from "./outline";

interface ReadCall {
  readonly call: Token;
  /** A string, or the first token of an expression. */
  readonly file: Token | undefined;
  readonly memory: string;
}

function readCalls({ tokens }: ModuleOutline): ReadCall[] {
  return tokens.flatMap((call, index) => {
    if (!/^\$readmem[hb]$/.test(call.text)) return [];
    let comma = index + 2;
    while (comma < tokens.length && tokens[comma]?.text !== ",") comma = skipGroup(tokens, comma);
    return [{ call, file: tokens[index + 2], memory: nameOf(tokens[comma + 1]) }];
  });
}

/** Yosys reads any junk in a memory image as x, without a word. Returns the warnings. */
export function checkMemoryImages(
  outline: Outline,
  modules: readonly ModuleOutline[],
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const calls = modules.flatMap(readCalls);
  const named = (read: ReadCall): string | undefined =>
    outline.files.find(read.file?.text.slice(1, -1) ?? "", read.call.src.file);
  for (const path of outline.dataFiles) {
    if (/\.s?vh?$/i.test(path)) continue;
    const direct = calls.filter((read) => named(read) === path);
    const readers =
      direct.length > 0 ? direct : calls.filter((read) => read.file?.kind !== "string");
    if (readers.length === 0) continue;
    const binary = readers.every((read) => read.call.text === "$readmemb");
    if (countWords(path, outline.files.read(path) ?? "", binary) > 0) continue;
    warnings.push({
      severity: "warning",
      code: "empty-memory-image",
      message: `${path} holds no words, so nothing is loaded from it`,
      src: readers[0]?.call.src,
    });
  }
  return warnings;
}

/** Throws at the first word that is not valid. */
function countWords(file: string, text: string, binary: boolean): number {
  let count = 0;
  const valid = binary ? /^(@[\da-f]+|[01xz_]+)$/i : /^(@[\da-f]+|[\da-fxz_]+)$/i;
  for (const { 0: word, index } of text.matchAll(/\/\/.*|\/\*[^]*?\*\/|(?:[^\s/]|\/(?![/*]))+/g)) {
    if (/^\/[/*]/.test(word)) continue;
    if (!word.startsWith("@")) count++;
    if (valid.test(word) && (binary || !/^0x[\da-f]/i.test(word))) continue;
    const before = text.slice(0, index).split("\n");
    throw designError({
      code: "bad-memory-image",
      message: `${JSON.stringify(word.slice(0, 24))} is not a ${binary ? "binary" : "hexadecimal"} word`,
      src: { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 },
      fix: "Write bare digits, with white space between words and @ before an address.",
    });
  }
  return count;
}

const BEFORE_EVERYTHING = -(2 ** 30);

/**
 * Yosys loads images before it runs the rest of an `initial` block, so a loop that clears a memory
 * would wipe the image loaded after it. This puts the two back in the order of the source.
 */
export function orderMemoryImages(design: JsonDesign, outline: Outline): JsonDesign {
  const modules = Object.entries(design.modules).map(([name, module]) => {
    const source = outline.modules.get(sourceModuleName(name));
    const calls = source ? readCalls(source) : [];
    if (calls.length === 0) return [name, module];
    const cells = Object.entries(module.cells ?? {}).map(([id, cell]) => [
      id,
      reorder(cell, calls),
    ]);
    return [name, { ...module, cells: Object.fromEntries(cells) }];
  });
  return { modules: Object.fromEntries(modules) };
}

function reorder(cell: JsonCell, calls: readonly ReadCall[]): JsonCell {
  // The cells of an image have no place.
  const place = cell.type.startsWith("$meminit") ? sourceOf(cell) : undefined;
  if (!place) return cell;
  const memory = textParameter(cell, "MEMID").split(/[\\.]/).at(-1);
  const isLater = ({ line, column }: SourceLocation): boolean =>
    (line - place.line || column - place.column) > 0;
  if (!calls.some((read) => read.memory === memory && isLater(read.call.src))) return cell;
  const PRIORITY = numberParameter(cell, "PRIORITY") + BEFORE_EVERYTHING;
  return { ...cell, parameters: { ...cell.parameters, PRIORITY } };
}
