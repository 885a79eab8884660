// Instruction sets beside GNU's assemblers, QEMU and outside test suites. See docs/isa.md.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { loadIsa, powerSubset, rv32im, unbuildable, type Isa } from "@lateen/isa";
import { inLockstep } from "../testing/isa/hardware";
import { compareWithPeers, POWER, POWER_BIG, RISC_V, type Target } from "../testing/isa/peers";
import { powerProgram, riscvProgram } from "../testing/isa/programs";
import { Random } from "../testing/random";
import { checkVector, corrected, upstreamFiles, type Vector } from "./isa/libre-soc";
import { onProcessor, onSimulator, testsIn } from "./isa/riscv-tests";

const { values } = parseArgs({
  options: {
    programs: { type: "string", default: "8" },
    seed: { type: "string", default: "1" },
    openpower: { type: "string" },
    vectors: { type: "string" },
    "riscv-tests": { type: "string" },
    suites: { type: "string", default: "rv32ui,rv32um" },
  },
});
const seeds = Array.from(
  { length: Number(values.programs) },
  (_, index) => Number(values.seed) + index,
);
const SHOWN_FAILURES = 10;

async function check<Case>(
  title: string,
  cases: readonly Case[],
  nameOf: (each: Case) => string,
  run: (each: Case) => unknown,
): Promise<void> {
  let failed = 0;
  for (const each of cases) {
    try {
      await run(each);
    } catch (error) {
      if (failed++ < SHOWN_FAILURES)
        console.log(`  FAILED ${nameOf(each)}: ${(error as Error).message}`);
    }
  }
  console.log(`${title}: ${cases.length - failed} of ${cases.length}`);
  if (failed > 0 || cases.length === 0) process.exitCode = 1;
}

async function randomPrograms(
  isa: Isa,
  target: Target,
  make: (random: Random, length?: number, turns?: number) => string,
): Promise<void> {
  if (seeds.length === 0) return;
  const named = (seed: number): string => `seed ${seed}`;
  await check(
    `${isa.name}: random programs beside GNU as and ${target.qemu}`,
    seeds,
    named,
    (seed) => compareWithPeers(isa, target, make(new Random(seed))),
  );
  if (target.byteOrder === "big") return;
  const omit = unbuildable(isa);
  await check(
    `${isa.name}: random programs on the generated processor`,
    seeds.slice(0, Math.ceil(seeds.length / 8)),
    named,
    async (seed) => {
      const { count } = await inLockstep(
        isa.assemble(make(new Random(seed), 500, 3)),
        {},
        { omit },
      );
      if (count < 1500) throw new Error(`it ended after ${count} instructions`);
    },
  );
}

const power = (isa: Isa, target: Target): Promise<void> =>
  randomPrograms(isa, target, (random, ...size) =>
    powerProgram(random, isa, target.byteOrder, ...size),
  );

async function libreSoc(folder: string): Promise<void> {
  const files = upstreamFiles(folder);
  const unedited = loadIsa(files);
  console.log(
    `Libre-SOC's files, unedited: ${unedited.mnemonics.length} mnemonics, ${unedited.warnings.length} warnings`,
  );
  const isa = corrected(files);
  if (values.vectors) {
    const vectors = JSON.parse(readFileSync(values.vectors, "utf8")) as Vector[];
    await check(
      "vectors, with four mistakes corrected",
      vectors,
      ({ asm }) => asm,
      (vector) => checkVector(isa, vector),
    );
  }
  for (const target of [POWER, POWER_BIG]) await power(isa, target);
}

async function riscvTests(folder: string): Promise<void> {
  for (const suite of values.suites.split(",")) {
    const tests = testsIn(folder, suite);
    await check(
      `${suite} on the simulator`,
      tests,
      ({ name }) => name,
      ({ program }) => onSimulator(program),
    );
    await check(
      `${suite} on the generated processor, in lockstep`,
      tests,
      ({ name }) => name,
      ({ program }) => onProcessor(program),
    );
  }
}

if (values.openpower) await libreSoc(values.openpower);
if (values["riscv-tests"]) await riscvTests(values["riscv-tests"]);
if (!values.openpower && !values["riscv-tests"]) {
  await randomPrograms(rv32im, RISC_V, riscvProgram);
  await power(powerSubset, POWER);
}
