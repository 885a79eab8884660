import { allOf, component } from "lateen";
import { HandleTable, float32 } from "lateen/lib";
import { assemble } from "../assembler";
import { Cpu } from "../cpu";
import { Instruction } from "../isa";
import { Ram } from "../ram";
import { VECTORS, VectorExtension } from "./extension";
import { TOUR, program } from "./program";

/** The processor with the vector extension. A store to a negative address goes to `result`. */
export const VectorComputer = component("vector_computer", (m, code: readonly number[]) => {
  const result = m.output(float32);
  const reported = m.output(1);
  const trap = m.output(1);

  const cpu = m.add(Cpu());
  const ram = m.add(Ram(1024, code));
  const table = m.add(HandleTable([VECTORS], { instruction: Instruction }));
  const vectors = m.add(VectorExtension());
  m.connect(cpu.bus, ram.bus);
  m.connect(cpu.coprocessor, table.cpu);
  m.connect(table.extensions, [vectors.port]);
  m.comb(trap, cpu.trap);

  const isOutside = cpu.bus.address.bit(-1);
  const reports = allOf(isOutside, cpu.bus.ack, cpu.bus.writeMask);
  m.if(isOutside, () => m.comb(ram.bus.writeMask, 0));
  m.if(reports, () => m.sync(result, cpu.bus.writeData));
  m.sync(reported, reports);
  return { result, reported, trap };
});

export default VectorComputer(assemble(program(TOUR)));
