// Takes random networks from ABC's binary BLIF through Lateen and back, and has ABC prove them the
// same:  npm run conformance:bblif -- [FOLDER of pairs such as mux2.blif and mux2.bblif] --networks 100
import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Workspace, projectFiles } from "@lateen/session";
import { convertNetlist, importHdl } from "@lateen/yosys";
import { randomBlif } from "../testing/bblif";
import { Random } from "../testing/random";
import { findTool } from "../testing/tools";

const { values, positionals } = parseArgs({
  options: { networks: { type: "string", default: "100" }, seed: { type: "string", default: "0" } },
  allowPositionals: true,
});
const abc = findTool("berkeley-abc");
if (!abc) throw new Error("This needs berkeley-abc.");
const folder = mkdtempSync(join(tmpdir(), "lateen-"));
const inFolder = (name: string): string => join(folder, name);
const runAbc = (script: string): string =>
  execFileSync(abc, ["-q", script], { cwd: folder, encoding: "utf8", timeout: 120_000 });
const counts = { equivalent: 0, faults: 0 };

/** From `given.bblif` to a netlist, to `ours.bblif`, which has to be the same as `given.blif`. */
async function roundTrip(title: string): Promise<void> {
  const files = projectFiles({
    "given.bblif": new Uint8Array(readFileSync(inFolder("given.bblif"))),
  });
  const { netlist } = await new Workspace({ files, modules: {}, importHdl }).design();
  writeFileSync(inFolder("ours.bblif"), await convertNetlist(netlist, "bblif"));
  const verdict = runAbc("read ours.bblif; cec -n given.blif");
  if (verdict.includes("Networks are equivalent")) counts.equivalent++;
  else {
    console.log(`${title}: ${verdict}`);
    counts.faults++;
    process.exitCode = 1;
  }
}

try {
  for (const given of positionals.filter((path) => existsSync(path))) {
    for (const name of readdirSync(given).filter((file) => file.endsWith(".bblif"))) {
      copyFileSync(join(given, name), inFolder("given.bblif"));
      copyFileSync(join(given, name.replace(/bblif$/, "blif")), inFolder("given.blif"));
      await roundTrip(name);
    }
  }
  for (
    let seed = Number(values.seed);
    seed < Number(values.seed) + Number(values.networks);
    seed++
  ) {
    writeFileSync(inFolder("given.blif"), randomBlif(new Random(seed)));
    rmSync(inFolder("given.bblif"), { force: true });
    runAbc("read_blif given.blif; write given.bblif");
    await roundTrip(`seed ${seed}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
console.log(counts);
