import { component, mux } from "lateen";

/** The 32 registers. x0 reads as 0 whatever its row holds, since a chip's memory powers up at random. */
export const RegisterFile = component("register_file", (m) => {
  const rs1 = m.input(5);
  const rs2 = m.input(5);
  const rd = m.input(5);
  const write = m.input(1);
  const data = m.input(32);
  const a = m.output(32);
  const b = m.output(32);

  const x = m.memory(32, 32);
  m.comb(a, mux(rs1, x.read(rs1), 0));
  m.comb(b, mux(rs2, x.read(rs2), 0));
  m.if(write, () => x.write(rd, data));

  return { rs1, rs2, rd, write, data, a, b };
});
