# Firmware for Caravel's management CPU: it gives eight pads to the design, and lights them in turn.
        .equ PAD_8, 0x26000044          # reg_mprj_io_8; each further pad is 4 on
        .equ TRANSFER, 0x26000000       # reg_mprj_xfer
        .equ WISHBONE, 0xf0003800       # reg_wb_enable
        .equ UART, 0xf0005800
        .equ LAMPS, 0x30000000          # the design's own register
        .equ USER_OUTPUT, 0x1808

        .macro poke address, value
        li   t0, \address
        li   t1, \value
        sw   t1, 0(t0)
        .endm

        .org 0x10000000                 # the flash
_start: li   t0, PAD_8
        li   t1, USER_OUTPUT
        addi t2, t0, 4 * 8
stage:  sw   t1, 0(t0)
        addi t0, t0, 4
        bne  t0, t2, stage

        poke TRANSFER, 1
busy:   lw   t1, 0(t0)
        andi t1, t1, 1
        bnez t1, busy
        poke WISHBONE, 1

        li   s0, LAMPS
light:  lw   t1, 0(s0)                  # the design says what comes next
        beqz t1, greet
        sw   t1, 0(s0)
        j    light

greet:  la   a0, done
        li   t0, UART
1:      lbu  t1, 0(a0)
        beqz t1, rest
        sw   t1, 0(t0)
        addi a0, a0, 1
        j    1b
rest:   j    rest

        .section .rodata
done:   .string "All lit\n"
