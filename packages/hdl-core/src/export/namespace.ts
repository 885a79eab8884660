/** Hands out names that a format can spell, each only once. */
export class Namespace {
  private readonly taken = new Set<string>();
  private readonly nextSuffix = new Map<string, number>();

  constructor(private readonly spell: (name: string) => string) {}

  /** The name itself if it can be spelled and is free, or else a close one such as `name_1`. */
  claim(wanted: string): string {
    const base = this.spell(wanted);
    let name = base;
    let suffix = this.nextSuffix.get(base) ?? 1;
    while (this.taken.has(name)) name = `${base}_${suffix++}`;
    if (name !== base) this.nextSuffix.set(base, suffix);
    this.taken.add(name);
    return name;
  }

  /** Claims several names. One that needs respelling never displaces one that does not. */
  claimAll(wanted: readonly string[]): string[] {
    const exact = wanted.map((name) => (this.spell(name) === name ? this.claim(name) : undefined));
    return wanted.map((name, index) => exact[index] ?? this.claim(name));
  }
}
