import { at } from "@lateen/netlist";
import type { FileSet } from "./file-set";
import { colonOf, skipGroup, sourceText, type Token } from "./lexer";

/**
 * In `memory[row][11:4] <= a + b`, Yosys sizes the right side without regard to the left, and loses
 * its carry or sign. Or-ing in a signed zero as wide as the target restores Verilog's rule.
 */
export function widenPartialWrites(statement: readonly Token[], files: FileSet): void {
  /** Where each of the `[...]` just before the current token starts. */
  let selects: number[] = [];
  for (let index = 0; index < statement.length;) {
    const { text } = at(statement, index);
    if (text === "=" || text === "<=") {
      let end = index;
      while (end < statement.length && at(statement, end).text !== ";") end++;
      const range =
        selects.length > 1 ? statement.slice(at(selects, selects.length - 1) + 1, index - 1) : [];
      if (end < statement.length) widen(range, statement.slice(index, end + 1), files);
      index = end;
    }
    selects = text === "[" ? [...selects, index] : [];
    index = "([{".includes(text) ? skipGroup(statement, index) : index + 1;
  }
}

/** `assignment` runs from the `=` to the `;`. */
function widen(range: readonly Token[], assignment: readonly Token[], files: FileSet): void {
  const width = widthOf(range);
  const start = assignment[1]?.text === "#" ? skipGroup(assignment, 2) - 1 : 0;
  const value = assignment.slice(start + 1, -1);
  // A part-select is unsigned and has no carry to lose.
  const isPartSelect =
    value[1]?.text === "[" && skipGroup(value, 1) === value.length && widthOf(value.slice(2, -1));
  if (width === undefined || isPartSelect || value[0]?.text === ".") return;
  const [before, end] = [at(assignment, start), at(assignment, assignment.length - 1)];
  files.replace(before, before, `${before.text}(`);
  files.replace(end, end, ` ) | $signed({(${width}){1'b0}});`);
}

/** The width of `7:0` or `i +: 8`, as an expression; nothing for a plain index. */
function widthOf(range: readonly Token[]): string | undefined {
  const colon = colonOf(range);
  if (colon === undefined) return undefined;
  const [left, right] = [sourceText(range.slice(0, colon)), sourceText(range.slice(colon + 1))];
  if (/[-+]\s*\)$/.test(left)) return right;
  return `(${left} > ${right} ? ${left} - ${right} : ${right} - ${left}) + 1`;
}
