import { component, mux, type Value } from "lateen";
import { coprocessor as coprocessorPort } from "lateen/lib";
import { Alu, BranchUnit } from "./alu";
import { Bus } from "./bus";
import { Decoder } from "./decoder";
import { Instruction } from "./isa";
import { Lanes } from "./lanes";
import { RegisterFile } from "./registers";

/** Hands a custom instruction to whoever implements it. With nobody there, it traps. */
export const Coprocessor = coprocessorPort({ instruction: Instruction });

/**
 * An RV32I processor that runs one instruction at a time from address 0. It stops for good, with
 * `trap` high, at `ecall`, `ebreak`, an illegal instruction or a misaligned address.
 */
export const Cpu = component("cpu", (m) => {
  const bus = m.port(Bus);
  const coprocessor = m.port(Coprocessor);
  const trap = m.output(1);

  const pc = m.signal(32);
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
    m.sync(pc, nextPc);
    state.goto("fetch");
  };

  const jump = (link?: Value): void => {
    m.if(alu.result.bit(1), () => state.goto("trapped")).else(() => {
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
    m.if(decoder.legal.not(), () => state.goto("trapped")).else(() => {
      m.switch(opcode)
        .case(["op", "opImm", "auipc"], () => retire(alu.result))
        .case("lui", () => retire(decoder.immediate))
        .case(["jal", "jalr"], () => jump(following))
        .case("branch", () => m.if(branch.taken, jump).else(retire))
        .case("fence", retire)
        .case(["load", "store"], () => {
          m.if(lanes.misaligned, () => state.goto("trapped")).else(() => state.goto("access"));
        })
        .case("custom", () => {
          m.comb(coprocessor.request, 1);
          m.if(coprocessor.refuse, () => state.goto("trapped")).elif(coprocessor.done, () => {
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

  return { bus, coprocessor, trap };
});
