import { allOf, component } from "lateen";
import { rv32im } from "lateen/isa";
import { Cpu } from "./cpu";
import { Ram } from "./ram";
import { SORT } from "./sort";

export const RAM_WORDS = 1024;

type Words = readonly (number | bigint)[];

/** The processor with RAM, which repeats through the addresses. A store to -4 also shows in `result`. */
export const Computer = component(
  "computer",
  (m, words: Words, depth: number = RAM_WORDS, start: bigint = 0n) => {
    const result = m.output(32);
    const reports = m.output(32);
    const trap = m.output(1);

    const cpu = m.add(Cpu(start));
    const ram = m.add(Ram(depth, words));
    m.connect(cpu.bus, ram.bus);
    m.comb(trap, cpu.trap);

    m.if(cpu.bus.address.slice(2).all(), () => {
      m.if(allOf(cpu.bus.ack, cpu.bus.writeMask), () => {
        m.sync(result, cpu.bus.writeData);
        m.sync(reports, reports.add(1));
      });
    });

    return { result, reports, trap };
  },
);

/** The Program panel follows the processor through this, in lockstep. */
export const program = rv32im.assemble(SORT);

export default Computer(program.words());
