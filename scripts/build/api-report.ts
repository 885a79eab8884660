import { copyFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { buildDeclarations } from "./declarations";
import { ROOT, libraryEntries } from "./workspace";

const FOLDER = join(ROOT, ".cache/api");

/** Every public name with its type, and the types that those mention, by entry: `index`, `sim`. */
export function apiReports(): Map<string, string> {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  copyFileSync(join(ROOT, "package.json"), join(FOLDER, "package.json"));
  buildDeclarations(FOLDER, "--removeComments");

  const names = [...libraryEntries().values()].map((path) => basename(path, ".ts"));
  const entryOf = (name: string): string => join(FOLDER, `api/${name}.d.ts`);
  const compilerOptions = { target: "es2023", module: "preserve", types: [], skipLibCheck: true };
  const configure = (name: string): ExtractorConfig =>
    ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(FOLDER, "package.json"),
      configObject: {
        projectFolder: FOLDER,
        mainEntryPointFilePath: entryOf(name),
        newlineKind: "lf",
        compiler: { overrideTsconfig: { compilerOptions, files: names.map(entryOf) } },
        apiReport: {
          enabled: true,
          includeForgottenExports: true,
          reportFileName: name,
          reportFolder: FOLDER,
          reportTempFolder: join(FOLDER, "draft"),
        },
      },
    });
  const compilerState = CompilerState.create(configure("index"), {
    additionalEntryPoints: names.map(entryOf),
  });

  return new Map(
    names.map((name) => {
      Extractor.invoke(configure(name), {
        compilerState,
        localBuild: true,
        messageCallback: (message) => (message.handled = true),
      });
      const report = readFileSync(join(FOLDER, `${name}.api.md`), "utf8");
      const code = report.split("```ts\n")[1]?.split("```")[0] ?? "";
      // The comments say only that there are no comments.
      return [name, `${code.replace(/^ *\/\/.*\n/gm, "").trim()}\n`];
    }),
  );
}
