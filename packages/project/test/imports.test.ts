import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as lib from "../../../api/lib";
import { boundNames, exportedNames, importInsertion, importSpecifier } from "../src";

function importing(script: string, name: string, specifier: string) {
  const { offset, text } = importInsertion(script, name, specifier);
  return script.slice(0, offset) + text + script.slice(offset);
}

test("the exports found in text are those that the module has", () => {
  const source = readFileSync(new URL("../../../api/lib.ts", import.meta.url), "utf8");
  expect(exportedNames(source).sort()).toEqual(Object.keys(lib).sort());
  const script = `export const A = 1;\nexport type T = 2;\nexport async function f<X>() {}
    export { b as c, type D };\nexport default A;`;
  expect(exportedNames(script)).toEqual(["A", "f", "c", "default"]);
});

test("an import joins one from the same module, or follows the others", () => {
  expect(importing("x", "cat", "lateen")).toBe('import { cat } from "lateen";\n\nx');
  expect(importing("import {\n  mux,\n} from 'lateen'\nx", "cat", "lateen")).toBe(
    "import {\n  mux, cat,\n} from 'lateen'\nx",
  );
  expect(importing('import type { Value } from "lateen";\n\nx', "cat", "lateen")).toBe(
    'import type { Value } from "lateen";\nimport { cat } from "lateen";\n\nx',
  );
});

test.each([
  ["a.ts", "b.ts", "./b"],
  ["test/a.ts", "rtl/b.ts", "../rtl/b"],
  ["rtl/a.ts", "rtl/alu/b.ts", "./alu/b"],
  ["rtl/a.ts", "rtl.ts", "../rtl"],
])("%s imports %s as %s", (from, to, specifier) => {
  expect(importSpecifier(from, to)).toBe(specifier);
});

test("a module's name is not bound by importing from it", () => {
  const names = boundNames('import { Uart } from "./stream";\nconst range = 1;');
  expect(["Uart", "range", "stream"].map((name) => names.has(name))).toEqual([true, true, false]);
});
