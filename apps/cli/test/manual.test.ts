import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isScript, isTestFile } from "@lateen/session";
import { expect, test } from "vitest";
import { childrenOf, manualTarget, readManual } from "../../web/src/features/manual/pages";
import { hasTop, samplesOf } from "../../web/src/features/manual/samples";
import { folderWith, lateen, ROOT } from "./run";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const pages = readManual(read("README.md"), (name) => read(`docs/${name}.md`));
const everyToken = (tokens: readonly any[]): any[] =>
  tokens.flatMap((token) => [token, ...everyToken(childrenOf(token))]);

/** Loads a sample that is not a bench itself, and runs its design if it has one. */
function smokeTest(sample: any): string {
  const from = JSON.stringify(`./${sample.path.replace(/\.ts$/, "")}`);
  if (!hasTop(sample)) {
    return `import { component } from "lateen";
      import { test } from "lateen/sim";
      import ${from};
      test("loads", component("empty", () => ({}))(), async () => {});`;
  }
  return `import { elaborate } from "lateen";
    import { test } from "lateen/sim";
    import design from ${from};
    test("runs without warnings", design, async (t) => {
      for (const { message } of elaborate(design).warnings) throw new Error(message);
      await t.delay("100ns");
    });`;
}

/** Each page's samples as a project of its own. */
function sampleFiles(): Record<string, string> {
  const files: Record<string, string> = {};
  for (const page of pages) {
    for (const sample of samplesOf(page)) {
      const path = `${page.name}/${sample.path}`;
      expect(files, "two samples of one name").not.toHaveProperty([path]);
      files[path] = sample.block.text;
      files[`${page.name}/lateen.json`] = '{ "format": 1 }';
      if (isScript(path) && !isTestFile(path)) files[`${path}.smoke.test.ts`] = smokeTest(sample);
    }
  }
  return files;
}

test("the README lists every page", () => {
  const files = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  expect(pages.map(({ name }) => `${name}.md`).sort()).toEqual(files.sort());
});

test("every link leads somewhere", () => {
  const broken = pages.flatMap((page) =>
    everyToken(page.tokens)
      .filter(({ type, href }) => type === "link" && !/^https?:/.test(href))
      .filter(({ href }) => {
        const [name, anchor] = manualTarget(href, page.name) ?? [];
        if (!name) return !existsSync(join(ROOT, "docs", href));
        const sections = pages.find((other) => other.name === name)?.sections ?? [];
        return !sections.some((section) => !anchor || section.anchor === anchor);
      })
      .map(({ href }) => `${page.name}: ${href}`),
  );
  expect(broken).toEqual([]);
});

test("the samples pass the type checker", () => {
  const config = {
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions: { typeRoots: [join(ROOT, "node_modules/@types")], types: ["node"] },
    include: [".", join(ROOT, "packages/*/src/**/*.d.ts")],
    exclude: [],
  };
  const folder = folderWith({ ...sampleFiles(), "tsconfig.json": JSON.stringify(config) });
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: "utf8" });
  expect(stdout).toBe("");
  expect(status).toBe(0);
});

test("the samples run", () => {
  const files = sampleFiles();
  const { json } = lateen(["test", "--json"], folderWith(files));
  expect(json.tests.filter(({ status }: any) => status !== "passed")).toEqual([]);
  const ran = new Set(json.tests.map(({ file }: any) => file));
  expect([...ran].sort()).toEqual(Object.keys(files).filter(isTestFile).sort());
});
