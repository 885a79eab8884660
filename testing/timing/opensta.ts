import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sideOf, type TimingReport } from "@lateen/timing";

export interface PeerCase {
  readonly top: string;
  readonly verilog: string;
  readonly sdc: string;
  readonly spef?: string | undefined;
}

/** By `setup PIN` or `hold PIN`. */
export type Slacks = Map<string, number>;

/** A path of no length is allowed the error of one this long. */
const SHORTEST_PATH_NS = 0.005;

const EVERY_ENDPOINT = `foreach {side delay} {setup max hold min} {
  foreach end [find_timing_paths -path_delay $delay -group_count 1000000 -endpoint_count 1] {
    puts "END $side [get_full_name [[$end vertex] pin]] [expr [$end slack] * 1e9]"
  }
}`;

/** Runs OpenSTA in `folder`, and gives what it printed. */
export function runOpenSta(sta: string, folder: string, script: readonly string[]): string {
  writeFileSync(join(folder, "run.tcl"), [...script, "exit\n"].join("\n"));
  const { stdout, stderr, error, signal } = spawnSync(
    sta,
    ["-no_splash", "-no_init", "-threads", "1", "run.tcl"],
    { cwd: folder, encoding: "utf8", input: "", maxBuffer: 1 << 28, timeout: 60_000 },
  );
  if (error || signal || /^Error/m.test(stdout + stderr))
    throw new Error(
      `OpenSTA failed: ${error?.message ?? signal ?? stderr + stdout.slice(0, 2000)}`,
    );
  return stdout;
}

/** Every endpoint's slack according to OpenSTA. */
export function peerSlacks(
  sta: string,
  folder: string,
  liberty: string | readonly string[],
  { top, verilog, sdc, spef }: PeerCase,
): Slacks {
  writeFileSync(join(folder, "gates.v"), verilog);
  writeFileSync(join(folder, "gates.sdc"), sdc);
  if (spef !== undefined) writeFileSync(join(folder, "gates.spef"), spef);
  const script = [
    ...[liberty].flat().map((file) => `read_liberty {${file}}`),
    "read_verilog gates.v",
    `link_design ${top}`,
    "source gates.sdc",
    // Read once, the wires would be reduced once, with the least of each capacitance range.
    ...(spef === undefined ? [] : ["read_spef -min gates.spef", "read_spef -max gates.spef"]),
    EVERY_ENDPOINT,
  ];
  const slacks: Slacks = new Map();
  for (const [, name = "", slack] of runOpenSta(sta, folder, script).matchAll(
    /^END (\w+ \S+) (\S+)$/gm,
  )) {
    const key = name.replaceAll("\\", "");
    slacks.set(key, Math.min(slacks.get(key) ?? Infinity, Number(slack)));
  }
  return slacks;
}

/** The largest difference as a share of its path's delay, and each endpoint that is off by more than `tolerance`. */
export function compareSlacks(
  { endpoints }: TimingReport,
  peer: Slacks,
  tolerance: number,
): { worst: number; faults: string[] } {
  const unseen = new Set(peer.keys());
  const faults: string[] = [];
  let worst = 0;
  const seen = new Set<string>();
  for (const { check, endpoint, slackNs, arrivalNs } of endpoints) {
    const key = `${sideOf(check)} ${endpoint}`;
    // The worst comes first.
    if (seen.has(key)) continue;
    seen.add(key);
    const share =
      Math.abs(slackNs - (peer.get(key) ?? NaN)) / Math.max(Math.abs(arrivalNs), SHORTEST_PATH_NS);
    if (!(share <= tolerance))
      faults.push(
        `${key}: ${slackNs} here, ${peer.get(key)} in OpenSTA, on a path of ${arrivalNs}`,
      );
    if (share > worst) worst = share;
    unseen.delete(key);
  }
  return {
    worst,
    faults: [
      ...faults,
      ...[...unseen].map((key) => `${key}: only OpenSTA checks it, with ${peer.get(key)}`),
    ],
  };
}
