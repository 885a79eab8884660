import { MAX_WIDTH } from "@lateen/netlist";
import { type Count, type Text } from "./wording";

export const LIMITS = {
  "too-deep": ({ what, limit }: Text<"what"> & Count<"limit">) => ({
    message: `${what} are nested more than ${limit} deep here, which is the limit`,
  }),
  "too-large": ({ what, limit }: Text<"what" | "limit">) => ({
    message: `the limit on the ${what} is ${limit}, and this passes it`,
  }),
  "too-wide": ({ what, width, limit }: Text<"what"> & Count<"width" | "limit">) => ({
    message: `${what} is ${width} bits wide, and the limit is ${MAX_WIDTH}${limit > MAX_WIDTH ? `, or ${limit} for a constant` : ""}`,
  }),
  "endless-loop": ({ limit }: Count<"limit">) => ({
    message: `this has not ended after ${limit} turns, which is the limit`,
    fix: "Check that the loop's variable is wide enough to reach its end.",
  }),
  "recursive-module": ({ name, limit }: Text<"name"> & Count<"limit">) => ({
    message: `${name} contains itself without end, or modules are nested more than ${limit} deep`,
    fix: "End the recursion with a generate if.",
  }),
  "stack-exhausted": () => ({
    message: "the design is nested too deeply to read",
    fix: "Split its deepest expression or block with a wire.",
  }),
};
