import type { Netlist } from "@lateen/netlist";

export interface HdlOptions {
  /** Macros, each with its text. An empty text stands for 1. */
  readonly defines?: Readonly<Record<string, string>> | undefined;
  /** Parameters of the top module, as Verilog numbers or as text. */
  readonly parameters?: Readonly<Record<string, string>> | undefined;
  readonly includeDirs?: readonly string[] | undefined;
}

/** Defining `FORMAL` asks for the sources as a proof sees them, with `SYNTHESIS` undefined. */
export function isForProof(options: HdlOptions | undefined): boolean {
  return options?.defines?.FORMAL !== undefined;
}

export interface HdlSources {
  /** The Verilog, RTLIL, BLIF and Yosys JSON files to read, in order. */
  readonly sources: readonly string[];
  /** Those of `sources` that give a module only if no other does, and never the top. */
  readonly fallbacks?: readonly string[] | undefined;
  /** The text of the sources and of what they may include or load with `$readmemh`. */
  readonly files: Readonly<Record<string, string>>;
  readonly options?: HdlOptions | undefined;
}

export interface HdlRequest extends HdlSources {
  /** The top module. If absent, the largest that nothing instantiates. */
  readonly top?: string | undefined;
  /** With no `top`, the file in which to look for it. */
  readonly topFile?: string | undefined;
  /** If given, the job is to replace this netlist's `instance` cells with the sources' modules. */
  readonly linkInto?: Netlist | undefined;
}
