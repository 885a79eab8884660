import { createProject, type Project } from "@lateen/project";
import { isScript, isTestFile, mayHaveVerilogBench, projectFiles } from "@lateen/session";
import type { Tokens } from "marked";
import type { Page } from "./pages";

/** A block of code that is a whole file. */
export interface Sample {
  readonly block: Tokens.Code;
  readonly path: string;
}

export function titleOf({ lang = "" }: Tokens.Code): string | undefined {
  return /\btitle="([^"]+)"/.exec(lang)?.[1];
}

/** Every block with a title, and every `ts` block that is not marked `fragment`. */
export function samplesOf(page: Page): Sample[] {
  const blocks = page.tokens.filter((token) => token.type === "code");
  return blocks.flatMap((block, index) => {
    const extension = /^test\(/m.test(block.text) ? "test.ts" : "ts";
    const untitled = block.lang === "ts" ? `sample-${index + 1}.${extension}` : undefined;
    const path = titleOf(block) ?? untitled;
    return path === undefined ? [] : [{ block, path }];
  });
}

export function hasTop({ block }: Sample): boolean {
  return /^export default (?!pass\()/m.test(block.text);
}

function refersTo({ block }: Sample, { path }: Sample): boolean {
  const stem = path.replace(/\.\w+$/, "");
  return block.text.includes(isScript(path) ? `"./${stem}"` : `"${stem}"`);
}

/** A project of the sample and the page's files that it needs, if there is a design to run. */
export function sampleProject(page: Page, sample: Sample): Project | undefined {
  const name = `${page.title}: ${sample.path}`;
  // Verilog with a bench of its own is a whole project.
  const alone = { [sample.path]: `${sample.block.text}\n` };
  if (mayHaveVerilogBench(projectFiles(alone))) return createProject({ name, files: alone });
  const samples = samplesOf(page);
  const needed = new Set([sample]);
  for (const user of needed) {
    for (const other of samples) if (refersTo(user, other)) needed.add(other);
  }
  const top = [...needed].find((file) => hasTop(file) && !isTestFile(file.path));
  if (!top) return undefined;
  const files = Object.fromEntries([...needed].map(({ path, block }) => [path, `${block.text}\n`]));
  return createProject({ name, files, top: { file: top.path } });
}
