import { allOf, component } from "lateen";
import { assemble } from "./assembler";
import { Cpu } from "./cpu";
import { Ram } from "./ram";
import { SORT } from "./sort";

export const RAM_WORDS = 1024;

/** The processor with 4 kB of RAM. A store to a negative address goes to `result` instead. */
export const Computer = component("computer", (m, program: readonly number[]) => {
  const result = m.output(32);
  const reports = m.output(32);
  const trap = m.output(1);

  const cpu = m.add(Cpu());
  const ram = m.add(Ram(RAM_WORDS, program));
  m.connect(cpu.bus, ram.bus);
  m.comb(trap, cpu.trap);

  m.if(cpu.bus.address.bit(-1), () => {
    m.comb(ram.bus.writeMask, 0);
    m.if(allOf(cpu.bus.ack, cpu.bus.writeMask), () => {
      m.sync(result, cpu.bus.writeData);
      m.sync(reports, reports.add(1));
    });
  });

  return { result, reports, trap };
});

export default Computer(assemble(SORT));
