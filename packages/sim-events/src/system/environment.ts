import type { Diagnostic, SourceLocation } from "@lateen/netlist";

export interface OpenFile {
  size(): number;
  /** Gives the number of bytes read. */
  read(position: number, into: Uint8Array): number;
  write(position: number, bytes: Uint8Array): void;
  close(): void;
}

export interface FileAccess {
  readonly writes: boolean;
  /** It is made if it is not there. */
  readonly creates: boolean;
  readonly truncates: boolean;
}

/** Where some output comes from. */
export interface Origin {
  readonly stream: "out" | "error";
  /** In ticks. */
  readonly time: number;
  readonly src: () => SourceLocation;
  readonly severity?: "info" | "warning" | "error" | undefined;
}

/** The world around a running bench. */
export interface Environment {
  /** Without their `+`. */
  readonly plusargs: readonly string[];
  /** In a design with no `timescale`, how long to show a tick as: -9 for 1 ns. By default 1 s. */
  readonly bareTickPower?: number | undefined;
  /** `text` has one character for each byte, as Verilog's strings do. */
  print(text: string, origin: Origin): void;
  warn(warning: Diagnostic): void;
  /** Nothing if it cannot be opened. */
  open(path: string, access: FileAccess): OpenFile | undefined;
}
