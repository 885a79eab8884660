// Compiles assembly/ into src/kernel/bytes.generated.ts, unless that is up to date.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);
const sources = join(script, "../assembly");
const output = join(script, "../src/kernel/bytes.generated.ts");
const FLAGS = "-O3 --noAssert --runtime stub --importMemory --importTable --enable simd";

function fingerprint(): string {
  const hash = createHash("sha256").update(readFileSync(script));
  for (const name of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, name)));
  return hash.digest("hex");
}

async function compile(): Promise<Uint8Array> {
  const asc = await import("assemblyscript/asc");
  let wasm: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    ["index.ts", "--baseDir", sources, "--outFile", "kernel.wasm", ...FLAGS.split(" ")],
    {
      writeFile: (_name, contents) => {
        if (typeof contents !== "string") wasm = contents;
      },
    },
  );
  if (error || !wasm) throw new Error(`the kernel does not compile\n${String(stderr)}`);
  return wasm;
}

const heading = `// Made from assembly/ by \`npm run build:kernel\`. Sources: ${fingerprint()}\n`;
if (!existsSync(output) || !readFileSync(output, "utf8").startsWith(heading)) {
  const base64 = Buffer.from(await compile()).toString("base64");
  writeFileSync(output, `${heading}export const KERNEL_BASE64: string = "${base64}";\n`);
}
