import { callerLocation } from "@lateen/hdl-core";
import { DesignError, inSituation, netPath, type SourceLocation } from "@lateen/netlist";
import { formatTime, type Bench } from "@lateen/sim-wasm";
import { hexOf } from "../description/model";
import { Isa } from "../isa";
import { problem, refuse } from "../problems";
import type { Program } from "../program/program";
import type { Machine } from "../simulator/machine";
import { Checker, describeDifference, type CheckerOptions } from "./checker";
import { findRetirementPorts, type Retirement } from "./port";

export interface LockstepOptions extends Pick<CheckerOptions, "devices"> {
  /** What the port's paths start with, such as `cpu.rvfi_`. By default, the outermost port's. */
  readonly port?: string | undefined;
  /** It returns after this many. Otherwise it goes on until the processor stops or `until` holds. */
  readonly instructions?: number | undefined;
  /** Asked after each instruction, with the simulator as it then is. */
  readonly until?: ((machine: Machine, retired: Retirement) => boolean) | undefined;
  /** The cycles without an instruction after which it fails. Default 10,000. */
  readonly within?: number | undefined;
  /** The clock domain of the port. */
  readonly domain?: string | undefined;
}

export interface LockstepResult {
  /** The instructions that were compared. */
  readonly count: number;
  readonly halted: boolean;
  /** The simulator's registers, which are the processor's. */
  readonly machine: Machine;
}

const PATIENCE = 10_000;

async function follow(
  t: Bench,
  checker: Checker,
  options: LockstepOptions,
  src: SourceLocation | undefined,
): Promise<LockstepResult> {
  const { port: name = "", instructions = Infinity, within = PATIENCE, domain, until } = options;
  const port =
    findRetirementPorts(t.netlist).find(
      ({ prefix }) => !name || [name, `${name}_`, `${name}.`, `${name}.rvfi_`].includes(prefix),
    ) ?? refuse("lockstep-no-port", { name }, src);
  const names = [...port.nets.keys()];
  const nets = [...port.nets.values()];
  const paths = nets.map((net) => netPath(t.netlist, net));
  const { machine } = checker;
  while (checker.count < instructions && !checker.halted) {
    const values = await t.sample(paths, { when: `${port.prefix}valid`, within, domain });
    const bits = (index: number): bigint =>
      BigInt.asUintN(t.netlist.nets[nets[index] ?? 0]?.width ?? 0, values[index] as bigint);
    const retired = Object.fromEntries(names.map((each, index) => [each, bits(index)]));
    const difference = checker.retire(retired);
    if (difference) {
      const args = {
        report: describeDifference(difference),
        index: difference.index,
        pc: hexOf(difference.pc),
      };
      throw new DesignError([
        inSituation(`at ${formatTime(t.time)}:`, problem("lockstep-differs", args, { src })),
      ]);
    }
    if (until?.(machine, retired)) break;
  }
  return { count: checker.count, halted: checker.halted, machine };
}

/**
 * Compares every instruction that the design's processor retires with the simulator, and fails at
 * the first that differs. Call it before the first one. Given only an instruction set, it takes
 * the program on trust from what the processor fetches and loads.
 *
 * @example
 * test("agrees with the description", Computer(program), async (t) => {
 *   await lockstep(t, program, { instructions: 10_000 });
 * });
 */
export function lockstep(
  t: Bench,
  subject: Program | Isa,
  options: LockstepOptions = {},
): Promise<LockstepResult> {
  const [isa, program] = subject instanceof Isa ? [subject, undefined] : [subject.isa, subject];
  return follow(
    t,
    new Checker(isa, { program, devices: options.devices }),
    options,
    callerLocation(),
  );
}
