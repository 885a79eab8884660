import { component, flipped, type Design, type Value } from "@lateen/hdl-core";
import type { Program } from "../program/program";
import { Processor, type ProcessorOptions } from "./processor";
import { processorBus } from "./units";

export interface ComputerOptions extends Omit<ProcessorOptions, "resetAddress"> {
  /** The RAM, a power of two. By default, the least that leaves 4 kB beyond the program. */
  readonly bytes?: number | undefined;
}

export interface ComputerPorts {
  readonly halted: Value;
  readonly inputs: Readonly<Record<string, Value>>;
  /** The processor's last store, wherever it went: `valid` is high for one cycle. */
  readonly store: { readonly valid: Value; readonly address: Value; readonly data: Value };
}

const SPARE_BYTES = 4096;

/** Answers one cycle after a request. */
const Ram = component(
  "ram",
  (m, addressWidth: number, width: number, depth: number, init: readonly bigint[]) => {
    const bus = m.port(flipped(processorBus(addressWidth, width)));
    const words = m.memory(width, depth, { init });
    const low = Math.log2(width / 8);
    const index = bus.address.slice(low, low + words.addressWidth);
    const starting = bus.request.and(bus.ack.not());
    m.sync(bus.ack, starting);
    m.if(starting, () => words.write(index, bus.writeData, { mask: bus.writeMask }));
    m.comb(bus.readData, words.readSync(index, { enable: starting }));
    return { bus };
  },
);

/**
 * The generated processor with a RAM that holds a program. The RAM is the aligned block in which
 * the program lies; elsewhere a load gives 0, and a store only shows at the port.
 */
export function Computer(
  program: Program,
  { bytes: wanted, ...options }: ComputerOptions = {},
): Design<ComputerPorts> {
  const { isa } = program;
  const { addressWidth, wordWidth } = isa.description.settings;
  let bits = wanted === undefined ? 4 : Math.ceil(Math.log2(Math.max(16, wanted)));
  const baseFor = (size: number): bigint => (program.base >> BigInt(size)) << BigInt(size);
  while (
    wanted === undefined &&
    baseFor(bits) + (1n << BigInt(bits)) < program.end + BigInt(SPARE_BYTES)
  )
    bits++;
  bits = Math.min(bits, addressWidth);
  const depth = 2 ** bits / (wordWidth / 8);
  const init = program.words({ base: baseFor(bits), depth });

  return component("computer", (m): ComputerPorts => {
    const halted = m.output(1);
    const store = {
      valid: m.output(1),
      address: m.output(addressWidth),
      data: m.output(wordWidth),
    };
    const cpu = m.add(Processor(isa, { ...options, resetAddress: program.entry }));
    const ram = m.add(Ram(addressWidth, wordWidth, depth, init));
    m.connect(cpu.bus, ram.bus);
    m.comb(halted, cpu.halted);
    if (bits < addressWidth) {
      m.if(cpu.bus.address.slice(bits).ne(program.base >> BigInt(bits)), () => {
        m.comb(ram.bus.writeMask, 0);
        m.comb(cpu.bus.readData, 0);
      });
    }
    const stores = cpu.bus.ack.and(cpu.bus.writeMask.any());
    m.sync(store.valid, stores);
    m.if(stores, () => {
      m.sync(store.address, cpu.bus.address);
      m.sync(store.data, cpu.bus.writeData);
    });
    const inputs: Record<string, Value> = {};
    for (const [name, inner] of Object.entries(cpu.inputs))
      m.comb(inner, (inputs[name] = m.input(inner.width, { init: 0 })));
    return { halted, inputs, store };
  })();
}
