export const POWER_SUBSET = `# A little of Power

Enough to run loops over memory. Carry, overflow and CR0 follow from each bullet and from
what it lists as altered.

| Setting | Value |
| --- | --- |
| Name | power_subset |

| Field | Bits | Holds | Forms |
| --- | --- | --- | --- |
| PO | 0:5 | unsigned |
| RT | 6:10 | GPR |
| RS | 6:10 | GPR |
| RA | 11:15 | GPR |
| RB | 16:20 | GPR |
| SI | 16:31 | signed |
| UI | 16:31 | unsigned |
| DS | 16:29 | signed |
| BF | 6:8 | unsigned |
| L | 10 | unsigned |
| BO | 6:10 | unsigned |
| BI | 11:15 | unsigned |
| BH | 19:20 | unsigned |
| BD | 16:29 | signed |
| LI | 6:29 | signed |
| spr | 16:20, 11:15 | unsigned |
| LEV | 20:26 | unsigned |
| OE | 21 | unsigned |
| AA | 30 | unsigned |
| LK | 31 | unsigned |
| Rc | 31 | unsigned |
| XO | 22:30 | unsigned | XO |
| XO | 21:30 | unsigned | X XL XFX |
| XO | 30:31 | unsigned | DS SC |

## Add two registers

XO-Form

* add RT,RA,RB (PO=31 XO=266 OE=0 Rc=0)
* add. RT,RA,RB (PO=31 XO=266 OE=0 Rc=1)
* addo RT,RA,RB (PO=31 XO=266 OE=1 Rc=0)
* addo. RT,RA,RB (PO=31 XO=266 OE=1 Rc=1)

Pseudo-code:

    RT <- (RA) + (RB)

Special Registers Altered:

    CR0 (if Rc=1)
    SO OV OV32 (if OE=1)

## Subtract the first register from the second

XO-Form

* subf RT,RA,RB (PO=31 XO=40 OE=0 Rc=0)
* subf. RT,RA,RB (PO=31 XO=40 OE=0 Rc=1)
* subfo RT,RA,RB (PO=31 XO=40 OE=1 Rc=0)
* subfo. RT,RA,RB (PO=31 XO=40 OE=1 Rc=1)

Pseudo-code:

    RT <- (RB) + ¬(RA) + 1

Special Registers Altered:

    CR0 (if Rc=1)
    SO OV OV32 (if OE=1)

## Add a constant

* addi RT,RA,SI (PO=14)

Pseudo-code:

    RT <- EXTS(SI) + (RA|0)

## Add a constant times 65,536

* addis RT,RA,SI (PO=15)

Pseudo-code:

    RT <- (EXTS(SI) << 16) + (RA|0)

## Or two registers

X-Form

* or RA,RS,RB (PO=31 XO=444 Rc=0)
* or. RA,RS,RB (PO=31 XO=444 Rc=1)

Pseudo-code:

    RA <- (RB) | (RS)

## Or with a constant

* ori RA,RS,UI (PO=24)

Pseudo-code:

    RA <- UI | (RS)

## Comparing

    def narrowed(value):
        return L ? EXTS(value) : EXTS(value[32:63])

    def record(a, b):
        first <- 32 + 4*BF
        CR[first:first+3] <- (a < b) || (a > b) || (a = b) || SO

## Compare two registers

X-Form

* cmp BF,L,RA,RB (PO=31 XO=0)

Pseudo-code:

    record(narrowed(RA), narrowed(RB))

## Compare with a constant

* cmpi BF,L,RA,SI (PO=11)

Pseudo-code:

    record(narrowed(RA), EXTS(SI))

## Load eight bytes

DS-Form

* ld RT,DS(RA) (PO=58 XO=0)

Pseudo-code:

    RT <- MEM((RA|0) + 4*EXTS(DS), 8)

## Store eight bytes

DS-Form

* std RS,DS(RA) (PO=62 XO=0)

Pseudo-code:

    MEM((RA|0) + 4*EXTS(DS), 8) <- (RS)

## Branch

* b target_addr (PO=18 AA=0 LK=0)
* bl target_addr (PO=18 AA=0 LK=1)

Pseudo-code:

    if LK then LR <- NIA
    NIA <- CIA + 4*EXTS(LI)

## Conditions

BO says whether to count CTR down and test it, and whether to test a bit of CR.

    def taken():
        counted <- 0b1
        if BO[2] = 0 then
            CTR <- CTR - 1
            counted <- (CTR = 0) = BO[3]
        return counted & (BO[0] | (CR[32 + BI] = BO[1]))

## Branch on a condition

* bc BO,BI,target_addr (PO=16 AA=0 LK=0)

Pseudo-code:

    if taken() then NIA <- CIA + 4*EXTS(BD)

## Return on a condition

XL-Form

* bclr BO,BI,BH (PO=19 XO=16 LK=0)

Pseudo-code:

    if taken() then NIA <- LR & -4

## Write a special register

XFX-Form

* mtspr spr,RS (PO=31 XO=467)

Pseudo-code:

    SPR(spr) <- (RS)

## Read a special register

XFX-Form

* mfspr RT,spr (PO=31 XO=339)

Pseudo-code:

    RT <- SPR(spr)

## Read the condition register

XFX-Form

* mfcr RT (PO=31 XO=19)

Pseudo-code:

    RT <- CR

## Call the system

SC-Form

* sc LEV (PO=17 XO=2)

Pseudo-code:

    TRAP(0xc00)
`;
