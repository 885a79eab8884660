import {
  Computer,
  lockstep,
  type ComputerOptions,
  type LockstepOptions,
  type LockstepResult,
  type Program,
} from "@lateen/isa";
import { Simulator } from "@lateen/sim-wasm";

/** Runs a program on the processor that its description generates, in lockstep. */
export async function inLockstep(
  program: Program,
  options: LockstepOptions = {},
  hardware: ComputerOptions = {},
): Promise<LockstepResult> {
  let result: LockstepResult | undefined;
  await new Simulator(Computer(program, hardware), { timeoutSeconds: 900 }).run(async (t) => {
    result = await lockstep(t, program, options);
  });
  return result as LockstepResult;
}
