/** Other tools' verdicts on a layout. Each gives its complaints. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { LayoutResult } from "@lateen/flow";
import { Timer, clockPorts, reportTiming } from "@lateen/timing";
import { peerSlacks } from "../../testing/timing/opensta";
import { findTool } from "../../testing/tools";

const SLACK_TOLERANCE = 0.01;
/** A slack near zero is allowed the error of one this large. */
const LEAST_SLACK_NS = 0.3;

function tool(name: "klayout" | "sta"): string {
  const path = findTool(name);
  if (!path) throw new Error(`This needs ${name}.`);
  return path;
}

function klayout(folder: string, script: string, variables: Record<string, string>): string[] {
  const settings = Object.entries(variables).flatMap(([name, value]) => [
    "-rd",
    `${name}=${value}`,
  ]);
  const { status, stdout, stderr } = spawnSync(
    tool("klayout"),
    ["-b", "-r", resolve(script), ...settings],
    { cwd: folder, encoding: "utf8" },
  );
  return status === 0 ? [] : [`${script}: ${(stdout + stderr).trim()}`];
}

export function metalRules(folder: string, data: string, top: string): string[] {
  return klayout(folder, join(data, "metal_rules.py"), { gds: `${top}.gds` });
}

/** Compares the GDS with a netlist, and checks antennas. */
export function connectivity(folder: string, data: string, top: string, verilog: string): string[] {
  writeFileSync(join(folder, "wanted.v"), verilog);
  return klayout(folder, join(data, "connectivity.py"), {
    gds: `${top}.gds`,
    verilog: "wanted.v",
    antenna: "1",
  });
}

/** The shuttle's own rule deck, which exits with 0 whatever it finds. */
export function shuttleDeck(folder: string, deck: string, top: string): string[] {
  const report = join(folder, "drc.xml");
  const groups = { feol: "true", beol: "true", offgrid: "true" };
  const failures = klayout(folder, deck, { input: `${top}.gds`, report, thr: "1", ...groups });
  if (failures.length > 0) return failures;
  const items = readFileSync(report, "utf8").matchAll(/<item>[^]*?<category>(.*?)<\/category>/g);
  return [...items].slice(0, 10).map(([, rule]) => `the shuttle's deck: ${rule}`);
}

/** Compares the worst slacks with OpenSTA's on the SPEF that was written. */
export function openSta(
  folder: string,
  liberty: string,
  result: LayoutResult,
  periodNs: number,
): string[] {
  const { layout, files, gates, wiring, timer } = result;
  const top = layout.name;
  const text = (extension: string): string => String(files[`${top}.${extension}`]);
  const { library } = timer.circuit;
  const clocks = clockPorts(gates, library).map(
    (port) => `create_clock -period ${periodNs} [get_ports {${port}}]`,
  );
  const sdc = [...clocks, "set_propagated_clock [all_clocks]\n"].join("\n");
  const peer = peerSlacks(tool("sta"), folder, liberty, {
    top,
    verilog: text("v"),
    sdc,
    spef: text("spef"),
  });
  // OpenSTA is told of the ports' clocks alone, so ours must leave out the divided ones too.
  const timing = reportTiming(new Timer(gates, library, { periodNs }, wiring), 0);
  const sides = { setup: timing.worstSetupSlackNs, hold: timing.worstHoldSlackNs };
  return Object.entries(sides).flatMap(([side, ours]) => {
    const theirs = Math.min(
      ...[...peer].filter(([key]) => key.startsWith(side)).map(([, slack]) => slack),
    );
    const agrees =
      ours === null
        ? theirs === Infinity
        : Math.abs(ours - theirs) <= SLACK_TOLERANCE * Math.max(Math.abs(theirs), LEAST_SLACK_NS);
    return agrees ? [] : [`the ${side} slack is ${ours}, and OpenSTA's ${theirs}`];
  });
}
