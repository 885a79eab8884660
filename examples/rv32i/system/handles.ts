import { array, component, flipped, range, repeated, struct } from "lateen";
import { Coprocessor } from "../cpu";

/** The values of `funct7` that the table keeps for itself. */
export const OPEN = 0x7e;
export const CLOSE = 0x7f;

/**
 * Lets any number of extensions share one opcode. A custom instruction's `funct3` is one of eight
 * handles. `OPEN` binds the handle to the extension whose id is in rs1, and gives 1, or 0 if there is
 * no such extension. `CLOSE` clears it. Any other goes to the bound extension, or else traps.
 */
export const HandleTable = component("handle_table", (m, ids: readonly number[]) => {
  const cpu = m.port(flipped(Coprocessor));
  const extensions = m.port(repeated(Coprocessor, ids.length));
  const handles = m.signal(array(struct({ bound: 1, extension: range(ids.length) }), 8));

  const { funct3, funct7 } = cpu.instruction;
  const handle = handles.at(funct3);
  for (const extension of extensions) {
    m.comb(extension.instruction, cpu.instruction);
    m.comb(extension.a, cpu.a);
    m.comb(extension.b, cpu.b);
  }

  m.if(cpu.request.and(funct7.matches(OPEN, CLOSE)), () => {
    m.comb(cpu.refuse, 0);
    m.comb(cpu.done, 1);
    m.sync(handle.bound, 0);
    ids.forEach((id, extension) => {
      m.if(funct7.eq(OPEN).and(cpu.a.eq(id)), () => {
        m.sync(handle, { bound: 1, extension });
        m.comb(cpu.result, 1);
      });
    });
  }).elif(handle.bound, () => {
    extensions.forEach((extension, index) => {
      m.if(handle.extension.eq(index), () => m.connect(cpu, extension));
    });
  });
  return { cpu, extensions };
});
