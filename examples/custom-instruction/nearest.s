# Finds the code word nearest to a damaged one, and stores it where the waves show it.
        .equ RESULT, -4

_start: li   a0, 0x0f0f1f07     # 0x0f0f0f0f, with two bits flipped
        la   s0, codes
        la   s1, end
        li   s2, 33             # the least distance so far
try:    lw   t0, 0(s0)
        hamming t1, t0, a0
        bgeu t1, s2, next
        mv   s2, t1
        mv   a1, t0
next:   addi s0, s0, 4
        bltu s0, s1, try
        sw   a1, RESULT(zero)
        ebreak

        .data
codes:  .word 0x00000000, 0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff
end:
