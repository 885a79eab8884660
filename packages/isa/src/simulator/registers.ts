import { at } from "@lateen/netlist";
import type { Description, Register } from "../description/model";

export const isWide = ({ width }: Register): boolean => width > 32;

/** Where each register's elements lie among a machine's slots. */
export class RegisterMap {
  readonly slots: readonly { readonly register: Register; readonly index: number }[];
  /** By any name. */
  readonly slotByName = new Map<string, number>();

  constructor({ registers }: Description) {
    this.slots = [...registers.values()].flatMap((register) =>
      register.elements.map((_, index) => ({ register, index })),
    );
    this.slots.forEach(({ register, index }, slot) => {
      const { name, aliases } = at(register.elements, index);
      for (const each of [name, ...aliases]) this.slotByName.set(each, slot);
    });
  }

  nameOf(slot: number): string {
    const { register, index } = at(this.slots, slot);
    return at(register.elements, index).name;
  }
}

/** The values. Compiled code uses the two arrays directly. */
export class RegisterValues {
  readonly narrow: Int32Array;
  readonly wide: bigint[];
  private readonly map: RegisterMap;

  constructor(map: RegisterMap) {
    this.map = map;
    this.narrow = new Int32Array(map.slots.length);
    this.wide = map.slots.map(() => 0n);
    map.slots.forEach(({ register }, slot) => register.reset && this.set(slot, register.reset));
  }

  get(slot: number): bigint {
    const { register } = at(this.map.slots, slot);
    return isWide(register) ? (this.wide[slot] ?? 0n) : BigInt((this.narrow[slot] ?? 0) >>> 0);
  }

  set(slot: number, value: bigint): void {
    const { register, index } = at(this.map.slots, slot);
    if (index === register.zero) return;
    const bits = BigInt.asUintN(register.width, value);
    if (isWide(register)) this.wide[slot] = bits;
    else this.narrow[slot] = Number(bits);
  }
}
