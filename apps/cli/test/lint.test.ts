import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith } from "./run";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const FEATURE = "apps/web/src/features/projects";

const REFUSED = {
  [`${FEATURE}/plain.ts`]: 'import "../files/a";',
  [`${FEATURE}/beside.ts`]: 'export * from "../editor/a";',
  [`${FEATURE}/type.ts`]: 'export type A = import("../files/a").A;',
  [`${FEATURE}/lazy.ts`]: "export const a = import(`../files/a`);",
  [`${FEATURE}/worker.ts`]: 'export const a = new URL("../files/a.ts", import.meta.url);',
  "apps/web/src/stores/back.ts": 'import "../features/files/a";',
  "packages/project/src/upwards.ts": 'import "@lateen/session";',
  "packages/project/src/inside.ts": 'import "../../text/src/xml";',
  "packages/project/src/entry.ts": 'import "../../../api/index";',
  "packages/project/src/node.ts": 'import "fs";',
};

test("the linter refuses each way to import against the layers, and no other import", () => {
  const root = folderWith({
    ...REFUSED,
    "apps/web/src/features/files/down.ts": 'import "../projects/a";',
    "packages/project/src/down.ts": 'import "@lateen/text";',
    "packages/project/package.json":
      '{"dependencies": {"@lateen/text": "*", "@lateen/session": "*"}}',
    "package.json": '{"type": "module"}',
  });
  for (const path of ["scripts/lint", ".oxlintrc.json"]) {
    cpSync(join(ROOT, path), join(root, path), { recursive: true });
  }
  const linter = join(ROOT, "node_modules/oxlint/bin/oxlint");
  const { stdout } = spawnSync(process.execPath, [linter, "-f", "json"], {
    cwd: root,
    encoding: "utf8",
  });
  const files = JSON.parse(stdout).diagnostics.map(({ filename }) => filename);
  expect(files.sort()).toEqual(Object.keys(REFUSED).sort());
});
