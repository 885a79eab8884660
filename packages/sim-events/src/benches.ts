// Which modules are test benches, and their elaboration.
import { DesignError, type SourceLocation } from "@lateen/netlist";
import { elaborateLibrary, instantiatedNowhere, modulesUnder, readSources } from "@lateen/verilog";
import type { Design, Library, Sources } from "@lateen/verilog";
import { problem } from "./problems";

export interface BenchModule {
  readonly name: string;
  readonly src: SourceLocation;
}

/** Verilog sources, read as a simulator reads them. */
export class BenchSources {
  private readonly library: Library;

  constructor(sources: Sources) {
    this.library = readSources({
      ...sources,
      defines: { __LATEEN__: "", ...sources.defines },
      synthesis: false,
    });
  }

  private get outermost(): ReturnType<typeof instantiatedNowhere> {
    return instantiatedNowhere(this.library);
  }

  /** The modules with no ports that nothing instantiates. */
  get portless(): string[] {
    return this.outermost.flatMap(({ name, ports }) => (ports.length === 0 ? name : []));
  }

  /** Those of them in which something starts by itself. */
  get benches(): BenchModule[] {
    const starts = (name: string): boolean =>
      modulesUnder(this.library, [name]).some(
        ({ items, faults }) => faults.length > 0 || items.some(hasInitial),
      );
    return this.outermost
      .filter(({ name, ports }) => ports.length === 0 && starts(name))
      .map(({ name, place }) => ({ name, src: this.library.places.locate(place) }));
  }

  defines(name: string): boolean {
    return this.library.modules.has(name);
  }

  /** The modules that `tops` instantiate and no source defines. */
  undefinedUnder(tops: readonly string[]): string[] {
    const mentioned = modulesUnder(this.library, tops).flatMap(({ mentions }) => [...mentions]);
    return [...new Set(mentioned)].filter((name) => !this.library.modules.has(name));
  }

  /** As in Icarus: all with no ports run together, or if there are none, whatever is outermost. */
  get usualTops(): string[] {
    const { portless } = this;
    return portless.length > 0 ? portless : this.outermost.map(({ name }) => name);
  }

  elaborate(tops: readonly string[], parameters?: Readonly<Record<string, string>>): Design {
    const design = elaborateLibrary(this.library, { tops, parameters });
    if (tops.length === 0) throw new DesignError([problem("no-bench", {})]);
    return design;
  }
}

/** Also inside generate blocks, whatever their shape. */
function hasInitial(item: unknown): boolean {
  if (typeof item !== "object" || item === null) return false;
  const { kind, process } = item as { kind?: unknown; process?: unknown };
  if (kind === "process") return process === "initial";
  return Object.values(item).some(hasInitial);
}
