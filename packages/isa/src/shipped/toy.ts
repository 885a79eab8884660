export const TOY = `# Toy

Four registers of 8 bits, a carry, and 256 bytes of memory.

| Setting | Value |
| --- | --- |
| Name | toy |
| Word | 8 |
| Instruction | 16 |
| Comment | ; |

| Register | Bits | Elements |
| --- | --- | --- |
| R | 8 | r0..r3 |
| carry | 1 |  |

| Field | Bits | Holds |
| --- | --- | --- |
| op | 15:12 | unsigned |
| d | 11:10 | R |
| s | 9:8 | R |
| byte | 7:0 | either |
| target | 7:1, 0b0 | relative |

## Stop

* halt (op=0)

Pseudo-code:

    HALT

## Set

* set d,byte (op=1)

Pseudo-code:

    d <- byte

## Add

* add d,s (op=2)

Pseudo-code:

    sum[8:0] <- (d) + (s)
    carry <- sum[8]
    d <- sum

## Add a constant

* addi d,byte (op=3)

Pseudo-code:

    d <- (d) + byte

## Move

* mov d,s (op=4)

Pseudo-code:

    d <- (s)

## Load

* load d,[s+byte] (op=5)

Pseudo-code:

    d <- MEM((s) + byte, 1)

## Store

* store d,[s+byte] (op=6)

Pseudo-code:

    MEM((s) + byte, 1) <- (d)

## Jump unless zero

* jnz d,target (op=7)

Pseudo-code:

    if (d) != 0 then NIA <- CIA + EXTS(target)

## Jump unless the last add carried

* jnc target (op=8)

Pseudo-code:

    if ¬carry then NIA <- CIA + EXTS(target)

## Assembly

| Shorthand | Stands for |
| --- | --- |
| dec d | addi d,-1 |
| load d,[s] | load d,[s+0] |
| store d,[s] | store d,[s+0] |
`;
