import { designError } from "@lateen/netlist";

const QUEUE = ["fifoDepth", "writeDomain", "readDomain"];
const FIFO = ["fallThrough", "pipe", "clockedRead"];

/** Functions that are used together have one list, so that one object can be given to them all. */
const OPTIONS = {
  fifo: FIFO,
  fifoControl: ["depth", ...FIFO],
  pipeline: ["valid", "name", "reset", "resetLess", "balancing"],
  pipelineStage: ["stall", "init"],
  pipelineController: ["resetActiveLow", "balancing"],
  stage: ["input", "output", "setup", "process", "postprocess", "ready", "valid"],
  cancellable: ["maskWidth", "switchable"],
  datapath: ["depth", "iterative", "form"],
  lfsr: ["polynomial", "seed"],
  synchroniser: ["stages", "init"],
  wishbone: ["addressWidth", "dataWidth", "init", "readOnly"],
  coprocessor: ["instruction", "width"],
  registerMap: ["dataWidth"],
  register: ["address", "description", "fields"],
  field: ["access", "width", "offset", "init", "description"],
  cHeader: ["base"],
  spi: ["mode", "halfPeriod"],
  queue: QUEUE,
  psram: ["halfPeriod", "powerUpCycles", "resumable", ...QUEUE],
  spiMemories: ["halfPeriod", "flash", "psram"],
  queueFacts: ["capacity", "level", "itemAt", "slowStart"],
  streamBench: ["stall", "seed", "domain", "check"],
  uartBench: ["divisor", "domain"],
  spiBench: ["mode", "halfPeriod", "domain", "src"],
  wishboneHost: ["domain", "within"],
  flashModel: ["size", "mode", "programTime", "eraseTime"],
  psramModel: ["size", "maxSelect"],
};

type OptionKind = keyof typeof OPTIONS;

/** The options that hold options themselves. */
const INNER: Readonly<Record<string, OptionKind>> = { flash: "queue", psram: "psram" };

/**
 * Designs run with their types stripped, so a misspelt option would otherwise do nothing, silently.
 * The loader finds the user's line.
 */
export function checkOptions(options: unknown, kind: OptionKind): void {
  if (options === undefined) return;
  const known: readonly string[] = OPTIONS[kind];
  const fix = `use one of ${known.map((name) => JSON.stringify(name)).join(", ")}`;
  if (typeof options !== "object" || options === null) {
    const message = `expected an object of options, but got ${String(options)}`;
    throw designError({ code: "unknown-option", message, fix });
  }
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) {
      const message = `there is no option called "${name}" here`;
      throw designError({ code: "unknown-option", args: { name }, message, fix });
    }
    const inner = INNER[name];
    if (inner) checkOptions(value, inner);
  }
}

/** A component that checks the options at `position` when it is called, and so at the user's line. */
export function withOptions<Make>(kind: OptionKind, position: number, make: Make): Make {
  return ((...args: unknown[]): unknown => {
    checkOptions(args[position], kind);
    return (make as (...given: unknown[]) => unknown)(...args);
  }) as Make;
}
