import {
  ALL_PADS,
  CaravelCore,
  digitalPads,
  hasBit,
  hexDigits,
  isDigital,
  padMask,
  SPI_PADS,
  type Chip,
} from "@lateen/caravel-model";
import { Simulator } from "@lateen/sim-wasm";
import { INPUTS, OUTPUTS, RESTING_HIGH } from "./signals";

/** A count or a single bit is a number, and anything else hex. */
type Datum = string | number | null;

interface Op {
  readonly op: string;
  readonly inputs?: Readonly<Record<string, Datum>>;
  readonly clocks?: number;
  readonly addr?: string;
  readonly sel?: string;
  readonly data?: string;
  readonly tail?: number;
  readonly tx?: string;
  readonly half?: number;
  readonly bits?: number;
  readonly expect?: Readonly<Record<string, Datum>>;
  readonly ignore?: string | Readonly<Record<string, string>>;
}

export interface VectorFile {
  readonly format: "caravel-vectors/1";
  readonly chip: Chip;
  readonly user_project_id: string;
  readonly user_defines: Readonly<Record<string, string>>;
  readonly ops: readonly Op[];
}

export interface Outcome {
  compared: number;
  readonly mismatches: string[];
}

/** `null` is an acknowledge that never came, and a string is `cfg`. */
type Reading = bigint | string | null | undefined;

const LONGEST_ACCESS = 32;
const LONGEST_TRANSFER = 10_000;

function bitsOf(datum: Datum | undefined): bigint {
  return typeof datum === "string" ? BigInt(`0x${datum}`) : BigInt(datum ?? 0);
}

/** Building a core takes longer than replaying a file, so files of one build share it. */
const cores = new Map<string, Simulator<unknown>>();

/** The core, driven as the vectors' own bench drove the RTL. */
class Rig {
  private readonly sim: Simulator<unknown>;
  private readonly chip: Chip;

  constructor({ chip, user_project_id, user_defines }: VectorFile) {
    const defines = Object.entries(user_defines).map(([pad, word]) => [pad, Number(bitsOf(word))]);
    const options = {
      chip,
      userProjectId: Number(bitsOf(user_project_id)),
      userDefines: Object.fromEntries(defines),
    };
    const key = JSON.stringify(options);
    this.sim = cores.get(key) ?? new Simulator(CaravelCore(options), { clocks: false });
    cores.set(key, this.sim);
    this.sim.reset();
    this.chip = chip;
  }

  /** Does one operation, and gives what can then be compared. */
  perform(op: Op): (name: string) => Reading {
    const results = this.results(op);
    return (name) => (op.op === "observe" ? this.observe(name) : results[name]);
  }

  private results(op: Op): Record<string, Reading> {
    switch (op.op) {
      case "reset":
        this.sim.set("porb", 0);
        for (const name of INPUTS.keys()) this.set(name, RESTING_HIGH[name] ?? 0n);
        this.run(2);
        this.sim.set("porb", 1);
        this.run(4);
        return {};
      case "set":
        for (const [name, value] of Object.entries(op.inputs ?? {})) this.set(name, bitsOf(value));
        return {};
      case "wait":
        this.run(op.clocks ?? 0);
        return {};
      case "wait_idle":
        return { clocks: this.runUntil("housekeeping.busy", 0n, LONGEST_TRANSFER) };
      case "wb_read":
      case "wb_write":
        return this.access(op);
      case "spi":
        return this.frame(op);
      case "trace":
        return { samples: this.trace(op.clocks ?? 0) };
      case "observe":
        return {};
      default:
        throw new Error(`there is no operation ${op.op}`);
    }
  }

  private set(name: string, bits: bigint): void {
    const ports = INPUTS.get(name);
    if (!ports) throw new Error(`there is no input ${name}`);
    // The vectors number these by pad, and Caravan's wrapper does not.
    const byIndex = digitalPads(this.chip).flatMap((pad, index) =>
      hasBit(bits, pad) ? index : [],
    );
    for (const port of ports.split(" "))
      this.sim.set(port, name.startsWith("io_") ? padMask(byIndex) : bits);
  }

  private observe(name: string): Reading {
    const { sim, chip } = this;
    if (name === "soc_rstn") return 1n - sim.get("socReset");
    if (name === "chain") return this.chain();
    if (name === "cfg") {
      return ALL_PADS.map((pad) =>
        isDigital(chip, pad) ? hexDigits(sim.get(`active[${pad}]`), 4) : "----",
      ).join(" ");
    }
    const path = OUTPUTS.get(name);
    const bits = path === undefined ? undefined : sim.get(path);
    return name === "io_in"
      ? padMask(digitalPads(chip).filter((_, index) => hasBit(bits ?? 0n, index)))
      : bits;
  }

  private chain(): bigint {
    return this.sim.get("housekeeping.busy") | (this.sim.get("chain") << 1n);
  }

  private run(clocks: number): void {
    for (let edge = 0; edge < 2 * clocks; edge++) this.sim.set("clock", edge % 2 === 0);
  }

  private runUntil(path: string, level: bigint, limit: number): bigint | null {
    for (let clocks = 0; ; clocks++) {
      if (this.sim.get(path) === level) return BigInt(clocks);
      if (clocks === limit) return null;
      this.run(1);
    }
  }

  private access({ op, addr, sel, data, tail = 3 }: Op): Record<string, Reading> {
    const request = {
      wb_adr: addr,
      wb_sel: sel,
      wb_dat: data,
      wb_we: Number(op === "wb_write"),
      wb_cyc: 1,
      wb_stb: 1,
    };
    for (const [name, value] of Object.entries(request)) this.set(name, bitsOf(value));
    // An acknowledge still high from the access before does not count.
    this.run(1);
    const more = this.runUntil("bus_ack", 1n, LONGEST_ACCESS - 1);
    const results = { ack: more === null ? null : more + 1n, data: this.sim.get("bus_rdata") };
    for (const name of Object.keys(request)) this.set(name, 0n);
    this.run(tail);
    return results;
  }

  private frame({ tx = "", half = 0, bits = 4 * tx.length }: Op): Record<string, Reading> {
    const { sim } = this;
    const drive = (pad: number, level: boolean): void => sim.set(`padIn[${pad}]`, level);
    const sent = bitsOf(tx || 0);
    let [rx, oe] = [0n, 0n];
    drive(SPI_PADS.csb, false);
    for (let count = 0; count < bits; count++) {
      const bit = 4 * tx.length - 1 - count;
      drive(SPI_PADS.sdi, hasBit(sent, bit));
      this.run(half);
      if (!hasBit(sim.get("padOeb"), SPI_PADS.sdo)) {
        oe |= 1n << BigInt(bit);
        if (hasBit(sim.get("padOut"), SPI_PADS.sdo)) rx |= 1n << BigInt(bit);
      }
      drive(SPI_PADS.sck, true);
      this.run(half);
      drive(SPI_PADS.sck, false);
    }
    drive(SPI_PADS.csb, true);
    drive(SPI_PADS.sdi, false);
    return { rx, oe };
  }

  private trace(clocks: number): bigint {
    let samples = 0n;
    for (let count = 0; count < clocks; count++) {
      this.run(1);
      const irq = this.sim.get("irq") & 1n;
      samples = (samples << 8n) | this.chain() | (irq << 6n) | (this.sim.get("bus_ack") << 7n);
    }
    return samples;
  }
}

function ignoredBits({ ignore }: Op, name: string): bigint {
  if (name !== "rx" && name !== "data") return 0n;
  return bitsOf(typeof ignore === "object" ? ignore[name] : ignore);
}

export function replayVectors(file: VectorFile): Outcome {
  const rig = new Rig(file);
  const outcome: Outcome = { compared: 0, mismatches: [] };
  for (const [index, op] of file.ops.entries()) {
    const read = rig.perform(op);
    for (const [name, wanted] of Object.entries(op.expect ?? {})) {
      const actual = read(name);
      const agrees =
        typeof actual === "bigint" && wanted !== null
          ? ((actual ^ bitsOf(wanted)) & ~ignoredBits(op, name)) === 0n
          : actual === wanted;
      const shown =
        typeof actual === "bigint" && typeof wanted === "string"
          ? hexDigits(actual, wanted.length)
          : actual;
      outcome.compared++;
      if (!agrees)
        outcome.mismatches.push(`op ${index} (${op.op}): ${name} is ${shown}, not ${wanted}`);
    }
  }
  return outcome;
}
