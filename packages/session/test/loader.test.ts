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

describe("a binary file", () => {
  const program = Uint8Array.of(0x13, 0x0d, 0x7d, 0x68, 0x93, 0x85, 0x0a, 0x01);

  test("is imported byte for byte, beside its text where it has one", async () => {
    const main = await run({
      "main.ts": `import rom from "./a.bin" with { type: "bytes" };
import raw from './dos.txt' with {
  "type": 'bytes',
};
import text from "./dos.txt";
const later = (await import("./a.bin", { with: { type: "bytes" } })).default;
export const quoted = 'import rom from "./a.bin" with { type: "bytes" };';
export const found = [rom, later, raw, text];`,
      "a.bin": program,
      "dos.txt": Uint8Array.of(0xe9, 13, 10),
    });
    expect(main.found).toEqual([program, program, Uint8Array.of(0xe9, 13, 10), "é\n"]);
    expect(main.quoted).toBe('import rom from "./a.bin" with { type: "bytes" };');
  });

  test.each([
    `import rom from /* built */ "./a.txt" with { type: "bytes" }; export { rom };`,
    `import rom from "./a.txt" // built\n  with { type: "bytes" }; export { rom };`,
    `import rom from "./a.txt" with {\n  type: "bytes", // not text }\n}; export { rom };`,
    `const n: number = 1; import rom from"./a.txt"with{type:"bytes"};export { rom };`,
    `import * as all from "./a.txt" with { type: "bytes" }; export const rom = all.default;`,
    `export { default as rom } from "./\\u0061.txt" with { type: "bytes" };`,
    `export { default as rom } from "./a.txt" assert { type: "bytes" };`,
    `export { default as rom } from "./it's.txt" with { type: "bytes" };`,
  ])("is bytes however the import is written: %s", async (source) => {
    const bytes = Uint8Array.of(65, 13, 10);
    const main = await run({ "main.ts": source, "a.txt": bytes, "it's.txt": bytes });
    expect(main.rom).toEqual(bytes);
  });

  test("may have an apostrophe in its name, as may a script", async () => {
    const main = await run({
      "main.ts": `export { rom } from "./bob's";`,
      "bob's.ts": `export { default as rom } from './bob\\'s.bin' with { type: "bytes" };`,
      "bob's.bin": program,
    });
    expect(main.rom).toEqual(program);
  });

  test.each([
    ["a.dat", program],
    ["a.bin", Uint8Array.of(0x93, 0x85, 0xc5, 0x7f)],
    ["a.BIN", Uint8Array.of(0x41, 0x0d, 0x42)],
  ])("is refused as text, with the form to use (%s)", async (name, bytes) => {
    expect(await failure({ "main.ts": `import a from "./${name}"; a;`, [name]: bytes })).toBe(
      `main.ts:1:15: ${name} is not text. Import it with { type: "bytes" }.`,
    );
  });

  test("that is missing, or has an unknown type, is reported at its import", async () => {
    const importing = (name, type) => ({
      "main.ts": `\nimport a from "./${name}" with { type: "${type}" }; a;`,
      "a.bin": program,
    });
    expect(await failure(importing("b.bin", "bytes"))).toMatch(
      /^main.ts:2:15: Cannot find ".\/b.bin"/,
    );
    expect(await failure(importing("a.bin", "byte"))).toMatch(/^main.ts:2:15: "byte" is no type/);
  });
});

test.each([
  ["f((m) => {\n  const a = 1;\n  g(a, h(1);\n});", 3],
  [
    "f((m, w: number = 8): void => {\n  g(() => 1);\n  g(async (t) => {\n    let = = 2;\n  });\n});",
    4,
  ],
  ["const f = <T,>(x: T) =>\n  [x,\n  x x];", 3],
  ["f((m) => {\n  const g: () => void = h;\n  g(1 2);\n});", 3],
  ["let a = 1 1;\nf(() => {\n  g(1 2);\n});", 1],
  ["f((a + b) c => {\n  g();\n});", 1],
])("a syntax error is on its own line: %j", async (source, line) => {
  expect(await failure({ "main.ts": source })).toMatch(new RegExp(`^main.ts:${line}:`));
});
