import { finishPending, ManagementCpu, type FirmwareRun } from "@lateen/caravel-model";
import type { Isa } from "@lateen/isa";
import { designError } from "@lateen/netlist";
import type { LiveRun, Workspace } from "@lateen/session";
import { playScript } from "./live-script";

/** Each access is kept as a change of the run's inputs, so one call does no more than this. */
const INSTRUCTIONS = 4000;

export type FirmwareReport = Omit<FirmwareRun, "machine">;

const paused = new WeakMap<LiveRun, { file: string; time: bigint; cpu: ManagementCpu }>();

/** Runs a file as the firmware. It goes on from the last call, unless the run has moved since. */
export async function runFirmware(
  workspace: Workspace,
  live: LiveRun,
  file: string,
): Promise<FirmwareReport> {
  const bytes = workspace.files.readBytes(file);
  if (!bytes) throw designError({ code: "caravel-host", message: `there is no file ${file}` });
  // From the workspace, so that the instruction set loads only when it is used.
  const { rv32im } = (await workspace.importModule("lateen/isa")) as { rv32im: Isa };
  const last = paused.get(live);
  const cpu =
    last?.file === file && last.time === live.simulator.time
      ? last.cpu
      : new ManagementCpu(rv32im.load(bytes, { file }));
  paused.delete(live);

  let result: FirmwareRun | undefined;
  const obstacle = playScript(live, function* (pins) {
    yield* finishPending(pins);
    result = yield* cpu.run(pins, { instructions: INSTRUCTIONS });
    return undefined;
  });
  if (!result)
    throw designError({
      code: "caravel-host",
      message: `the firmware stopped: ${obstacle?.cause}`,
      fix: obstacle?.fix,
    });
  const { ended, instructions, output } = result;
  if (!ended) paused.set(live, { file, time: live.simulator.time, cpu });
  return { ended, instructions, output };
}
