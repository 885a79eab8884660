import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  applyChange,
  checkContents,
  checkNewPath,
  copyPath,
  createProject,
  diffProjects,
  freePath,
  movePath,
  removePath,
  textOf,
} from "../src";

describe("two editors", () => {
  const paths = fc.constantFrom("a.ts", "b.ts", "c", "c/d.ts", "a.ts.conflict");
  const projects = fc
    .dictionary(paths, fc.constantFrom("1", "2", "3", "4"))
    .filter((files) => !("c" in files && "c/d.ts" in files))
    .map((files) =>
      Object.entries(files).map(([path, text]) => [path, path.replace(/\W/g, "_") + text]),
    )
    .map((entries) => createProject({ files: Object.fromEntries(entries) }));

  test("never lose a text that either of them wrote", () => {
    const property = fc.property(projects, projects, projects, (base, first, second) => {
      const change = diffProjects(base, second);
      expect(applyChange(base, change)).toEqual({ project: second, conflicts: [] });
      const { project } = applyChange(first, change);
      checkContents(project);
      for (const [path, text] of [first, second].flatMap((each) => Object.entries(each.files))) {
        if (text !== base.files[path]) expect(Object.values(project.files)).toContain(text);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  test("of one file are told, and keep their settings apart", () => {
    const base = createProject({ files: { "a.ts": "0" }, views: { gone: 1 } });
    const first = { ...base, name: "First", files: { "a.ts": "1" }, views: { gone: 1, waves: 1 } };
    const second = { ...base, files: { "a.ts": "2" }, views: { caravel: 2 } };
    expect(applyChange(first, JSON.parse(JSON.stringify(diffProjects(base, second))))).toEqual({
      project: {
        ...first,
        files: { "a.ts": "2", "a.ts.conflict": "1" },
        views: { waves: 1, caravel: 2 },
      },
      conflicts: [{ path: "a.ts", copy: "a.ts.conflict" }],
    });
  });
});

describe("the file tree", () => {
  const project = createProject({
    files: { "rtl/a.v": "a", "rtl2/b.test.ts": "b" },
    top: { file: "rtl/a.v" },
    verilog: { defines: {}, parameters: {}, includeDirs: ["rtl"] },
  });

  test("moves a folder along with the settings that name it", () => {
    expect(movePath(project, "rtl", "src/rtl")).toMatchObject({
      files: { "src/rtl/a.v": "a", "rtl2/b.test.ts": "b" },
      top: { file: "src/rtl/a.v" },
      verilog: { includeDirs: ["src/rtl"] },
    });
  });

  test("never puts one thing over another", () => {
    expect(() => movePath(project, "rtl", "RTL2")).toThrow("rtl2 already exists.");
    expect(() => movePath(project, "rtl", "rtl/old")).toThrow("into itself");
    expect(checkNewPath(project, "rtl/a.v/x")).toBe("rtl/a.v is a file, not a folder.");
    expect(checkNewPath(project, "rtl/A.v", "rtl/a.v")).toBeUndefined();
    expect(freePath(project, "rtl2/b.test.ts")).toBe("rtl2/b-2.test.ts");
    expect(copyPath(project, "rtl", freePath(project, "rtl")).files["rtl-2/a.v"]).toBe("a");
  });

  test("keeps a folder whose last file is deleted, and forgets a deleted top", () => {
    const { files, folders, top } = removePath(project, "rtl/a.v");
    expect([files, folders, top]).toEqual([{ "rtl2/b.test.ts": "b" }, ["rtl"], {}]);
  });
});

describe("a move", () => {
  const project = createProject({
    files: {
      "top.ts": `import { a } from "./lib/a";
import { b } from './lib/a.js';
import all from "./lib";
import rom from "./fw/rom.bin" with { type: "bytes" };
import text from "./lib/a.ts?raw";
const later = await import("./lib/a.ts");
import "./missing";`,
      "lib/a.ts": new TextEncoder().encode(`export * from "../top";\r\nimport "./index";\r\n`),
      "lib/index.ts": `export * from "./a";`,
      "fw/rom.bin": Uint8Array.of(0, 13, 255),
      "rtl/cpu.v": '`include "defs.vh"\ninitial $readmemh("fw/rom.hex", rom);',
      "rtl/defs.vh": "",
      "fw/rom.hex": "00\n",
    },
    top: { memories: { rom: { file: "fw/rom.bin" } } },
  });
  const namesIn = ({ files }, path) =>
    [...textOf(files[path]).matchAll(/["'](.*?)["']/g)].map(([, name]) => name);

  test("of a file updates the imports of it and in it, each in its own style", () => {
    const moved = movePath(project, "lib/a.ts", "b.ts");
    expect(namesIn(moved, "top.ts")).toEqual([
      "./b",
      "./b.js",
      "./lib",
      "./fw/rom.bin",
      "bytes",
      "./b.ts?raw",
      "./b.ts",
      "./missing",
    ]);
    expect(new TextDecoder().decode(moved.files["b.ts"])).toBe(
      `export * from "./top";\r\nimport "./lib/index";\r\n`,
    );
    expect(namesIn(moved, "lib/index.ts")).toEqual(["../b"]);
  });

  test("of a folder updates only what reaches into it, and touches no other byte", () => {
    const moved = movePath(movePath(project, "lib", "parts"), "fw", "firmware");
    expect(namesIn(moved, "top.ts").slice(0, 4)).toEqual([
      "./parts/a",
      "./parts/a.js",
      "./parts",
      "./firmware/rom.bin",
    ]);
    expect(moved.files["parts/a.ts"]).toBe(project.files["lib/a.ts"]);
    expect(namesIn(moved, "rtl/cpu.v")).toEqual(["defs.vh", "firmware/rom.hex"]);
    expect(moved.top.memories).toEqual({ rom: { file: "firmware/rom.bin" } });
    expect(namesIn(movePath(project, "rtl/cpu.v", "cpu.v"), "cpu.v")[0]).toBe("rtl/defs.vh");
  });

  test("updates imports however they are written, and no string that quotes one", () => {
    const script = (name) => `import a from /* old */ "./${name}"; import "./${name}";
await import(\`./${name}\`);
const hint = "write: import a from './bob'", other = 'from "./bob"';`;
    const start = createProject({ files: { "top.ts": script("bob"), "bob.ts": "" } });
    const moved = movePath(start, "bob.ts", "bob's.ts");
    expect(moved.files["top.ts"]).toBe(script("bob's"));
    expect(movePath(moved, "bob's.ts", "bob.ts").files["top.ts"]).toBe(script("bob"));
  });

  test("keeps an import from coming to mean another file", () => {
    expect(namesIn(movePath(project, "rtl/defs.vh", "lib.ts"), "top.ts")[2]).toBe("./lib/index");
  });
});
