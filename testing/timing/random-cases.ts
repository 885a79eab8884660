/** Netlists and constraints to time both here and in OpenSTA. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  mergeLibraries,
  readGateVerilog,
  readLiberty,
  type GateNetlist,
  type Library,
} from "@lateen/gates";
import { Timer, readSpef, reportTiming } from "@lateen/timing";
import { Random } from "../random";
import { compareSlacks, peerSlacks, type PeerCase } from "./opensta";
import { randomConstraints } from "./random-constraints";
import { randomGates, randomLatches } from "./random-gates";
import { randomSpef } from "./random-spef";

export interface Comparison {
  readonly checks: number;
  /** As a share of its path's delay. */
  readonly worst: number;
  readonly faults: readonly string[];
}

/** Both timers, with one set of libraries. */
export class Timers {
  readonly library: Library;
  private readonly files: string[];

  constructor(
    private readonly sta: string,
    private readonly folder: string,
    liberties: readonly string[],
  ) {
    this.files = liberties.map((text, index) => {
      writeFileSync(join(folder, `cells${index}.lib`), text);
      return `cells${index}.lib`;
    });
    this.library = mergeLibraries(liberties.map((text) => readLiberty(text, "cells.lib")));
  }

  gatesOf(verilog: string): GateNetlist {
    const gates = readGateVerilog({ "gates.v": verilog }, this.library);
    if (!gates) throw new Error("gates.v was not read as a netlist");
    return gates;
  }

  compare(subject: PeerCase, tolerance: number): Comparison {
    const { verilog, sdc, spef } = subject;
    const gates = this.gatesOf(verilog);
    const wiring = spef === undefined ? undefined : readSpef(spef, "gates.spef", gates).wiring;
    const report = reportTiming(
      new Timer(gates, this.library, { sdc: { file: "gates.sdc", text: sdc } }, wiring),
      0,
    );
    const peer = peerSlacks(this.sta, this.folder, this.files, subject);
    // A delay limit that ends at the enable of a gated clock is checked here, and dropped there.
    const isLimited = /set_m(in|ax)_delay/.test(sdc);
    const left = report.endpoints.filter(({ check }) => isLimited && check.startsWith("gating"));
    for (const { endpoint } of left)
      for (const side of ["setup", "hold"]) peer.delete(`${side} ${endpoint}`);
    const endpoints = report.endpoints.filter((endpoint) => !left.includes(endpoint));
    return {
      checks: endpoints.length,
      ...compareSlacks({ ...report, endpoints }, peer, tolerance),
    };
  }

  /** Ideal clocks for an even seed, and for an odd one propagated clocks with gates. */
  withConstraints(seed: number, cells = 300): PeerCase {
    const verilog = randomGates(this.library, seed, cells, seed % 2 === 0 ? "bare" : "tree");
    return {
      top: "top",
      verilog,
      sdc: randomConstraints(this.gatesOf(verilog), this.library, seed),
    };
  }

  withWires(seed: number, cells = 300): PeerCase {
    const verilog = randomGates(this.library, seed, cells, "tree");
    const gates = this.gatesOf(verilog);
    const spef = randomSpef(gates, this.library, seed, this.library.timeUnit < 1 ? 0.2 : 1);
    return { top: "top", verilog, sdc: randomConstraints(gates, this.library, seed, 6), spef };
  }

  withLatches(seed: number): PeerCase {
    const period = new Random(seed).int(8, 16) * (this.library.timeUnit < 1 ? 15 : 0.15);
    const sdc = `create_clock -name a -period ${period} [get_ports clka]
create_clock -name b -period ${period} -waveform {${period / 2} ${0.95 * period}} [get_ports clkb]
set_clock_uncertainty ${period / 50} [all_clocks]
set_clock_latency ${period / 30} [get_clocks b]\n`;
    return { top: "top", verilog: randomLatches(this.library, seed, 30), sdc };
  }
}
