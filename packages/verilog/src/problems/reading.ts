import { plural, severity, type Count, type Text } from "./wording";

export const READING = {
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
