import type { FileFinder } from "./files";
import { sameMacro, type Macro } from "./macros";
import type { Settings } from "./settings";

/** What the files read so far hand on to the next. */
export interface Carried {
  readonly macros: Map<string, Macro>;
  settings: Settings;
}

/**
 * One file's view of the macros and the other files. It notes what the file asked and what it
 * changed, so that the file need not be read again while the answers stay the same.
 */
export class Footprint {
  private readonly asked = new Map<string, Macro | undefined>();
  private readonly changed = new Map<string, Macro | undefined>();
  private readonly lookups: {
    name: string;
    from: string;
    path: string | undefined;
    raw: string | undefined;
  }[] = [];
  private readonly settingsBefore: Settings;
  settings: Settings;
  /** Macros that were used but not defined. */
  readonly missing = new Set<string>();

  constructor(carried: Carried) {
    this.settingsBefore = this.settings = carried.settings;
  }

  get included(): string[] {
    return this.lookups.flatMap(({ path }) => path ?? []);
  }

  macro(name: string, carried: Carried): Macro | undefined {
    if (this.changed.has(name)) return this.changed.get(name);
    const macro = carried.macros.get(name);
    this.asked.set(name, macro);
    return macro;
  }

  define(name: string, macro: Macro | undefined): void {
    this.changed.set(name, macro);
  }

  undefineAll(carried: Carried): void {
    for (const name of [...carried.macros.keys(), ...this.changed.keys()])
      this.define(name, undefined);
  }

  find(name: string, from: string, finder: FileFinder): string | undefined {
    const path = finder.find(name, from);
    this.lookups.push({ name, from, path, raw: finder.raw(path ?? "") });
    return path;
  }

  /** Whether reading the file again would give the same. */
  stillHolds(carried: Carried, finder: FileFinder): boolean {
    return (
      JSON.stringify(carried.settings) === JSON.stringify(this.settingsBefore) &&
      [...this.asked].every(([name, macro]) => sameMacro(macro, carried.macros.get(name))) &&
      this.lookups.every(
        ({ name, from, path, raw }) =>
          finder.find(name, from) === path && finder.raw(path ?? "") === raw,
      )
    );
  }

  applyTo(carried: Carried): void {
    // A `default_nettype none that one file forgets to undo must not break whichever comes next.
    carried.settings = { ...this.settings, defaultNet: "wire" };
    for (const [name, macro] of this.changed) {
      if (macro) carried.macros.set(name, macro);
      else carried.macros.delete(name);
    }
  }
}
