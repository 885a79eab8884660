import { designError } from "@lateen/netlist";
import { runYosys } from "@lateen/yosys";
import type { Frames, Problem } from "./problem";

/** What a solver found out about a problem's first output. */
export type Answer =
  | { readonly kind: "reached"; readonly frames: Frames }
  | { readonly kind: "unreachable" }
  /** It is false in this many first steps. The solver got no further, or was asked no further. */
  | { readonly kind: "open"; readonly steps: number };

export interface Bounds {
  readonly to: number;
  readonly seconds: number;
  /** First merge gates that compute the same, as two versions of one design have many of. */
  readonly sweep?: boolean | undefined;
}

/** Yosys starts ABC only to map some logic, and wants a result back. This gives it both. */
const PRETEXT = {
  "pretext.il": [
    "module \\pretext",
    "wire input 1 \\a",
    "wire output 2 \\y",
    "cell $_NOT_ $n",
    "connect \\A \\a",
    "connect \\Y \\y",
    "end",
    "end",
    "",
  ].join("\n"),
};
const RETURN_PRETEXT = "read_blif /tmp/yosys-abc-000000/input.blif";

async function runAbc(
  aiger: Uint8Array,
  commands: readonly string[],
): Promise<{ log: string; read(file: string): string }> {
  const script = ["read_aiger /problem.aig", ...commands, RETURN_PRETEXT];
  const { ok, log, files } = await runYosys({
    files: { ...PRETEXT, "problem.aig": aiger },
    // Given as a file, the script would hold one more file open than this build survives.
    script: ["read_rtlil pretext.il", `abc -sop -script +${script.join(";").replaceAll(" ", ",")}`],
  });
  if (!ok) {
    throw designError({
      code: "solver-failed",
      message: `the solver stopped without an answer: ${log.trim().split("\n").at(-1)}`,
      fix: "It may have run out of memory. Prove a smaller part, or to a smaller depth.",
    });
  }
  return { log, read: (file) => new TextDecoder("latin1").decode(files[file]) };
}

const wholeSeconds = (seconds: number): number => Math.min(2e6, Math.max(1, Math.ceil(seconds)));

/** ABC's status file: a verdict with the last step cleared, the first state, and the inputs. */
function parseStatus(status: string, { inputCount }: Problem): Answer {
  const [head = "", , bits = ""] = status.split("\n");
  const [verdict, lastClear] = head.split(" ");
  if (verdict === "snl_UNSAT") return { kind: "unreachable" };
  if (verdict === "snl_UNK") return { kind: "open", steps: Math.max(0, Number(lastClear) + 1) };
  if (verdict !== "snl_SAT" || !/^[01]+$/.test(bits) || bits.length % inputCount !== 0) {
    throw new Error(`The solver's answer cannot be read: ${head}`);
  }
  const values = Uint8Array.from(bits, Number);
  const frames = Array.from({ length: bits.length / inputCount }, (_, step) =>
    values.slice(step * inputCount, (step + 1) * inputCount),
  );
  return { kind: "reached", frames };
}

/** Bounded model checking: the shortest way to make the first output true. */
export async function searchBounded(problem: Problem, bounds: Bounds): Promise<Answer> {
  const { to, seconds, sweep } = bounds;
  const { read } = await runAbc(problem.toAiger(problem.outputs.slice(0, 1)), [
    ...(sweep ? ["ifraig -C 1000"] : []),
    `bmc3 -g -F ${to} -T ${wholeSeconds(seconds)}`,
    "write_status /status",
  ]);
  return parseStatus(read("status"), problem);
}

/** The outputs that can be true within `to` steps, and whether all the others cannot. */
export async function searchEach(
  problem: Problem,
  { to, seconds }: Pick<Bounds, "to" | "seconds">,
): Promise<{ reached: Set<number>; complete: boolean }> {
  const command = `bmc3 -a -F ${to} -T ${wholeSeconds(seconds)}`;
  const { log } = await runAbc(problem.toAiger(), [command]);
  const reached = [...log.matchAll(/Output +(\d+) was (?:trivially )?asserted in frame/g)];
  const frames = /(?:after|asserted in) (\d+) frames/.exec(log)?.[1];
  const complete =
    !/timeout/i.test(log) && (Number(frames) >= to || /all reachable states/.test(log));
  return { reached: new Set(reached.map(([, output]) => Number(output))), complete };
}

/** Merges registers that are always equal, and then runs PDR, which looks for an invariant. */
export async function searchUnbounded(
  problem: Problem,
  seconds: number,
  { sweep }: Pick<Bounds, "sweep"> = {},
): Promise<Answer> {
  const { log, read } = await runAbc(problem.toAiger(problem.outputs.slice(0, 1)), [
    // Matching registers alone is far cheaper, and leaves little of two netlists of one design.
    ...["&get", ...(sweep ? ["&fraig -x -C 5000", "&scl"] : []), "&lcorr", "&put"],
    "scorr",
    "write_aiger /merged.aig",
    // -nc generalises harder, after Hassan, Bradley and Somenzi (2013), which counters and adders need.
    `pdr -nc -T ${wholeSeconds(seconds)}`,
    "write_status /status",
  ]);
  // PDR gives no verdict on an output that merging has already made constant.
  const [header = "", ...lines] = read("merged.aig").split("\n");
  if (lines[Number(header.split(" ")[3])] === "0") return { kind: "unreachable" };
  const answer = parseStatus(read("status"), problem);
  // PDR checks its own invariant, but only prints the outcome.
  const isDoubtful = /Verification of invariant .* FAILED/.test(log);
  return answer.kind === "open" || isDoubtful ? { kind: "open", steps: 0 } : answer;
}
