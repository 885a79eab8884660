import { HANDLE } from "lateen/lib";
import { DIVIDER, MULTIPLIER } from "./extensions";

export const UART = 0x1000_0000;

/** Text as words, with a zero after it. */
function asciiz(text: string): string {
  const bytes = new Uint8Array((text.length + 4) & ~3);
  new TextEncoder().encodeInto(text, bytes);
  return [...new Uint32Array(bytes.buffer)].map((word) => `.word ${word}`).join("\n");
}

/** Prints factorials with two extensions, then closes a handle and traps by using it. */
export const FACTORIALS = `
        li   s0, ${UART}
        li   t0, ${MULTIPLIER}
        .custom 2, ${HANDLE.open}, zero, t0, zero    # handle 2: the multiplier
        li   t0, ${DIVIDER}
        .custom 5, ${HANDLE.open}, zero, t0, zero    # handle 5: the divider
        li   a0, greeting
        call print

        li   s1, 0
        li   s2, 1
        li   s3, 12
again:  addi s1, s1, 1
        .custom 2, 0, s2, s2, s1
        mv   a0, s2
        call number
        bne  s1, s3, again

        .custom 2, ${HANDLE.close}, zero, zero, zero
        .custom 2, 0, s2, s2, s1              # traps

number: li   a1, 0xff0                        # a0 in decimal, built backwards from here
        li   t0, 10                           # the base, and also a line feed
        sh   t0, 0(a1)
digit:  .custom 5, 1, t1, a0, t0
        .custom 5, 0, a0, a0, t0
        addi t1, t1, 48
        addi a1, a1, -1
        sb   t1, 0(a1)
        bnez a0, digit
        mv   a0, a1

print:  lbu  t0, 0(a0)
        beqz t0, done
        sw   t0, 0(s0)
        addi a0, a0, 1
        j    print
done:   ret

greeting:
${asciiz("Factorials from RV32I\n")}
`;
