import { DesignError, type SourceLocation } from "@lateen/netlist";

export type FormatFault =
  "damaged" | "cut-off" | "newer-format" | "too-large" | "bad-path" | "encoding";

/** A project, zip or link that cannot be read or written. The message is for the user. */
export class FormatError extends DesignError {
  override readonly name = "FormatError";
  readonly fault: FormatFault;

  constructor(fault: FormatFault, message: string, src?: SourceLocation) {
    super([{ severity: "error", code: fault, message, src }]);
    this.fault = fault;
  }
}
