# Reports the primes below 100, by the sieve of Eratosthenes.
        .equ LIMIT, 100
        .equ RESULT, -4

_start: la   s0, struck
        li   s1, 2
        li   s2, LIMIT
try:    add  t0, s0, s1
        lbu  t1, 0(t0)
        bnez t1, next
        sw   s1, RESULT(zero)
        call strike
next:   addi s1, s1, 1
        bltu s1, s2, try
        ebreak

strike: mv   t0, s1             # every multiple of s1
1:      add  t1, s0, t0
        sb   s1, 0(t1)
        add  t0, t0, s1
        bltu t0, s2, 1b
        ret

        .bss
struck: .space LIMIT
