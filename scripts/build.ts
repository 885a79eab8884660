// Builds the kernel, the site, the library and the command into `dist`.
// With --if-changed it does nothing if `dist` was built from these same sources.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildDeclarations } from "./build/declarations";
import { buildLibrary } from "./build/library";
import { ROOT, filesUnder, runNpm } from "./build/workspace";

const SOURCES = ["api", "apps", "docs", "examples", "packages", "public", "scripts"];
const SETTINGS = [
  "README.md",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "vite.config.ts",
];
const STAMP = "dist/sources.sha256";

function sourceHash(): string {
  const hash = createHash("sha256");
  for (const path of [...SETTINGS, ...SOURCES.flatMap(filesUnder)]) {
    hash.update(`${path}\0`).update(readFileSync(path));
  }
  return hash.digest("hex");
}

process.chdir(ROOT);
const upToDate = existsSync(STAMP) && readFileSync(STAMP, "utf8") === sourceHash();
if (!upToDate || !process.argv.includes("--if-changed")) {
  rmSync("dist", { recursive: true, force: true });
  console.error("Building the kernel");
  runNpm("run", "--if-present", "build:kernel");
  console.error("Building the library and the command");
  await buildLibrary("dist/lib");
  buildDeclarations("dist/lib");
  console.error("Building the site");
  // The warnings are about unused parts of Yosys and WaveDrom; `npm run build:site` shows them.
  runNpm("run", "build:site", "--", "--logLevel", "error");
  writeFileSync(STAMP, sourceHash());
}
