import { at } from "@lateen/netlist";
import type { Probe, SignalTree } from "../trace/types";

/** A name as one VCD token that no reader can take for a keyword, a range or an escape. */
function token(name: string): string {
  const plain = name
    .replace(/[^\0-\x7f]/gu, (char) => `u${char.codePointAt(0)?.toString(16)}`)
    .replace(/[^!-~]|[\\:"]|\$(?=end)/g, "_");
  // Readers take any bracket for an index, so only real indices keep theirs.
  return (/^[^[\]]+(\[\d+\])*$/.test(plain) ? plain : plain.replace(/[[\]]/g, "_")) || "_";
}

/** The names that a tree's scopes and signals have in a VCD file, unique in each scope. */
export class VcdNames {
  readonly scopes: string[];
  private readonly signals: string[];

  constructor(private readonly tree: SignalTree) {
    const taken = new Set<string>();
    const unique = (parent: number | undefined, name: string): string => {
      const base = token(name);
      let candidate = base;
      for (let copy = 2; taken.has(`${parent} ${candidate}`); copy++) {
        candidate = token(`${base}_${copy}`);
      }
      taken.add(`${parent} ${candidate}`);
      return candidate;
    };
    this.signals = tree.signals.map(({ scope, name }) => unique(scope, name));
    this.scopes = tree.scopes.map(({ parent, name }) => (name === "" ? "" : unique(parent, name)));
  }

  /** The name of a signal or memory row, such as `regs[3]`. */
  variable({ signal, row }: Probe): string {
    return at(this.signals, signal) + (row === undefined ? "" : `[${row}]`);
  }

  /** The declared range, such as `[7:0]`; empty for one bit and for what is not bits. */
  range({ signal }: Probe): string {
    const { kind, width, range } = at(this.tree.signals, signal);
    if (kind !== "bits" || width === 1) return "";
    return `[${range?.[0] ?? width - 1}:${range?.[1] ?? 0}]`;
  }

  /** The named scopes from the root down to a signal's. */
  scopesOf({ signal }: Probe): number[] {
    const chain: number[] = [];
    let scope: number | undefined = at(this.tree.signals, signal).scope;
    for (; scope !== undefined; scope = at(this.tree.scopes, scope).parent) {
      if (this.scopes[scope] !== "") chain.push(scope);
    }
    return chain.reverse();
  }

  /** The whole name without its range, as GTKWave spells it. */
  path(probe: Probe): string {
    const scopes = this.scopesOf(probe).map((scope) => at(this.scopes, scope));
    return [...scopes, this.variable(probe)].join(".");
  }
}
