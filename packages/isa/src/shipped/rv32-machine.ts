export const RV32_MACHINE = `# RV32IM

RISC-V with 32 bits: the base set, multiplication, control registers and machine mode.

| Setting | Value |
| --- | --- |
| Name | rv32im |
| Bit 0 | least significant |
| Byte order | little |
| Word | 32 |
| Instruction | 32 |
| ELF machine | 243 |

| Register | Bits | Elements | Special | Also called |
| --- | --- | --- | --- | --- |
| X | 32 | x0..x31 | x0 is 0 | zero ra sp gp tp t0 t1 t2 s0/fp s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6 |

An immediate's bits are listed from its most significant.

| Field | Bits | Holds |
| --- | --- | --- |
| opcode | 6:0 | unsigned |
| funct3 | 14:12 | unsigned |
| funct7 | 31:25 | unsigned |
| funct12 | 31:20 | unsigned |
| rd | 11:7 | X |
| rs1 | 19:15 | X |
| rs2 | 24:20 | X |
| imm | 31:20 | signed |
| shamt | 24:20 | unsigned |
| upper | 31:12 | hex |
| offset | 31:25, 11:7 | signed |
| near | 31, 7, 30:25, 11:8, 0b0 | relative |
| far | 31, 19:12, 20, 30:21, 0b0 | relative |
| pred | 27:24 | unsigned |
| succ | 23:20 | unsigned |
| csr | 31:20 | hex |
| uimm | 19:15 | unsigned |

# Assembly

| Operator | Gives |
| --- | --- |
| %hi | ((x + 0x800) >> 12) & 0xfffff |
| %lo | ((x & 0xfff) ^ 0x800) - 0x800 |
| %isword | x >= -0x80000000 && x <= 0xffffffff |

Of the rows that suit the operands, the first whose condition holds is taken.

| Shorthand | Stands for | When |
| --- | --- | --- |
| nop | addi zero,zero,0 |
| li rd,value | addi rd,zero,%lo(value) | %isword(value) && %hi(value) == 0 |
| li rd,value | lui rd,%hi(value) | %isword(value) && %lo(value) == 0 |
| li rd,value | lui rd,%hi(value); addi rd,rd,%lo(value) | %isword(value) |
| la rd,label | auipc rd,%hi(label - .); addi rd,rd,%lo(label - .) |
| lla rd,label | la rd,label |
| mv rd,rs1 | addi rd,rs1,0 |
| not rd,rs1 | xori rd,rs1,-1 |
| neg rd,rs2 | sub rd,zero,rs2 |
| seqz rd,rs1 | sltiu rd,rs1,1 |
| snez rd,rs2 | sltu rd,zero,rs2 |
| sltz rd,rs1 | slt rd,rs1,zero |
| sgtz rd,rs2 | slt rd,zero,rs2 |
| sgt rd,rs1,rs2 | slt rd,rs2,rs1 |
| sgtu rd,rs1,rs2 | sltu rd,rs2,rs1 |
| zext.b rd,rs1 | andi rd,rs1,255 |
| add rd,rs1,value | addi rd,rs1,value |
| and rd,rs1,value | andi rd,rs1,value |
| or rd,rs1,value | ori rd,rs1,value |
| xor rd,rs1,value | xori rd,rs1,value |
| sll rd,rs1,value | slli rd,rs1,value |
| srl rd,rs1,value | srli rd,rs1,value |
| sra rd,rs1,value | srai rd,rs1,value |
| slt rd,rs1,value | slti rd,rs1,value |
| sltu rd,rs1,value | sltiu rd,rs1,value |
| lb rd,label | auipc rd,%hi(label - .); lb rd,%lo(label - .)(rd) |
| lbu rd,label | auipc rd,%hi(label - .); lbu rd,%lo(label - .)(rd) |
| lh rd,label | auipc rd,%hi(label - .); lh rd,%lo(label - .)(rd) |
| lhu rd,label | auipc rd,%hi(label - .); lhu rd,%lo(label - .)(rd) |
| lw rd,label | auipc rd,%hi(label - .); lw rd,%lo(label - .)(rd) |
| sb rs2,label,rs1 | auipc rs1,%hi(label - .); sb rs2,%lo(label - .)(rs1) |
| sh rs2,label,rs1 | auipc rs1,%hi(label - .); sh rs2,%lo(label - .)(rs1) |
| sw rs2,label,rs1 | auipc rs1,%hi(label - .); sw rs2,%lo(label - .)(rs1) |
| beqz rs1,label | beq rs1,zero,label |
| bnez rs1,label | bne rs1,zero,label |
| bltz rs1,label | blt rs1,zero,label |
| bgez rs1,label | bge rs1,zero,label |
| bgtz rs2,label | blt zero,rs2,label |
| blez rs2,label | bge zero,rs2,label |
| bgt rs1,rs2,label | blt rs2,rs1,label |
| ble rs1,rs2,label | bge rs2,rs1,label |
| bgtu rs1,rs2,label | bltu rs2,rs1,label |
| bleu rs1,rs2,label | bgeu rs2,rs1,label |
| j label | jal zero,label |
| jal label | jal ra,label |
| jr rs1 | jalr zero,0(rs1) |
| jr value(rs1) | jalr zero,value(rs1) |
| jr rs1,value | jalr zero,value(rs1) |
| jalr rs1 | jalr ra,0(rs1) |
| jalr value(rs1) | jalr ra,value(rs1) |
| jalr rd,rs1 | jalr rd,0(rs1) |
| jalr rd,rs1,value | jalr rd,value(rs1) |
| ret | jalr zero,0(ra) |
| call label | jal ra,label | label - . >= -0x100000 && label - . < 0x100000 |
| call label | auipc ra,%hi(label - .); jalr ra,%lo(label - .)(ra) |
| tail label | jal zero,label | label - . >= -0x100000 && label - . < 0x100000 |
| tail label | auipc t1,%hi(label - .); jalr zero,%lo(label - .)(t1) |
| fence | fence iorw,iorw |

| Constant | Value | Fields |
| --- | --- | --- |
| iorw | 15 | pred succ |
| ior | 14 | pred succ |
| iow | 13 | pred succ |
| io | 12 | pred succ |
| irw | 11 | pred succ |
| ir | 10 | pred succ |
| iw | 9 | pred succ |
| i | 8 | pred succ |
| orw | 7 | pred succ |
| or | 6 | pred succ |
| ow | 5 | pred succ |
| o | 4 | pred succ |
| rw | 3 | pred succ |
| r | 2 | pred succ |
| w | 1 | pred succ |
`;
