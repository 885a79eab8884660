export const RV32_SYSTEM = `# Control registers and traps

Machine mode is the only mode. The lines of mip come from outside: bit 3 for software, 7 for
the timer and 11 for the rest. An instruction counts as one cycle, so both counters follow RETIRED.

| Register | Bits | Reset | Special |
| --- | --- | --- | --- |
| mstatus | 32 | 0x1800 |
| mie | 32 |
| mip | 32 | 0 | input |
| mtvec | 32 |
| mscratch | 32 |
| mepc | 32 |
| mcause | 32 |
| mtval | 32 |
| mcycle_offset | 64 |
| minstret_offset | 64 |

| Flag | Register | Bit |
| --- | --- | --- |
| MIE | mstatus | 3 |
| MPIE | mstatus | 7 |

## Taking a trap

While mtvec is 0 there is no handler, and the machine stops.

    def trap(cause, value):
        mepc <- CIA
        mcause <- cause
        mtval <- value
        if mtvec = 0 then HALT
        MPIE <- MIE
        MIE <- 0
        vector <- mtvec[0] & cause[31] ? cause[3:0] || 0b00 : 0
        NIA <- (mtvec[31:2] || 0b00) + vector

    def illegal():
        TRAP(2, INSTRUCTION)

    def interrupt():
        pending <- mip & mie
        if MIE then
            if pending[11] then TRAP(0x8000000b)
            if pending[3] then TRAP(0x80000003)
            if pending[7] then TRAP(0x80000007)

## The registers by number

    def read_csr(number):
        cycles[63:0] <- RETIRED + mcycle_offset
        retired[63:0] <- RETIRED + minstret_offset
        switch (number)
            case (0x300): return mstatus
            case (0x301): return 0x40001100
            case (0x304): return mie
            case (0x305): return mtvec
            case (0x340): return mscratch
            case (0x341): return mepc
            case (0x342): return mcause
            case (0x343): return mtval
            case (0x344): return mip
            case (0xb00, 0xc00, 0xc01): return cycles[31:0]
            case (0xb80, 0xc80, 0xc81): return cycles[63:32]
            case (0xb02, 0xc02): return retired[31:0]
            case (0xb82, 0xc82): return retired[63:32]
            case (0x310, 0xf11, 0xf12, 0xf13, 0xf14, 0xf15): return [0]*32
            default: illegal()

    def write_csr(number, value):
        if number[11:10] = 0b11 then illegal()
        cycles[63:0] <- RETIRED + mcycle_offset
        retired[63:0] <- RETIRED + minstret_offset
        switch (number)
            case (0x300): mstatus <- value & 0x88 | 0x1800
            case (0x304): mie <- value & 0x888
            case (0x305): mtvec <- value & -3
            case (0x340): mscratch <- value
            case (0x341): mepc <- value & -4
            case (0x342): mcause <- value
            case (0x343): mtval <- value
            case (0xb00): mcycle_offset <- (cycles[63:32] || value) - RETIRED - 1
            case (0xb80): mcycle_offset <- (value || cycles[31:0]) - RETIRED - 1
            case (0xb02): minstret_offset <- (retired[63:32] || value) - RETIRED - 1
            case (0xb82): minstret_offset <- (value || retired[31:0]) - RETIRED - 1

## Read and change a control register

Setting or clearing with x0, or with a constant of 0, only reads.

* csrrw rd,csr,rs1 (opcode=0b1110011 funct3=1)
* csrrs rd,csr,rs1 (opcode=0b1110011 funct3=2)
* csrrc rd,csr,rs1 (opcode=0b1110011 funct3=3)
* csrrwi rd,csr,uimm (opcode=0b1110011 funct3=5)
* csrrsi rd,csr,uimm (opcode=0b1110011 funct3=6)
* csrrci rd,csr,uimm (opcode=0b1110011 funct3=7)

Pseudo-code:

    old <- read_csr(csr)
    source <- funct3[2] ? EXTZ32(uimm) : (rs1)
    switch (funct3[1:0])
        case (1): write_csr(csr, source)
        case (2): if uimm != 0 then write_csr(csr, old | source)
        case (3): if uimm != 0 then write_csr(csr, old & ¬source)
    rd <- old

## Call the environment

* ecall (opcode=0b1110011 funct3=0 rd=0 rs1=0 funct12=0)

Pseudo-code:

    TRAP(11)

## Breakpoint

* ebreak (opcode=0b1110011 funct3=0 rd=0 rs1=0 funct12=1)

Pseudo-code:

    TRAP(3, CIA)

## Return from a trap

* mret (opcode=0b1110011 funct3=0 rd=0 rs1=0 funct12=0x302)

Pseudo-code:

    MIE <- MPIE
    MPIE <- 1
    NIA <- mepc

## Wait for an interrupt

It is allowed to return at once.

* wfi (opcode=0b1110011 funct3=0 rd=0 rs1=0 funct12=0x105)

Pseudo-code:

    NOTHING

# Assembly

| Shorthand | Stands for |
| --- | --- |
| csrr rd,csr | csrrs rd,csr,zero |
| csrw csr,rs1 | csrrw zero,csr,rs1 |
| csrw csr,uimm | csrrwi zero,csr,uimm |
| csrwi csr,uimm | csrrwi zero,csr,uimm |
| csrrw rd,csr,uimm | csrrwi rd,csr,uimm |
| csrs csr,rs1 | csrrs zero,csr,rs1 |
| csrs csr,uimm | csrrsi zero,csr,uimm |
| csrsi csr,uimm | csrrsi zero,csr,uimm |
| csrrs rd,csr,uimm | csrrsi rd,csr,uimm |
| csrc csr,rs1 | csrrc zero,csr,rs1 |
| csrc csr,uimm | csrrci zero,csr,uimm |
| csrci csr,uimm | csrrci zero,csr,uimm |
| csrrc rd,csr,uimm | csrrci rd,csr,uimm |
| rdcycle rd | csrr rd,cycle |
| rdcycleh rd | csrr rd,cycleh |
| rdtime rd | csrr rd,time |
| rdtimeh rd | csrr rd,timeh |
| rdinstret rd | csrr rd,instret |
| rdinstreth rd | csrr rd,instreth |
| unimp | csrw cycle,zero |

| Constant | Value | Fields |
| --- | --- | --- |
| mstatus | 0x300 | csr |
| misa | 0x301 | csr |
| mie | 0x304 | csr |
| mtvec | 0x305 | csr |
| mstatush | 0x310 | csr |
| mscratch | 0x340 | csr |
| mepc | 0x341 | csr |
| mcause | 0x342 | csr |
| mtval | 0x343 | csr |
| mip | 0x344 | csr |
| mcycle | 0xb00 | csr |
| minstret | 0xb02 | csr |
| mcycleh | 0xb80 | csr |
| minstreth | 0xb82 | csr |
| cycle | 0xc00 | csr |
| time | 0xc01 | csr |
| instret | 0xc02 | csr |
| cycleh | 0xc80 | csr |
| timeh | 0xc81 | csr |
| instreth | 0xc82 | csr |
| mvendorid | 0xf11 | csr |
| marchid | 0xf12 | csr |
| mimpid | 0xf13 | csr |
| mhartid | 0xf14 | csr |
| mconfigptr | 0xf15 | csr |
`;
