import { problemCatalogue } from "@lateen/netlist";

type Text<Names extends string> = Record<Names, string>;
type Count<Names extends string> = Record<Names, number>;

const severity = "warning" as const;
const perhaps = (similar: string): string | undefined =>
  similar ? `Did you mean ${similar}?` : undefined;
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const READING = {
  "missing-file": ({ path }: Text<"path">) => ({ message: `${path} was not found` }),
  "bad-define": ({ name }: Text<"name">) => ({
    message: `the define ${JSON.stringify(name)} needs a plain name and a value of one line`,
  }),
  "missing-include": ({ name }: Text<"name">) => ({
    message: `the included file "${name}" was not found`,
    fix: "Add the file, or add its folder to the include folders.",
  }),
  "undefined-macro": ({ name }: Text<"name">) => ({
    message: `the macro \`${name} is not defined`,
    fix: "Add or include the file that defines it, or give it as a define.",
  }),
  "macro-arguments": ({ name, wanted, given }: Text<"name"> & Count<"wanted" | "given">) => ({
    message: `the macro \`${name} takes ${plural(wanted, "argument")} in brackets, but is given ${given}`,
  }),
  "hidden-assertion": () => ({
    severity,
    message: "translate_off hides this assertion, so it is not proved",
    fix: "Put it behind `ifdef FORMAL instead.",
  }),
  "bad-character": ({ text }: Text<"text">) => ({
    message:
      { '"': "this string needs its closing quote", "/*": "this comment needs its closing */" }[
        text
      ] ?? `the character ${JSON.stringify(text)} has no meaning in Verilog`,
  }),
  syntax: ({ found, expected }: Text<"found" | "expected">) => ({
    message: `syntax error, unexpected ${found}: ${expected} must come first`,
    fix: /^'[;)\]}]'$/.test(expected)
      ? `Add the ${expected.slice(1, -1)} that is missing before this.`
      : undefined,
  }),
  "keyword-as-name": ({ word }: Text<"word">) => ({
    message: `syntax error, unexpected '${word}': it is a keyword, and a name must come here`,
    fix: "If it is meant as a name, choose another.",
  }),
  "missing-end": ({ closer, opener, found }: Text<"closer" | "opener" | "found">) => ({
    message: `syntax error, unexpected ${found}: a ${opener} before it is still open`,
    fix: `Add the ${closer} that is missing.`,
  }),
  "stray-assignment": ({ name }: Text<"name">) => ({
    message: `this assignment to ${name} stands outside any block`,
    fix: "Write assign before it, or move it into an always block.",
  }),
  "label-mismatch": ({ label, name }: Text<"label" | "name">) => ({
    severity,
    message: `the label ${label} closes ${name || "a block with no name"}`,
  }),
  "bad-number": ({ digits, base }: Text<"digits" | "base">) => ({
    message: digits
      ? `${digits} is not a number in the base '${base}`
      : `digits must follow the base '${base}`,
  }),
  "number-too-long": ({ width }: Count<"width">) => ({
    severity,
    message: `this number does not fit in ${plural(width, "bit")}, so it loses its top`,
  }),
  "bad-memory-image": ({ word, radix }: Text<"word" | "radix">) => ({
    message: `${JSON.stringify(word)} is not a ${radix} word`,
    fix: "Write bare digits, with white space between words and @ before an address.",
  }),
};

const LIMITS = {
  "too-deep": ({ what, limit }: Text<"what"> & Count<"limit">) => ({
    message: `${what} are nested more than ${limit} deep here, which is the limit`,
  }),
  "too-large": ({ what, limit }: Text<"what" | "limit">) => ({
    message: `the limit on the ${what} is ${limit}, and this passes it`,
  }),
  "too-wide": ({ what, width, limit }: Text<"what"> & Count<"width" | "limit">) => ({
    message: `${what} is ${width} bits wide, and the limit is ${limit}`,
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

const MEANING = {
  illegal: ({ rule }: Text<"rule">) => ({ message: rule }),
  unsupported: ({ construct }: Text<"construct">) => ({
    message: `${construct} is not supported`,
    fix: "Leave it out, or hide it behind `ifndef SYNTHESIS.",
  }),
  undeclared: ({ name, similar, inPackage }: Text<"name" | "similar" | "inPackage">) => ({
    message: `${name} is not declared`,
    fix: inPackage ? `Write ${inPackage}::${name}, or import ${inPackage}::*;` : perhaps(similar),
  }),
  "implicit-wire": ({ name, similar }: Text<"name" | "similar">) => ({
    severity,
    message: `${name} is not declared, so it is taken for a wire of one bit`,
    fix: perhaps(similar) ?? "Declare it.",
  }),
  "declared-twice": ({ name }: Text<"name">) => ({
    message: `${name} is declared twice`,
    fix: "Remove or rename one of them.",
  }),
  "duplicate-module": ({ kind, name }: Text<"kind" | "name">) => ({
    message: `the ${kind} ${name} is defined twice`,
    fix: "Remove or rename one of them.",
  }),
  circular: ({ name }: Text<"name">) => ({ message: `${name} depends on itself` }),
  "no-top": ({ name, modules }: Text<"name" | "modules">) => ({
    message: `there is no module named ${name}`,
    fix: modules ? `The modules are ${modules}.` : undefined,
  }),
  "missing-module": ({ name, similar }: Text<"name" | "similar">) => ({
    message: `the module ${name} is not defined`,
    fix:
      perhaps(similar) ??
      "Add the file that defines it, or for a standard cell its Liberty library. To draw it only, declare it with (* blackbox *).",
  }),
  "no-package": ({ name }: Text<"name">) => ({
    message: `the package ${name} is not defined`,
    fix: "Add the file that defines it.",
  }),
  "no-member": ({ owner, name }: Text<"owner" | "name">) => ({
    message: `${owner} has no ${name}`,
  }),
  "no-port": ({ module, name, similar }: Text<"module" | "name" | "similar">) => ({
    message: `${module} has no port ${name}`,
    fix: perhaps(similar),
  }),
  "no-parameter": ({ module, name, similar }: Text<"module" | "name" | "similar">) => ({
    message: `${module} has no parameter ${name}`,
    fix: perhaps(similar),
  }),
  "no-target": ({ path }: Text<"path">) => ({ message: `${path} is not in the design` }),
  "too-many": ({ module, what, count }: Text<"module" | "what"> & Count<"count">) => ({
    message: `${module} is given more ${what} than the ${count} that it has`,
  }),
  "parameter-unset": ({ name, module }: Text<"name" | "module">) => ({
    message: `the parameter ${name} of ${module} has no default, and is given no value`,
  }),
  "port-without-direction": ({ name }: Text<"name">) => ({
    message: `the port ${name} has no direction`,
    fix: "Declare it as an input, an output or an inout.",
  }),
  "port-not-listed": ({ name }: Text<"name">) => ({
    message: `${name} has a direction but is no port`,
    fix: "Add it to the list after the module's name.",
  }),
  "top-with-interface": ({ module, name }: Text<"module" | "name">) => ({
    message: `${module} cannot be the top, as its port ${name} is an interface`,
    fix: "Put it in a module that has an instance of the interface.",
  }),
  "wrong-kind": ({ name, wanted }: Text<"name" | "wanted">) => ({
    message: `${name} is not ${wanted}`,
  }),
  "type-mismatch": ({ from, to }: Text<"from" | "to">) => ({
    message: `${from} cannot be used as ${to}`,
  }),
  "not-assignable": ({ name }: Text<"name">) => ({ message: `${name} cannot be assigned to` }),
  "net-in-procedure": ({ name }: Text<"name">) => ({
    message: `${name} is a wire, but a block assigns it`,
    fix: "Declare it as reg or logic.",
  }),
  "output-to-value": ({ name }: Text<"name">) => ({
    severity,
    message: `the output ${name} is connected to something that it cannot drive, so it is left open`,
  }),
  "not-constant": ({ what }: Text<"what">) => ({
    message: `a constant is needed here, and ${what} is not one`,
    fix: "Use a parameter. For a part that moves, write x[start +: width].",
  }),
  "unknown-constant": () => ({
    message: "this constant has x or z in it, where a number is needed",
  }),
  "argument-count": ({ name, wanted, given }: Text<"name"> & Count<"wanted" | "given">) => ({
    message: `${name} takes ${plural(wanted, "argument")}, but is given ${given}`,
  }),
  "pattern-count": ({ wanted, given }: Count<"wanted" | "given">) => ({
    message: `this has ${plural(given, "value")}, where ${wanted} are needed`,
  }),
  "reversed-range": ({ part, range }: Text<"part" | "range">) => ({
    message: `the part ${part} runs against the range ${range}`,
    fix: "Swap its bounds.",
  }),
  "out-of-range": ({ range }: Text<"range">) => ({
    severity,
    message: `this selects outside the range ${range}`,
  }),
  "negative-replication": ({ count }: Count<"count">) => ({
    severity,
    message: `this is repeated ${count} times, which is taken for none`,
  }),
  "empty-replication": () => ({ severity, message: "this has no bits, so it is taken for 0" }),
  "enum-needs-cast": ({ name }: Text<"name">) => ({ message: `${name} is an enum, and this is a plain number`, fix: "Use one of its names, or cast the number to its type." }),
  "enum-width": ({ width, wanted }: Count<"width" | "wanted">) => ({
    message: `this value has ${plural(width, "bit")}, but its enum has ${wanted}`,
  }),
  "enum-duplicate": ({ name, other }: Text<"name" | "other">) => ({
    severity,
    message: `${name} has the same value as ${other}`,
  }),
  "design-says": ({ task, text }: Text<"task" | "text">) => ({
    message: text ? `${task}: ${text}` : `the design calls ${task}`,
  }),
};

const HIDE = "hide it behind `ifndef SYNTHESIS";

const HARDWARE = {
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

export const PROBLEMS = { ...READING, ...LIMITS, ...MEANING, ...HARDWARE };
export const problem = problemCatalogue(PROBLEMS);
