import {
  DesignError,
  problemCatalogue,
  type Diagnostic,
  type SourceLocation,
} from "@lateen/netlist";

type Named = { name: string };
const perhaps = (like: string): string | undefined => (like ? `Did you mean ${like}?` : undefined);
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const WORDINGS = {
  // Reading a description
  "isa-no-pages": () => ({
    message: "these files describe no instruction",
    fix: 'Give Markdown files, each instruction with a bullet and "Pseudo-code:".',
  }),
  "isa-missing-file": ({ path }: { path: string }) => ({ message: `${path} is missing` }),
  "isa-character": ({ character }: { character: string }) => ({
    message: `${JSON.stringify(character)} has no meaning here`,
  }),
  "isa-unclosed": ({ what }: { what: string }) => ({ message: `this ${what} is never closed` }),
  "isa-syntax": ({ expected, found }: { expected: string; found: string }) => ({
    message: `expected ${expected}, but ${found.startsWith('"') ? `found ${found}` : found}`,
  }),
  "isa-indentation": () => ({ message: "this line's indentation matches no block above it" }),
  "isa-limit": ({ what, most }: { what: string; most: number }) => ({
    message: `there are more than ${most} ${what}`,
  }),
  "isa-cell": ({ column, text, expected }: { column: string; text: string; expected: string }) => ({
    message: `the column "${column}" ${text ? `has "${text}"` : "is empty"}, but takes ${expected}`,
  }),
  "isa-unknown": ({ what, name, like }: Named & { what: string; like: string }) => ({
    message: what === "name" ? `unknown name ${name}` : `unknown ${what} ${name}`,
    fix: perhaps(like),
  }),
  "isa-twice": ({ what, name }: Named & { what: string }) => ({
    message: `the ${what} ${name} is given twice`,
  }),
  "isa-bullet": ({ text }: { text: string }) => ({
    message: `"${text}" is not an instruction's bullet`,
    fix: "Write it as: * add rd,rs1,rs2 (opcode=0b0110011 funct3=0)",
  }),
  "isa-no-bullet": () => ({
    message: "this pseudocode belongs to no instruction",
    fix: "Put a bullet above it, such as: * add rd,rs1,rs2 (opcode=0b0110011)",
  }),
  "isa-no-code": () => ({
    message: "this instruction has no pseudocode",
    fix: 'Add the line "Pseudo-code:", and below it code indented by four spaces.',
  }),
  "isa-field-not-in-form": ({ name, form }: Named & { form: string }) => ({
    message: form
      ? `the ${form}-Form has no field ${name}`
      : `${name} lies differently in different forms`,
    fix: form ? undefined : 'Name the form under the heading, as in "R-Form".',
  }),
  "isa-field-too-wide": ({ name, width, count }: Named & { width: number; count: number }) => ({
    message: `${name} has ${width} bits, but chooses among only ${count} registers`,
  }),
  "isa-fields-clash": ({ name }: Named) => ({
    message: `${name} shares bits with another field of this instruction`,
  }),
  "isa-no-opcode": ({ mnemonic }: { mnemonic: string }) => ({
    message: `${mnemonic} has no opcode`,
    fix: "Fix some fields in brackets after its operands, or give it a row in a table of opcodes.",
  }),
  "isa-overlap": ({
    mnemonic,
    other,
    word,
  }: {
    mnemonic: string;
    other: string;
    word: string;
  }) => ({
    message: `the encodings of ${mnemonic} and ${other} overlap: ${word} would be both`,
    fix: "Give one of their fixed fields different values.",
  }),
  "isa-left-out": ({ why }: { why: string }) => ({
    severity: "warning" as const,
    message: `left out: ${why}`,
  }),

  // The meaning of pseudocode
  "isa-too-wide": ({ value, name, width }: Named & { value: string; width: number }) => ({
    message: `${value} does not fit the ${plural(width, "bit")} of ${name}`,
  }),
  "isa-bit-range": ({
    bit,
    first,
    last,
  }: {
    bit: number | string;
    first: number;
    last: number;
  }) => ({
    message: `there is no bit ${bit}: the bits run from ${first} to ${last}`,
  }),
  "isa-backwards": ({ first }: { first: string }) => ({
    message: "this slice runs backwards",
    fix: `Write the ${first} number first.`,
  }),
  "isa-no-width": ({ use }: { use: string }) => ({
    message: `an integer has no width, so it cannot be ${use}`,
    fix: "Give it one, as with 0b0101, EXTS32(x) or sum[0:63] <- x.",
  }),
  "isa-truncated": ({ given, width }: { given: number; width: number }) => ({
    severity: "warning" as const,
    message: `${given} bits are assigned to ${width}, so the top ones are lost`,
  }),
  "isa-not-constant": ({ what }: { what: string }) => ({
    message: `${what} must not depend on operands or registers`,
  }),
  "isa-size": ({ what, size, most }: { what: string; size: string; most: number }) => ({
    message: `${what} cannot be ${size}; the most is ${most}`,
  }),
  "isa-not-assignable": () => ({ message: "this cannot be assigned to" }),
  "isa-unassigned": ({ name }: Named) => ({ message: `${name} has no value yet` }),
  "isa-no-result": ({ name }: Named) => ({ message: `${name} gives no value` }),
  "isa-arguments": ({ name, wanted, given }: Named & { wanted: number; given: number }) => ({
    message: `${name} takes ${plural(wanted, "argument")}, not ${given}`,
  }),
  "isa-leave": () => ({ message: "leave is not inside a loop" }),
  "isa-endless": ({ most }: { most: number }) => ({
    message: `this loop may turn more than ${most} times`,
    fix: "Bound it with a counter, and leave it early.",
  }),
  "isa-no-sum": ({ mnemonic, result }: { mnemonic: string; result: string }) => ({
    message: `${mnemonic} alters carry or overflow, but assigns no sum to ${result}`,
  }),
  "isa-stub": ({ name }: Named & { like: string }) => ({
    severity: "warning" as const,
    message: `nothing uses ${name}, so this line has no effect`,
  }),
  "isa-cannot-run": ({ mnemonic, why }: { mnemonic: string; why: string }) => ({
    severity: "warning" as const,
    message: `${mnemonic} cannot run: ${why}`,
  }),

  // Assembly
  "asm-operands": ({ mnemonic, forms }: { mnemonic: string; forms: string }) => ({
    message: `these operands do not suit ${mnemonic}`,
    fix: `Write ${forms}.`,
  }),
  "asm-range": ({
    name,
    value,
    least,
    most,
  }: Named & Record<"value" | "least" | "most", string>) => ({
    message: `${name} is ${value}, but must be from ${least} to ${most}`,
  }),
  "asm-multiple": ({ name, value, step }: Named & { value: string; step: number }) => ({
    message: `${name} is ${value}, but must be a multiple of ${step}`,
  }),
  "asm-divide": () => ({ message: "this divides by zero" }),
  "asm-stray": ({ name }: Named) => ({ message: `${name} ends nothing` }),
  "asm-overlap": ({ address }: { address: string }) => ({
    message: `two parts of the program lie at ${address}`,
  }),
  "asm-unsettled": () => ({
    message: "the addresses never settle: a size depends on a label that it moves",
  }),
  "asm-error": ({ text }: { text: string }) => ({ message: text }),
  "asm-not-one": ({ text, count }: { text: string; count: number }) => ({
    message: `"${text}" makes ${plural(count, "byte")}, and not one instruction`,
    fix: "Use assemble.",
  }),

  // Programs and machines
  "isa-argument": ({ what, wanted }: { what: string; wanted: string }) => ({
    message: `${what} must be ${wanted}`,
  }),
  "isa-wrong-elf": ({ found, wanted }: { found: string; wanted: string }) => ({
    message: `this ELF is ${found}, but ${wanted}`,
  }),
  "isa-stopped": ({ why }: { why: string }) => ({ message: why }),
  "isa-memory-full": ({ address, megabytes }: { address: string; megabytes: number }) => ({
    message: `a write to ${address} takes the program past ${megabytes} MB of memory`,
  }),
  "isa-outside-image": ({ address, base, end }: Record<"address" | "base" | "end", string>) => ({
    message: `the program has bytes at ${address}, outside the memory from ${base} to ${end}`,
  }),

  // Hardware
  "isa-too-much": ({ mnemonic, why }: { mnemonic: string; why: string }) => ({
    message: `${mnemonic} cannot be built: ${why}`,
    fix: `Leave it out, with { omit: ["${mnemonic}"] } or --omit.`,
  }),
  "lockstep-no-port": ({ name }: Named) => ({
    message: `the design has no retirement port${name && ` ${name}`}`,
    fix: "It needs signals such as rvfi_valid, rvfi_insn and rvfi_pc_rdata.",
  }),
  "lockstep-port": ({ why }: { why: string }) => ({ message: why }),
  "lockstep-differs": ({ report }: { report: string; index: number; pc: string }) => ({
    message: report,
  }),
};

export const problem = problemCatalogue(WORDINGS);

export function refuse<Code extends keyof typeof WORDINGS>(
  code: Code,
  args: Parameters<typeof problem<Code>>[1],
  src: SourceLocation | undefined,
): never {
  throw new DesignError([problem(code, args, { src })]);
}

/** What is wrong with the user's input. Any other error goes on up. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof DesignError) return error.diagnostics;
  throw error;
}

/** Whether one edit, or a swap of neighbours, turns one name into the other. */
function isNear(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const swapped = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return swapped || x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1);
}

/** The known name that was probably meant, or "". */
export function suggestion(name: string, known: Iterable<string>): { like: string } {
  const names = [...known];
  const lower = name.toLowerCase();
  const near = (other: string): boolean => name.length > 1 && isNear(lower, other.toLowerCase());
  return { like: names.find((other) => other.toLowerCase() === lower) ?? names.find(near) ?? "" };
}
