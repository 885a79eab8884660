import { problemCatalogue } from "../diagnostic";

/** The language in whose terms a check gives its advice. */
export type Language = "typescript" | "verilog";

type Crossing = Record<"target" | "targetClock" | "source" | "sourceClock", string>;

export const problem = problemCatalogue({
  "combinational-loop": ({ loop, language }: { loop: string; language: Language }) => ({
    message: `combinational loop: ${loop}`,
    fix: `put a register in the loop${language === "typescript" ? ", with m.sync instead of m.comb" : ""}`,
  }),
  "unsynchronised-crossing": (args: Crossing & { language: Language }) => {
    const waiver =
      args.language === "typescript"
        ? "declare the receiver with crossing: true"
        : "mark the receiver (* async_reg *)";
    return {
      severity: "warning",
      message: `${args.target}, on ${args.targetClock}, samples ${args.source}, on ${args.sourceClock}, with no synchroniser`,
      fix: `pass it through two registers or an asynchronous FIFO; if a handshake keeps it stable, ${waiver}`,
    };
  },
});
