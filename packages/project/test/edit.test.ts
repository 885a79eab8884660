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
} from "../src";

describe("two editors", () => {
  const paths = fc.constantFrom("a.ts", "b.ts", "c", "c/d.ts", "a.ts.conflict");
  const projects = fc
    .dictionary(paths, fc.constantFrom("1", "2", "3", "4"))
    .filter((files) => !("c" in files && "c/d.ts" in files))
    .map((files) => Object.entries(files).map(([path, text]) => [path, path + text]))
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
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test("of one file are told, and keep their settings apart", () => {
    const base = createProject({ files: { "a.ts": "0" }, views: { gone: 1 } });
    const first = { ...base, name: "First", files: { "a.ts": "1" }, views: { gone: 1, waves: 1 } };
    const second = { ...base, files: { "a.ts": "2" }, views: { caravel: 2 } };
    expect(applyChange(first, JSON.parse(JSON.stringify(diffProjects(base, second))))).toEqual({
      project: {
        ...first,
        files: { "a.ts": "1", "a.ts.conflict": "2" },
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
