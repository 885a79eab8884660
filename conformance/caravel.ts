// Replays vectors recorded from Caravel's RTL: npm run conformance:caravel -- DIR
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "@lateen/text";
import { checkPadTable, type PadTable } from "./caravel/pad-table";
import { replayVectors, type Outcome, type VectorFile } from "./caravel/replay";

const SHOWN_MISMATCHES = 5;

function check(path: string): Outcome {
  try {
    const file = JSON.parse(decodeText(readFileSync(path))) as VectorFile | PadTable;
    if (file.format === "caravel-vectors/1") return replayVectors(file);
    if (file.format === "caravel-pad-table/1") return checkPadTable(file);
    throw new Error("its format is not known");
  } catch (error) {
    return { compared: 0, mismatches: [`cannot be replayed: ${(error as Error).message}`] };
  }
}

function vectorFiles(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    return names.filter((name) => name.endsWith(".json")).sort();
  } catch {
    return [];
  }
}

const [folder] = process.argv.slice(2);
if (folder === undefined) {
  console.error("Usage: npm run conformance:caravel -- DIR");
  process.exit(2);
}
const names = vectorFiles(folder);
let [passed, total] = [0, 0];
for (const name of names) {
  const { compared, mismatches } = check(join(folder, name));
  const good = compared > 0 && mismatches.length === 0;
  console.log(`${good ? "ok  " : "FAIL"} ${name}: ${compared} values, ${mismatches.length} wrong`);
  for (const mismatch of mismatches.slice(0, SHOWN_MISMATCHES)) console.log(`       ${mismatch}`);
  passed += Number(good);
  total += compared;
}
console.log(
  names.length > 0
    ? `${passed} of ${names.length} files pass, with ${total} values`
    : `No vector files in ${folder}`,
);
process.exitCode = names.length > 0 && passed === names.length ? 0 : 1;
