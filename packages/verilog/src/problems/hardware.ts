import { plural, severity, type Count, type Text } from "./wording";

const HIDE = "hide it behind `ifndef SYNTHESIS";

export const HARDWARE = {
  "no-modules": ({ count }: Count<"count">) => ({
    message: count > 0 ? "every module is inside another" : "no module is defined here",
  }),
  "top-guessed": ({ name, others }: Text<"name" | "others">) => ({
    severity,
    message: `${name} is taken as the top, rather than ${others}`,
    fix: "Choose the top in the Verilog panel, or with --top.",
  }),
  "portless-shell": ({ name }: Text<"name">) => ({
    message: `${name} has no ports and no logic, so it is the shell of a bench`,
    fix: "To build it all the same, choose it as the top.",
  }),
  "test-bench": ({ what }: Text<"what">) => ({
    message: `${what} is a test-bench construct, not hardware`,
    fix: `Run a Verilog bench with lateen run or from the Tests panel, or write the bench in TypeScript. In a design, ${HIDE}.`,
  }),
  "not-hardware": ({ what }: Text<"what">) => ({
    message: `${what} has no meaning in hardware`,
    fix: `Describe it with clocked or plain logic, or ${HIDE}.`,
  }),
  "left-out": ({ what }: Text<"what">) => ({
    severity,
    message: `${what} has no meaning in hardware, so this is left out`,
  }),
  "no-first-value": ({ name, what }: Text<"name" | "what">) => ({
    message: `${name} can start only at a constant, and ${what} is not one`,
    fix: "To make it follow a signal, use assign.",
  }),
  "delay-ignored": () => ({
    severity,
    message: "the # delays in this module are ignored: signals change at once",
    fix: "Remove them. If the design depends on one, count clock cycles instead.",
  }),
  "finish-ignored": ({ name }: Text<"name">) => ({
    severity,
    message: `${name} is ignored`,
    fix: "Give the design an output that says so, and act on that.",
  }),
  "never-matches": () => ({
    severity,
    message: "this case label needs an x or z, so it never matches",
    fix: "For a wildcard, write ? in a casez.",
  }),
  "several-edges": () => ({
    message: "this block waits for several edges, and only one can be its clock",
    fix: "Test each asynchronous reset first, as in: if (rst) q <= 0; else q <= d;",
  }),
  "reset-polarity": ({ edge }: Text<"edge">) => ({
    message: `the block waits for this reset's ${edge}, but resets at the other level`,
    fix: "Pair posedge rst with if (rst), or negedge rst_n with if (!rst_n).",
  }),
  "reset-edge-ignored": ({ name }: Text<"name">) => ({
    severity,
    message: `${name} is assigned whatever the reset does, so it follows only the clock, where a simulator would also follow the reset's edge`,
    fix: "Move it to a block that waits for the clock alone.",
  }),
  "unbounded-loop": () => ({
    message: "how often this loop runs depends on a signal, with no bound that hardware could have",
    fix: "Loop to a constant, and test the signal inside.",
  }),
  "two-drivers": ({ name }: Text<"name">) => ({
    message: `${name} has more than one driver`,
    fix: "Assign each signal in one always block or one assign statement.",
  }),
  "input-driven": ({ name }: Text<"name">) => ({
    message: `${name} is an input, but this drives it`,
    fix: "Make it an output or an inout.",
  }),
  "joined-pads": ({ name }: Text<"name">) => ({
    message: `joining the inout ${name} directly to another has no meaning in hardware`,
    fix: "Drive each with a condition: assign a = en ? b : 1'bz;",
  }),
  undriven: ({ name, extent }: Text<"name" | "extent">) => ({
    severity,
    message: `nothing drives ${extent === "part" ? "part of " : ""}${name}, so it reads as 0`,
  }),
  "missing-image": ({ name }: Text<"name">) => ({
    message: `the file "${name}" was not found`,
    fix: "Add it beside the source, or add its folder to the include folders.",
  }),
  "empty-memory-image": ({ path }: Text<"path">) => ({
    severity,
    message: `${path} holds no words, so nothing is loaded from it`,
  }),
  "image-too-long": ({ path, count }: Text<"path"> & Count<"count">) => ({
    severity,
    message: `${path} has ${plural(count, "word")} outside the rows that are loaded`,
  }),
  "assertion-unchecked": ({ flavor, construct }: Text<"flavor" | "construct">) => ({
    severity,
    message: `this ${flavor} is not checked, as ${construct} is not supported`,
    fix: "State a bound in cycles, as in: request |-> ##[1:8] grant",
  }),
  "never-fails": () => ({
    severity,
    message:
      "this assertion may wait for ever, so that no run of finite length can fail that part of it",
    fix: "Put a bound in place of the $.",
  }),
};
