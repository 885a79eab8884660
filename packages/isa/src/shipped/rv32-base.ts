export const RV32_BASE = `# The base instructions

## Load upper immediate

* lui rd,upper (opcode=0b0110111)

Pseudo-code:

    rd <- upper || [0]*12

## Add upper immediate to the program counter

* auipc rd,upper (opcode=0b0010111)

Pseudo-code:

    rd <- CIA + (upper || [0]*12)

## Jumping

A jump to an address that is not a multiple of 4 traps, and has no other effect.

    def jump(address):
        target[31:0] <- address
        if target[1] then TRAP(0, target)
        NIA <- target

## Jump and link

* jal rd,far (opcode=0b1101111)

Pseudo-code:

    jump(CIA + EXTS(far))
    rd <- CIA + 4

## Jump through a register and link

* jalr rd,imm(rs1) (opcode=0b1100111 funct3=0)

Pseudo-code:

    jump(((rs1) + EXTS(imm)) & -2)
    rd <- CIA + 4

## Branch if equal

* beq rs1,rs2,near (opcode=0b1100011 funct3=0)

Pseudo-code:

    if (rs1) = (rs2) then jump(CIA + EXTS(near))

## Branch if not equal

* bne rs1,rs2,near (opcode=0b1100011 funct3=1)

Pseudo-code:

    if (rs1) != (rs2) then jump(CIA + EXTS(near))

## Branch if less

* blt rs1,rs2,near (opcode=0b1100011 funct3=4)

Pseudo-code:

    if (rs1) < (rs2) then jump(CIA + EXTS(near))

## Branch if greater or equal

* bge rs1,rs2,near (opcode=0b1100011 funct3=5)

Pseudo-code:

    if (rs1) >= (rs2) then jump(CIA + EXTS(near))

## Branch if less, unsigned

* bltu rs1,rs2,near (opcode=0b1100011 funct3=6)

Pseudo-code:

    if (rs1) <u (rs2) then jump(CIA + EXTS(near))

## Branch if greater or equal, unsigned

* bgeu rs1,rs2,near (opcode=0b1100011 funct3=7)

Pseudo-code:

    if (rs1) >=u (rs2) then jump(CIA + EXTS(near))

## Load, extending the sign

Loads and stores need not be aligned.

* lb rd,imm(rs1) (opcode=0b0000011 funct3=0)
* lh rd,imm(rs1) (opcode=0b0000011 funct3=1)
* lw rd,imm(rs1) (opcode=0b0000011 funct3=2)

Pseudo-code:

    rd <- EXTS(MEM((rs1) + EXTS(imm), 1 << funct3))

## Load, extending with zeros

* lbu rd,imm(rs1) (opcode=0b0000011 funct3=4)
* lhu rd,imm(rs1) (opcode=0b0000011 funct3=5)

Pseudo-code:

    rd <- MEM((rs1) + EXTS(imm), 1 << funct3[1:0])

## Store

* sb rs2,offset(rs1) (opcode=0b0100011 funct3=0)
* sh rs2,offset(rs1) (opcode=0b0100011 funct3=1)
* sw rs2,offset(rs1) (opcode=0b0100011 funct3=2)

Pseudo-code:

    MEM((rs1) + EXTS(offset), 1 << funct3) <- (rs2)

## Add

* add rd,rs1,rs2 (opcode=0b0110011 funct3=0 funct7=0)

Pseudo-code:

    rd <- (rs1) + (rs2)

## Add, with an immediate

* addi rd,rs1,imm (opcode=0b0010011 funct3=0)

Pseudo-code:

    rd <- (rs1) + EXTS(imm)

## Set if less

* slt rd,rs1,rs2 (opcode=0b0110011 funct3=2 funct7=0)

Pseudo-code:

    rd <- (rs1) < (rs2)

## Set if less, with an immediate

* slti rd,rs1,imm (opcode=0b0010011 funct3=2)

Pseudo-code:

    rd <- (rs1) < EXTS(imm)

## Set if less, unsigned

* sltu rd,rs1,rs2 (opcode=0b0110011 funct3=3 funct7=0)

Pseudo-code:

    rd <- (rs1) <u (rs2)

## Set if less, unsigned, with an immediate

* sltiu rd,rs1,imm (opcode=0b0010011 funct3=3)

Pseudo-code:

    rd <- (rs1) <u EXTS(imm)

## Exclusive or

* xor rd,rs1,rs2 (opcode=0b0110011 funct3=4 funct7=0)

Pseudo-code:

    rd <- (rs1) ^ (rs2)

## Exclusive or, with an immediate

* xori rd,rs1,imm (opcode=0b0010011 funct3=4)

Pseudo-code:

    rd <- (rs1) ^ EXTS(imm)

## Or

* or rd,rs1,rs2 (opcode=0b0110011 funct3=6 funct7=0)

Pseudo-code:

    rd <- (rs1) | (rs2)

## Or, with an immediate

* ori rd,rs1,imm (opcode=0b0010011 funct3=6)

Pseudo-code:

    rd <- (rs1) | EXTS(imm)

## And

* and rd,rs1,rs2 (opcode=0b0110011 funct3=7 funct7=0)

Pseudo-code:

    rd <- (rs1) & (rs2)

## And, with an immediate

* andi rd,rs1,imm (opcode=0b0010011 funct3=7)

Pseudo-code:

    rd <- (rs1) & EXTS(imm)

## Subtract

* sub rd,rs1,rs2 (opcode=0b0110011 funct3=0 funct7=0b0100000)

Pseudo-code:

    rd <- (rs1) - (rs2)

## Shift left

* sll rd,rs1,rs2 (opcode=0b0110011 funct3=1 funct7=0)

Pseudo-code:

    rd <- (rs1) << (rs2)[4:0]

## Shift left, by a constant

* slli rd,rs1,shamt (opcode=0b0010011 funct3=1 funct7=0)

Pseudo-code:

    rd <- (rs1) << shamt

## Shift right

* srl rd,rs1,rs2 (opcode=0b0110011 funct3=5 funct7=0)

Pseudo-code:

    rd <- (rs1) >> (rs2)[4:0]

## Shift right, by a constant

* srli rd,rs1,shamt (opcode=0b0010011 funct3=5 funct7=0)

Pseudo-code:

    rd <- (rs1) >> shamt

## Shift right, keeping the sign

* sra rd,rs1,rs2 (opcode=0b0110011 funct3=5 funct7=0b0100000)

Pseudo-code:

    rd <- EXTS(rs1) >> (rs2)[4:0]

## Shift right, keeping the sign, by a constant

* srai rd,rs1,shamt (opcode=0b0010011 funct3=5 funct7=0b0100000)

Pseudo-code:

    rd <- EXTS(rs1) >> shamt

## Fence

With one processor and no cache, accesses are in order already.

* fence pred,succ (opcode=0b0001111 funct3=0)
* fence.i (opcode=0b0001111 funct3=1)

Pseudo-code:

    NOTHING
`;

export const RV32_MULTIPLY = `# Multiplication and division

## Multiply, low half

* mul rd,rs1,rs2 (opcode=0b0110011 funct3=0 funct7=1)

Pseudo-code:

    rd <- (rs1) * (rs2)

## Multiply, high half

* mulh rd,rs1,rs2 (opcode=0b0110011 funct3=1 funct7=1)

Pseudo-code:

    rd <- EXTS(rs1) * EXTS(rs2) >> 32

## Multiply signed by unsigned, high half

* mulhsu rd,rs1,rs2 (opcode=0b0110011 funct3=2 funct7=1)

Pseudo-code:

    rd <- EXTS(rs1) * (rs2) >> 32

## Multiply unsigned, high half

* mulhu rd,rs1,rs2 (opcode=0b0110011 funct3=3 funct7=1)

Pseudo-code:

    rd <- (rs1) * (rs2) >> 32

## Divide

Nothing traps: by zero, a quotient is all ones and a remainder is the dividend.

* div rd,rs1,rs2 (opcode=0b0110011 funct3=4 funct7=1)

Pseudo-code:

    rd <- (rs2) = 0 ? -1 : DIVS(rs1, rs2)

## Divide unsigned

* divu rd,rs1,rs2 (opcode=0b0110011 funct3=5 funct7=1)

Pseudo-code:

    rd <- (rs2) = 0 ? -1 : (rs1) / (rs2)

## Remainder

* rem rd,rs1,rs2 (opcode=0b0110011 funct3=6 funct7=1)

Pseudo-code:

    rd <- (rs2) = 0 ? (rs1) : MODS(rs1, rs2)

## Remainder unsigned

* remu rd,rs1,rs2 (opcode=0b0110011 funct3=7 funct7=1)

Pseudo-code:

    rd <- (rs2) = 0 ? (rs1) : (rs1) % (rs2)
`;
