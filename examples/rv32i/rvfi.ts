import { bundle, output } from "lateen";

/** The part of the RISC-V Formal Interface that lockstep needs: it speaks while `valid` is high. */
export const Rvfi = bundle({
  valid: output(1),
  insn: output(32),
  trap: output(1),
  halt: output(1),
  pc_rdata: output(32),
  pc_wdata: output(32),
  /** 0 if no register is written. */
  rd_addr: output(5),
  rd_wdata: output(32),
  mem_addr: output(32),
  mem_rmask: output(4),
  mem_wmask: output(4),
  mem_rdata: output(32),
  mem_wdata: output(32),
});
