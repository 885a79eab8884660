/** Choices that every export format offers. */
export interface ExportOptions {
  /** The top module's name, if not that of its component. */
  readonly name?: string | undefined;
  /** Say where each part came from. Comments in Verilog (default off), else `src` attributes (on). */
  readonly sourceLocations?: boolean | undefined;
  /** Keep asserts, assumes, covers and prints. Default true. */
  readonly checks?: boolean | undefined;
}

export interface VerilogExportOptions extends ExportOptions {
  /**
   * Keep the macros that make an event-driven simulator start up and order derived clocks exactly
   * as Lateen does. They expand to nothing in synthesis. Default true.
   */
  readonly simulationGuards?: boolean | undefined;
}
