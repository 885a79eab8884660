// `$dumpvars` and its kin.
import { decodeBytes, type Expression } from "@lateen/verilog";
import type { Probe } from "@lateen/waveform";
import { reachOf } from "../model/spans";
import { problem } from "../problems";
import type { Catalogue } from "../trace/catalogue";
import { VcdDump } from "../trace/vcd-dump";
import type { System } from "./system";
import { simple, type Arguments, type CallSite, type TaskTable } from "./tasks";

/** The bench's own VCD file. It begins at the end of the time step of the first `$dumpvars`. */
export class BenchDump {
  path = "dump.vcd";
  dump: VcdDump | undefined;
  private readonly probes = new Map<string, Probe>();
  private begun = false;

  constructor(private readonly system: System) {}

  add(probes: readonly Probe[], { call }: CallSite): void {
    const { system } = this;
    for (const probe of probes) this.probes.set(`${probe.signal} ${probe.row}`, probe);
    if (this.begun) return;
    this.begun = true;
    system.scheduler.postponed.push(() => {
      const file = system.environment.open(this.path, {
        writes: true,
        creates: true,
        truncates: true,
      });
      if (!file)
        return system.warn(
          problem("file-not-written", { name: call.name, file: this.path }),
          call.place,
        );
      this.dump = new VcdDump(system, [...this.probes.values()], file);
    });
  }
}

function probesOf(
  catalogue: Catalogue,
  { system, at }: CallSite,
  named: Expression,
  levels: number,
): Probe[] {
  const { hierarchy } = system;
  if (named.kind === "scope")
    return catalogue.within(hierarchy.follow(at, named.route), named.scope, levels);
  const reach = reachOf(named);
  if (!reach) return [];
  const { variable, route } = reach.reference;
  return catalogue.covering(hierarchy.owner(at, variable, route), variable, reach);
}

function dumpVariables(args: Arguments, system: System): void {
  const { site } = args;
  const { catalogue } = system;
  const levels = args.number(0) || Infinity;
  const named = site.call.args.slice(1);
  const all = [...system.hierarchy.tops.values()].flatMap((top) =>
    named.length > 0 ? [] : catalogue.within(top, top.body.scope, levels),
  );
  system.benchDump.add(
    [...all, ...named.flatMap((one) => probesOf(catalogue, site, one, levels))],
    site,
  );
}

const dumping = (on: boolean): TaskTable[string] =>
  simple(
    (_, { benchDump, scheduler }) =>
      void scheduler.postponed.push(() => benchDump.dump?.enable(on)),
  );

export const DUMP_TASKS: TaskTable = {
  $dumpfile: simple(
    (args, { benchDump }) => void (args.has(0) && (benchDump.path = decodeBytes(args.text(0)))),
  ),
  $dumpvars: simple(dumpVariables, { names: (position) => position > 0 }),
  $dumpon: dumping(true),
  $dumpoff: dumping(false),
  // Every change is written anyway, and the file is complete when the run ends.
  $dumpall: simple(() => {}),
  $dumpflush: simple(() => {}),
  $dumplimit: simple(
    (args, { benchDump, scheduler }) =>
      void scheduler.postponed.push(() => benchDump.dump?.limit(args.number(0))),
  ),
};
