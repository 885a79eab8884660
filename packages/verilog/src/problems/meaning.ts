import { perhaps, plural, severity, type Count, type Text } from "./wording";

export const MEANING = {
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
  "port-width": ({ name, wanted, given }: Text<"name"> & Count<"wanted" | "given">) => ({
    severity,
    message: `the port ${name} has ${plural(wanted, "bit")}, but this has ${given}`,
  }),
  "taken-as-automatic": ({ name }: Text<"name">) => ({
    severity,
    message: `${name} gets its value each time the block runs, where a simulator would give it only once`,
    fix: "Write automatic before its type.",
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
  "enum-needs-cast": ({ name }: Text<"name">) => ({
    message: `${name} is an enum, and this is a plain number`,
    fix: "Use one of its names, or cast the number to its type.",
  }),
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
