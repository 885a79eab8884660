export const POWER_MACHINE = `# The Power machine

The registers and the assembly of 64-bit Power. Libre-SOC's pages take these as known.

| Setting | Value |
| --- | --- |
| Bit 0 | most significant |
| Byte order | little |
| Word | 64 |
| Instruction | 32 |
| .word | 16 |
| ELF machine | 21 |
| Conventions | Power |

| Register | Bits | Elements | Number |
| --- | --- | --- | --- |
| GPR | 64 | r0..r31 |  |
| CR | 32:63 |  |  |
| XER | 64 |  | 1 |
| LR | 64 |  | 8 |
| CTR | 64 |  | 9 |
| TAR | 64 |  | 815 |
| MSR | 64 |  |  |

| Flag | Register | Bit |
| --- | --- | --- |
| SO | XER | 32 |
| OV | XER | 33 |
| CA | XER | 34 |
| OV32 | XER | 44 |
| CA32 | XER | 45 |

# Assembly

| Operator | Gives |
| --- | --- |
| @l | ((x & 0xffff) ^ 0x8000) - 0x8000 |
| @h | (x >> 16) & 0xffff |
| @ha | ((x + 0x8000) >> 16) & 0xffff |
| @higher | (x >> 32) & 0xffff |
| @highest | (x >> 48) & 0xffff |

| Constant | Value |
| --- | --- |
| cr0 | 0 |
| cr1 | 1 |
| cr2 | 2 |
| cr3 | 3 |
| cr4 | 4 |
| cr5 | 5 |
| cr6 | 6 |
| cr7 | 7 |
| lt | 0 |
| gt | 1 |
| eq | 2 |
| so | 3 |

| Shorthand | Stands for | When |
| --- | --- | --- |
| nop | ori 0,0,0 |
| li RT,value | addi RT,0,value |
| lis RT,value | addis RT,0,value |
| la RT,value(RA) | addi RT,RA,value |
| subi RT,RA,value | addi RT,RA,-value |
| subis RT,RA,value | addis RT,RA,-value |
| subic RT,RA,value | addic RT,RA,-value |
| sub RT,RA,RB | subf RT,RB,RA |
| subc RT,RA,RB | subfc RT,RB,RA |
| mr RA,RS | or RA,RS,RS |
| not RA,RS | nor RA,RS,RS |
| sldi RA,RS,n | rldicr RA,RS,n,63-n |
| srdi RA,RS,n | rldicl RA,RS,-n&63,n | n >= 0 && n < 64 |
| rotldi RA,RS,n | rldicl RA,RS,n,0 |
| clrldi RA,RS,n | rldicl RA,RS,0,n |
| clrrdi RA,RS,n | rldicr RA,RS,0,63-n |
| slwi RA,RS,n | rlwinm RA,RS,n,0,31-n |
| srwi RA,RS,n | rlwinm RA,RS,-n&31,n,31 |
| rotlwi RA,RS,n | rlwinm RA,RS,n,0,31 |
| clrlwi RA,RS,n | rlwinm RA,RS,0,n,31 |
| subic. RT,RA,value | addic. RT,RA,-value |
| sub. RT,RA,RB | subf. RT,RB,RA |
| subc. RT,RA,RB | subfc. RT,RB,RA |
| mr. RA,RS | or. RA,RS,RS |
| not. RA,RS | nor. RA,RS,RS |
| sldi. RA,RS,n | rldicr. RA,RS,n,63-n |
| srdi. RA,RS,n | rldicl. RA,RS,-n&63,n | n >= 0 && n < 64 |
| rotldi. RA,RS,n | rldicl. RA,RS,n,0 |
| clrldi. RA,RS,n | rldicl. RA,RS,0,n |
| clrrdi. RA,RS,n | rldicr. RA,RS,0,63-n |
| slwi. RA,RS,n | rlwinm. RA,RS,n,0,31-n |
| srwi. RA,RS,n | rlwinm. RA,RS,-n&31,n,31 |
| rotlwi. RA,RS,n | rlwinm. RA,RS,n,0,31 |
| clrlwi. RA,RS,n | rlwinm. RA,RS,0,n,31 |
| cmpw BF,RA,RB | cmp BF,0,RA,RB |
| cmpw RA,RB | cmp 0,0,RA,RB |
| cmpwi BF,RA,value | cmpi BF,0,RA,value |
| cmpwi RA,value | cmpi 0,0,RA,value |
| cmpd BF,RA,RB | cmp BF,1,RA,RB |
| cmpd RA,RB | cmp 0,1,RA,RB |
| cmpdi BF,RA,value | cmpi BF,1,RA,value |
| cmpdi RA,value | cmpi 0,1,RA,value |
| cmplw BF,RA,RB | cmpl BF,0,RA,RB |
| cmplw RA,RB | cmpl 0,0,RA,RB |
| cmplwi BF,RA,value | cmpli BF,0,RA,value |
| cmplwi RA,value | cmpli 0,0,RA,value |
| cmpld BF,RA,RB | cmpl BF,1,RA,RB |
| cmpld RA,RB | cmpl 0,1,RA,RB |
| cmpldi BF,RA,value | cmpli BF,1,RA,value |
| cmpldi RA,value | cmpli 0,1,RA,value |
| mtxer RS | mtspr 1,RS |
| mfxer RT | mfspr RT,1 |
| mtlr RS | mtspr 8,RS |
| mflr RT | mfspr RT,8 |
| mtctr RS | mtspr 9,RS |
| mfctr RT | mfspr RT,9 |
| mtcr RS | mtcrf 255,RS |
| crset BT | creqv BT,BT,BT |
| crclr BT | crxor BT,BT,BT |
| crmove BT,BA | cror BT,BA,BA |
| crnot BT,BA | crnor BT,BA,BA |
| trap | tw 31,0,0 |
| sc | sc 0 |
| blr | bclr 20,0,0 |
| bclr BO,BI | bclr BO,BI,0 |
| bctr | bcctr 20,0,0 |
| bcctr BO,BI | bcctr BO,BI,0 |
| blrl | bclrl 20,0,0 |
| bclrl BO,BI | bclrl BO,BI,0 |
| bctrl | bcctrl 20,0,0 |
| bcctrl BO,BI | bcctrl BO,BI,0 |
| bdnz label | bc 16,0,label |
| bdz label | bc 18,0,label |
| blt label | bc 12,0,label |
| blt BF,label | bc 12,4*BF+0,label |
| bltlr | bclr 12,0,0 |
| bltlr BF | bclr 12,4*BF+0,0 |
| ble label | bc 4,1,label |
| ble BF,label | bc 4,4*BF+1,label |
| blelr | bclr 4,1,0 |
| blelr BF | bclr 4,4*BF+1,0 |
| beq label | bc 12,2,label |
| beq BF,label | bc 12,4*BF+2,label |
| beqlr | bclr 12,2,0 |
| beqlr BF | bclr 12,4*BF+2,0 |
| bge label | bc 4,0,label |
| bge BF,label | bc 4,4*BF+0,label |
| bgelr | bclr 4,0,0 |
| bgelr BF | bclr 4,4*BF+0,0 |
| bgt label | bc 12,1,label |
| bgt BF,label | bc 12,4*BF+1,label |
| bgtlr | bclr 12,1,0 |
| bgtlr BF | bclr 12,4*BF+1,0 |
| bne label | bc 4,2,label |
| bne BF,label | bc 4,4*BF+2,label |
| bnelr | bclr 4,2,0 |
| bnelr BF | bclr 4,4*BF+2,0 |
| bso label | bc 12,3,label |
| bso BF,label | bc 12,4*BF+3,label |
| bsolr | bclr 12,3,0 |
| bsolr BF | bclr 12,4*BF+3,0 |
| bns label | bc 4,3,label |
| bns BF,label | bc 4,4*BF+3,label |
| bnslr | bclr 4,3,0 |
| bnslr BF | bclr 4,4*BF+3,0 |
`;
