import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

test("init starts a project that runs as a folder, and never overwrites", () => {
  const cwd = folderWith({ "my chip/.gitignore": "mine" });
  expect(lateen(["init", "my chip", "--json"], cwd).json.created).toContain("counter.test.ts");
  expect(readFileSync(join(cwd, "my chip/.gitignore"), "utf8")).toBe("mine");
  const simulated = lateen(["simulate", "my chip", "-c", "258", "--json"], cwd);
  expect(simulated.json.outputs).toEqual({ count: "0x2" });
  expect(lateen(["init", "my chip"], cwd)).toMatchObject({ status: 2, stdout: "" });
});

test("files are read however they were saved, and --json keeps standard output to itself", () => {
  const design = `import { component } from "lateen";
import { basename } from "node:path";
import step from "./Données/STEP.HEX";
console.log(basename("a/é"));
export const Top = component("top", (m) => {
  const total = m.output(8);
  m.sync(total, total.add(Number("0x" + step)));
  return { total };
});
`;
  const cwd = folderWith({
    "MON TOP.TS": Buffer.from(design.replaceAll("\n", "\r\n"), "latin1"),
    "Données/STEP.HEX": Buffer.from("\ufeff11\r\n", "utf16le"),
  });
  const result = lateen(["simulate", "MON TOP.TS", "--top", "Top", "-c", "3", "--json"], cwd);
  expect([result.status, result.stderr, result.json.outputs]).toEqual([
    0,
    "é\n",
    { total: "0x33" },
  ]);
});

test.each([
  [["rtl/bad.ts"], 1, "rtl/bad.ts:2:14: ReferenceError: nothing is not defined\n"],
  [["waits.ts"], 1, "Stopped: the code awaits something that never comes.\n"],
  [["absent.ts"], 2, "error: absent.ts: there is no such file or folder\n"],
  [["waits.ts", "--wrong"], 2, "error: unknown option '--wrong'\nAdd --help to see the options.\n"],
])("simulate %j fails with status %i and no stack trace", (args, status, stderr) => {
  const cwd = folderWith({
    "rtl/bad.ts": "\nconst a: 1 = nothing;",
    "waits.ts": "await new Promise(() => {});",
  });
  const result = lateen(["simulate", ...args, "-c", "1", "--json"], cwd);
  expect(result).toMatchObject({ status, stderr });
  expect(stderr).toContain(result.json.error);
});
