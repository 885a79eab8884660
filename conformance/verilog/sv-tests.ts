// The chapter tests of chipsalliance/sv-tests that are not marked unsynthesisable and need no UVM.
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { DesignError } from "@lateen/netlist";
import { elaborate } from "@lateen/verilog";

function refusalOf(path: string, files: Record<string, string>): string | undefined {
  const field = (name: string): string[] =>
    new RegExp(`^:${name}: *(.+)`, "m")
      .exec(files[path] ?? "")?.[1]
      ?.trim()
      .split(/\s+/) ?? [];
  const defines = Object.fromEntries(
    field("defines").map((one) => [one.replace(/=.*/, ""), one.split("=")[1] ?? ""]),
  );
  try {
    elaborate({ sources: [path], files, defines, includeDirs: [dirname(path)] });
    return undefined;
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    return error.diagnostics[0]?.message;
  }
}

export function runSvTests(root: string): boolean {
  const folder = join(root, "tests");
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    /^chapter-.*\.svh?$/.test(path),
  );
  const files = Object.fromEntries(
    paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]),
  );
  const tally = { valid: { all: 0, accepted: 0 }, invalid: { all: 0, accepted: 0 } };
  for (const [path, text] of Object.entries(files)) {
    if (!/^:name:/m.test(text) || /^:unsynthesizable: 1|^:tags:.*uvm/m.test(text)) continue;
    const kind = /^:should_fail_because:/m.test(text) ? "invalid" : "valid";
    const refusal = refusalOf(path, files);
    tally[kind].all++;
    if (refusal === undefined) tally[kind].accepted++;
    if ((refusal === undefined) !== (kind === "valid"))
      console.log(`${path}: ${refusal ?? "accepted, though invalid"}`);
  }
  for (const [kind, { all, accepted }] of Object.entries(tally))
    console.log(`${accepted} of ${all} ${kind} tests are accepted`);
  return tally.valid.accepted > 0.9 * tally.valid.all;
}
