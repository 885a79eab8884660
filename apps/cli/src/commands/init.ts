import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Command } from "commander";
import { UsageError, report, type JsonOption } from "../frame/output";

export function registerInit(program: Command): void {
  program
    .command("init")
    .description("start a project: a design, its test and their settings")
    .argument("[folder]", "where to start it", ".")
    .option("--json", "print one JSON object and nothing else")
    .action(init);
}

const compilerOptions = { target: "es2023", module: "preserve", strict: true, noEmit: true };

/** For editors and Git. A folder that has its own keeps them. */
const TOOLING = {
  "tsconfig.json": `${JSON.stringify({ compilerOptions }, null, 2)}\n`,
  ".gitignore": "node_modules\n*.vcd\n",
};

async function init(folder: string, options: JsonOption): Promise<void> {
  const { MANIFEST, starterProject, writeManifest } = await import("@lateen/project");
  const project = starterProject(basename(resolve(folder)));
  const files = Object.entries({ [MANIFEST]: writeManifest(project), ...project.files });
  const exists = ([path]: [string, string]): boolean => existsSync(join(folder, path));
  const taken = files.find(exists);
  if (taken) throw new UsageError(`${join(folder, taken[0])} already exists; nothing was changed`);

  files.push(...Object.entries(TOOLING).filter((file) => !exists(file)));
  mkdirSync(folder, { recursive: true });
  for (const [path, text] of files) writeFileSync(join(folder, path), text, { flag: "wx" });

  const created = files.map(([path]) => path);
  const where = /^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder);
  report(options, {
    json: { folder: resolve(folder), created },
    text: `Created ${created.join(", ")}. Next:\n\n  lateen serve ${where}\n  lateen test ${where}\n`,
  });
}
