import { cat, component, mux, type Value } from "lateen";
import { coprocessor as coprocessorPort } from "lateen/lib";
import { Alu, BranchUnit } from "./alu";
import { Bus } from "./bus";
import { Decoder } from "./decoder";
import { Instruction } from "./isa";
import { Lanes } from "./lanes";
import { RegisterFile } from "./registers";
import { Rvfi } from "./rvfi";

/** Hands a custom instruction to whoever implements it. With nobody there, it traps. */
export const Coprocessor = coprocessorPort({ instruction: Instruction });

/**
 * An RV32I processor that runs one instruction at a time from `start`. It stops for good, with
 * `trap` high, at `ecall`, `ebreak`, an illegal instruction or a misaligned address.
 */
export const Cpu = component("cpu", (m, start: bigint = 0n) => {
  const bus = m.port(Bus);
  const coprocessor = m.port(Coprocessor);
  const trap = m.output(1);
  const rvfi = m.port(Rvfi);

  const pc = m.signal(32, { init: start });
  const instruction = m.signal(Instruction);
  const { opcode, funct3 } = instruction;

  const decoder = m.add(Decoder());
  m.comb(decoder.instruction, instruction);

  const registers = m.add(RegisterFile());
  m.comb(registers.rs1, instruction.rs1);
  m.comb(registers.rs2, instruction.rs2);
  m.comb(registers.rd, instruction.rd);

  const alu = m.add(Alu());
  m.comb(alu.op, decoder.aluOp);
  m.comb(alu.a, mux(opcode.is("auipc", "jal", "branch"), pc, registers.a));
  m.comb(alu.b, mux(opcode.is("op"), registers.b, decoder.immediate));

  const branch = m.add(BranchUnit());
  m.comb(branch.funct3, funct3);
  m.comb(branch.a, registers.a);
  m.comb(branch.b, registers.b);

  const lanes = m.add(Lanes());
  m.comb(lanes.funct3, funct3);
  m.comb(lanes.offset, alu.result);
  m.comb(lanes.fromRegister, registers.b);
  m.comb(lanes.fromBus, bus.readData);
  m.comb(bus.writeData, lanes.toBus);

  m.comb(coprocessor.instruction, instruction);
  m.comb(coprocessor.a, registers.a);
  m.comb(coprocessor.b, registers.b);

  const state = m.fsm(["fetch", "execute", "access", "trapped"]);
  const following = pc.add(4);

  /** Ends the instruction, with `result` for its destination register if it has one. */
  const retire = (result?: Value, nextPc: Value = following): void => {
    if (result) {
      m.comb(registers.write, 1);
      m.comb(registers.data, result);
    }
    m.comb(rvfi.valid, 1);
    m.comb(rvfi.pc_wdata, nextPc);
    m.sync(pc, nextPc);
    state.goto("fetch");
  };

  const fail = (): void => {
    m.comb(cat(rvfi.valid, rvfi.trap, rvfi.halt), 0b111);
    state.goto("trapped");
  };

  const jump = (link?: Value): void => {
    m.if(alu.result.bit(1), fail).else(() => {
      retire(link, alu.result.slice(2).shl(2));
    });
  };

  state.state("fetch", () => {
    m.comb(bus.request, 1);
    m.comb(bus.address, pc);
    m.if(bus.ack, () => {
      m.sync(instruction, Instruction.of(bus.readData));
      state.goto("execute");
    });
  });

  state.state("execute", () => {
    m.if(decoder.legal.not(), fail).else(() => {
      m.switch(opcode)
        .case(["op", "opImm", "auipc"], () => retire(alu.result))
        .case("lui", () => retire(decoder.immediate))
        .case(["jal", "jalr"], () => jump(following))
        .case("branch", () => m.if(branch.taken, jump).else(retire))
        .case("fence", retire)
        .case(["load", "store"], () => {
          m.if(lanes.misaligned, fail).else(() => state.goto("access"));
        })
        .case("custom", () => {
          m.comb(coprocessor.request, 1);
          m.if(coprocessor.refuse, fail).elif(coprocessor.done, () => {
            retire(coprocessor.result);
          });
        });
    });
  });

  state.state("access", () => {
    const isStore = opcode.is("store");
    m.comb(bus.request, 1);
    m.comb(bus.address, alu.result);
    m.if(isStore, () => m.comb(bus.writeMask, lanes.mask));
    m.if(bus.ack, () => m.if(isStore, retire).else(() => retire(lanes.toRegister)));
  });

  state.state("trapped", () => m.comb(trap, 1));

  // What each instruction did, for lockstep. Nothing else reads it, so synthesis removes it.
  m.comb(rvfi.insn, cat(instruction));
  m.comb(rvfi.pc_rdata, pc);
  m.comb(rvfi.rd_addr, mux(registers.write, registers.rd, 0));
  m.comb(rvfi.rd_wdata, registers.data);
  m.comb(rvfi.mem_addr, bus.address.slice(2).shl(2));
  m.comb(rvfi.mem_rmask, mux(opcode.is("load"), 0b1111, 0));
  m.comb(rvfi.mem_wmask, bus.writeMask);
  m.comb(rvfi.mem_rdata, bus.readData);
  m.comb(rvfi.mem_wdata, bus.writeData);

  return { bus, coprocessor, trap, rvfi };
});
