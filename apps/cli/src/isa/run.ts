import {
  describeStop,
  hexOf,
  Host,
  type Machine,
  type Outcome,
  type Program,
  type Step,
} from "@lateen/isa";
import { formatLocation } from "@lateen/netlist";
import { report } from "../frame/output";
import { openIsa, openProgram, type ProgramOptions } from "./inputs";

interface RunOptions extends ProgramOptions {
  readonly limit?: number;
  readonly console?: bigint;
  readonly trace?: boolean;
  readonly registers?: boolean;
}

const DEFAULT_LIMIT = 1e10;
const STANDARD_ERROR = 2;

function traceLine({ isa, labelAt }: Program, { pc, word, writes, accesses, trap }: Step): string {
  const effects = [
    ...accesses.map(
      ({ address, value, isStore }) =>
        `[${hexOf(address)}] ${isStore ? "<-" : "->"} ${hexOf(value)}`,
    ),
    ...writes.map(({ name, value }) => `${name} <- ${hexOf(value)}`),
    ...(trap ? [`trap ${trap.cause}`] : []),
  ];
  const text = isa.disassemble(word, { address: pc, nameOf: labelAt });
  return `${hexOf(pc, 32)}  ${text.padEnd(30)}${effects.join("  ")}`.trimEnd();
}

function registersOf({ isa }: Program, machine: Machine): Record<string, string> {
  const entries = [...isa.description.registers.values()].flatMap(({ elements, width }) =>
    elements.map(({ name }) => [name, hexOf(machine.get(name), width)]),
  );
  return {
    pc: hexOf(machine.pc, isa.description.settings.addressWidth),
    ...Object.fromEntries(entries),
  };
}

/** A program that stops at a breakpoint instruction, with no handler, has ended as it meant to. */
function endedWell({ isa }: Program, { stop, exitCode }: Outcome): boolean {
  if (exitCode !== undefined) return exitCode === 0;
  if (stop.reason === "trap") return isa.decode(stop.word ?? 0n) === "ebreak";
  return stop.reason === "halt" || stop.reason === "loop";
}

export async function run(description: string, file: string, options: RunOptions): Promise<void> {
  const program = openProgram(openIsa(description), file, options);
  const printed: Uint8Array[] = [];
  const print = (bytes: Uint8Array, stream: number): void => {
    if (stream === STANDARD_ERROR) process.stderr.write(bytes);
    else if (options.json) printed.push(bytes);
    else process.stdout.write(bytes);
  };
  const host = new Host(program, { print, console: options.console });
  const onStep = options.trace
    ? (step: Step) => console.error(traceLine(program, step))
    : undefined;
  const outcome = host.run({ limit: options.limit ?? DEFAULT_LIMIT, onStep });
  const { stop, exitCode } = outcome;
  const { count } = host.machine;
  const registers = registersOf(program, host.machine);

  if (exitCode !== 0) {
    const line = program.lines.get(stop.pc);
    const ending = exitCode === undefined ? describeStop(stop) : `exited with ${exitCode}`;
    console.error(
      `${line ? `${formatLocation(line)}: ` : ""}the program ${ending}, after ${count.toLocaleString("en")} instructions`,
    );
  }
  if (options.registers)
    for (const [name, value] of Object.entries(registers))
      console.error(`${name.padEnd(8)} ${value}`);
  const reason = exitCode === undefined ? stop.reason : "exit";
  report(options, {
    json: {
      reason,
      exitCode,
      instructions: count,
      output: Buffer.concat(printed).toString(),
      registers,
    },
    failed: !endedWell(program, outcome),
  });
}
