import { Scheduler } from "./bench/scheduler";
import { WaitMaker } from "./bench/wait-maker";
import { programFor } from "./kernel/program";
import { Engine } from "./live/engine";
import type { LinePrinter } from "./live/line-printer";
import { checkOptions, positive, SIMULATOR_OPTIONS } from "./options";
import { Access } from "./signals/access";
import type { SignalNames } from "./signals/names";
import type { SimulatorOptions } from "./types";

const MAX_CYCLES = 10_000_000;
export const TIMEOUT_SECONDS = 60;
const HISTORY_BYTES = 256 * 2 ** 20;

/** The parts of one simulation. */
export interface Core {
  readonly engine: Engine;
  readonly access: Access;
  readonly waits: WaitMaker;
  readonly scheduler: Scheduler;
}

export function makeCore(names: SignalNames, options: SimulatorOptions, lines: LinePrinter): Core {
  checkOptions(options, SIMULATOR_OPTIONS);
  const maxCycles = positive(options.maxCycles ?? MAX_CYCLES, "maxCycles");
  const timeoutSeconds = positive(options.timeoutSeconds ?? TIMEOUT_SECONDS, "timeoutSeconds");
  const engine = new Engine(programFor(names.netlist), names, {
    randomSeed: options.randomSeed,
    historyBytes: positive(options.historyBytes ?? HISTORY_BYTES, "historyBytes"),
    onPrint: options.onPrint ?? ((text) => lines.print(text)),
  });
  const access = new Access(engine, names);
  const scheduler = new Scheduler(engine, { maxCycles, timeoutSeconds });
  access.onWrite = () => scheduler.poll();
  return { engine, access, scheduler, waits: new WaitMaker(engine, access, maxCycles) };
}
