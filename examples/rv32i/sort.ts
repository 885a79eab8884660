export const SEED = 0x2545f491;
export const COUNT = 32;
export const ARRAY = 0x400;

/** For ever: fills an array with random words, sorts it, and reports a checksum of the order. */
export const SORT = `
        li   s0, ${SEED}
        li   s1, ${ARRAY}
        addi s2, s1, ${4 * COUNT}
round:  call fill
        call sort
        call checksum
        sw   a0, -4(zero)
        j    round

fill:   mv   t0, s1             # xorshift32, with its state in s0
next:   slli t1, s0, 13
        xor  s0, s0, t1
        srli t1, s0, 17
        xor  s0, s0, t1
        slli t1, s0, 5
        xor  s0, s0, t1
        sw   s0, 0(t0)
        addi t0, t0, 4
        bltu t0, s2, next
        ret

sort:   addi t0, s1, 4          # insertion sort of signed words
outer:  lw   t2, 0(t0)
        mv   t1, t0
inner:  lw   t3, -4(t1)
        bge  t2, t3, place
        sw   t3, 0(t1)
        addi t1, t1, -4
        bne  t1, s1, inner
place:  sw   t2, 0(t1)
        addi t0, t0, 4
        bltu t0, s2, outer
        ret

checksum:                       # a0 = a0 * 31 + word
        li   a0, 0
        mv   t0, s1
fold:   lw   t1, 0(t0)
        slli t2, a0, 5
        sub  a0, t2, a0
        add  a0, a0, t1
        addi t0, t0, 4
        bltu t0, s2, fold
        ret
`;
