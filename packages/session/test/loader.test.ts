import { DesignError } from "@lateen/netlist";
import { describe, expect, test } from "vitest";
import { ModuleLoader, diagnose, projectFiles } from "../src";

const modules = {
  lateen: { exports: { twice: (n) => 2 * n } },
  "lateen/lib": async () => ({
    entry: "lateen/lib/index.ts",
    files: {
      "lateen/lib/index.ts": `export * from "./parts";`,
      "lateen/lib/parts.ts": `import { twice } from "lateen";
export const fourTimes = (n: number) => twice(twice(n));
export function refuse() { throw new Error("refused"); }`,
    },
  }),
};

const run = (files, entry = "main.ts") =>
  new ModuleLoader({ files: projectFiles(files), modules }).import(entry);

async function failure(files) {
  const error = await run(files).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DesignError);
  return error.message.split("\n")[0];
}

describe("imports", () => {
  test("reach files, folders, host objects and host sources", async () => {
    const main = await run({
      "main.ts": `import { a } from "./rtl/a.js";
import * as parts from "./mes pièces";
import { fourTimes } from "lateen/lib";
import type { Missing } from "./nowhere";
export default fourTimes(a + parts.b);`,
      "rtl/a.ts": `export { b as a } from "../mes pièces/index";`,
      "mes pièces/index.TS": `enum E { X = 5 }\nexport const b: number = E.X;`,
    });
    expect(main.default).toBe(40);
  });

  test("give data files as text and JSON as its value", async () => {
    const main = await run({
      "main.ts": `import hex from "./rom.HEX";
import also from "./rom.HEX" with { type: "text" };
import raw from "./b.ts?raw";
import settings from "./s.json";
export default [hex, also, raw, settings];`,
      "rom.HEX": "00ff\n",
      "b.ts": "throw 1",
      "s.json": `{"width": 8}`,
    });
    expect(main.default).toEqual(["00ff\n", "00ff\n", "throw 1", { width: 8 }]);
  });

  test("run once and in order, with cycles, top-level await and import()", async () => {
    const main = await run({
      "main.ts": `import { log } from "./log";
import "./slow";
export const late = () => "cycle";
// require('./never');
const text = "require('./never');";
log.push("main", (await import("./lazy")).default());
export { log };`,
      "log.ts": `export const log: string[] = [];`,
      "slow.ts": `import { log } from "./log";\nimport "./lazy";\nawait null;\nlog.push("slow");`,
      "lazy.ts": `import { late } from "./main";\nexport default () => late();`,
      "never.ts": `throw new Error("ran");`,
    });
    expect(main.log).toEqual(["slow", "main", "cycle"]);
  });
});

describe("a fault is placed at the user's line and column", () => {
  const header = `import { twice } from "lateen";\ninterface Gone {\n  x: 1;\n}\n`;
  test.each([
    ["const a: number = (1 + ;", "main.ts:5:24: Unexpected token"],
    ["const a: bigint = 1n, a = 2;", "main.ts:5:23: Identifier 'a' has already been declared"],
    [
      "const a: number = twice(1) + nothing;",
      "main.ts:5:30: ReferenceError: nothing is not defined",
    ],
    ["const a: Array<1> = []; throw new Error('no');", "main.ts:5:31: no"],
    [
      "import { x } from './gone'; x;",
      `main.ts:5:19: Cannot find "./gone": there is no file gone.ts.`,
    ],
    ["import fs from 'node:fs'; fs;", `main.ts:5:16: Cannot find the package "node:fs".`],
    [
      "import { thrice } from 'lateen'; twice(thrice);",
      `main.ts:5:40: "lateen" has no export named thrice.`,
    ],
    ["import { refuse } from 'lateen/lib'; let a: 1 = refuse();", "main.ts:5:49: refused"],
    [
      "import all from 'lateen'; twice(all);",
      `main.ts:5:33: "lateen" has no export named default.`,
    ],
    ["throw 'text';", "main.ts:1:1: text"],
  ])("%s", async (line, message) => {
    expect(await failure({ "main.ts": header + line })).toBe(message);
  });

  test("in the file where it lies, on its first line too", async () => {
    const files = { "main.ts": `import "./a (1)";`, "a (1).ts": `export const x: 1 = y;` };
    expect(await failure(files)).toBe("a (1).ts:1:21: ReferenceError: y is not defined");
  });

  test("when a function throws after its module has loaded", async () => {
    const main = await run({
      "main.ts": `const f = (): void => g(1 as 1);\nexport default () => f();`,
    });
    const error = await Promise.resolve()
      .then(main.default)
      .catch((thrown) => thrown);
    expect(diagnose(error)).toMatchObject([
      {
        src: { file: "main.ts", line: 1, column: 23 },
        related: [{ src: { line: 2, column: 22 } }],
      },
    ]);
  });
});
