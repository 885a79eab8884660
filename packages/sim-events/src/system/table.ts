// Every system task and function that needs the running design.
import { convertValue, isSigned, sameVector } from "@lateen/verilog";
import type { Value, Vector } from "@lateen/verilog";
import { problem } from "../problems";
import { STANDARD_OUTPUT } from "./channels";
import { DISPLAY_TASKS } from "./display";
import { DUMP_TASKS } from "./dump";
import { FILE_TASKS } from "./files";
import { RANDOM_TASKS } from "./random";
import { SCAN_TASKS } from "./scan";
import { integer, simple, type Arguments, type SystemTask, type TaskTable } from "./tasks";

function clock(give: (units: number) => Value): SystemTask {
  return {
    prepare({ system, at }) {
      const ticks = 10 ** (at.body.timescale.unit - system.design.precision);
      return () => give(system.scheduler.now / ticks);
    },
  };
}

export function unitText(power: number): string {
  const thousands = Math.floor(power / 3);
  return `${10 ** (power - 3 * thousands)}${["s", "ms", "us", "ns", "ps", "fs"][-thousands]}`;
}

const printTimescale: SystemTask = {
  names: () => true,
  prepare({ system, at, call }) {
    const [named] = call.args;
    const shown = named && "route" in named ? system.hierarchy.follow(at, named.route) : at;
    const { unit, precision } = shown.body.timescale;
    return () =>
      system.print(
        STANDARD_OUTPUT,
        `Time scale of (${shown.path}) is ${unitText(unit)} / ${unitText(precision)}\n`,
        call.place,
      );
  },
};

const TIME_TASKS: TaskTable = {
  $time: clock((units) => BigInt(Math.round(units))),
  $stime: clock((units) => integer(Math.round(units))),
  $realtime: clock((units) => units),
  $simtime: simple((_, { scheduler }) => BigInt(scheduler.now)),
  $printtimescale: printTimescale,
};

const assigning = {
  needs: [2, "a variable and a value"],
  writes: (position: number) => position === 0,
} as const;

function cast(args: Arguments): bigint {
  const [to, from] = [args.type(0), args.type(1)];
  const value = convertValue(args.values[1] as Value, from, to, isSigned(from));
  const members =
    to.kind === "integral" && to.shape?.kind === "enum" ? to.shape.members : undefined;
  const isExact = (): boolean =>
    sameVector(convertValue(value, to, from, isSigned(to)) as Vector, args.values[1] as Vector);
  if (
    members &&
    !(isExact() && members.some((member) => sameVector(member.value, value as Vector)))
  )
    return 0n;
  args.values[0] = value;
  return 1n;
}

const finish: SystemTask = {
  prepare({ system }) {
    system.canFinish = true;
    return () => system.scheduler.finish();
  },
};
const checking = (on: boolean): SystemTask =>
  simple((_, { memory, assertionsOff }) => void (memory.words[assertionsOff] = Number(!on)), {
    names: () => true,
  });

const ignored: SystemTask = {
  names: () => true,
  prepare:
    ({ system, call }) =>
    () =>
      system.warn(problem("task-ignored", { name: call.name }), call.place),
};

const CONTROL_TASKS: TaskTable = {
  $finish: finish,
  $stop: finish,
  $exit: finish,
  $asserton: checking(true),
  $assertoff: checking(false),
  $assertkill: checking(false),
  $cast: simple(cast, assigning),
  $deposit: simple((args) => args.set(0, args.values[1] as Value, args.type(1)), assigning),
  $sdf_annotate: ignored,
  $system: ignored,
  ...Object.fromEntries(
    ["", "on", "off", "all", "flush", "limit"].map((end) => [`$dumpports${end}`, ignored]),
  ),
};

export const SYSTEM_TASKS: ReadonlyMap<string, SystemTask> = new Map(
  [
    DISPLAY_TASKS,
    FILE_TASKS,
    SCAN_TASKS,
    RANDOM_TASKS,
    DUMP_TASKS,
    TIME_TASKS,
    CONTROL_TASKS,
  ].flatMap((table) => Object.entries(table)),
);
