import { languages } from "monaco-editor/editor.js";

const NUMBER = /\b(0x[\da-fA-F_]+|0b[01_]+|\d[\d_]*)\b/;

const PSEUDOCODE: languages.IMonarchLanguageRule[] = [
  [/#.*$/, "comment"],
  [/<!--.*?-->/, "comment"],
  [
    /\b(if|then|else|do|while|for|to|leave|switch|case|default|def|return|TRAP|HALT|NOTHING)\b/,
    "keyword",
  ],
  [/<-(iea)?/, "keyword"],
  [/[<>]=?u\b/, "delimiter"],
  [/\b(CIA|NIA|XLEN|INSTRUCTION|RETIRED)\b|[A-Za-z_]\w*(?=\()/, "type"],
  [/[A-Za-z_]\w*/, ""],
  [NUMBER, "number"],
  [/[^\w\s]/, "delimiter"],
];

/** Markdown in which an instruction's bullet and its pseudocode have their own colours. */
const DESCRIPTION: languages.IMonarchLanguage = {
  includeLF: true,
  tokenizer: {
    root: [
      [/^( {4}|\t)/, "", "@code"],
      [/^\s*(```|~~~).*\n/, "delimiter", "@fenced"],
      [/^#.*/, "keyword"],
      [/^(Pseudo-?code|Description|Special Registers Altered):|^\w+-Form\b/, "comment"],
      [/^([*+-]\s+`?)([\w.]+)/, ["delimiter", { token: "type", next: "@code" }]],
      [/^\|/, "delimiter", "@row"],
      [/<!--/, "comment", "@comment"],
      [/[^<\n]+/, ""],
    ],
    code: [[/\n/, "", "@pop"], [/#[^\n]*/, "comment"], ...PSEUDOCODE],
    fenced: [[/^\s*(```|~~~)\s*\n/, "delimiter", "@pop"], [/#[^\n]*/, "comment"], ...PSEUDOCODE],
    row: [
      [/\n/, "", "@pop"],
      [/\||-{3,}/, "delimiter"],
      [/[A-Za-z_]\w*/, ""],
      [NUMBER, "number"],
    ],
    comment: [
      [/-->/, "comment", "@pop"],
      [/[^]/, "comment"],
    ],
  },
};

/** It knows no mnemonics: the first word of a statement is one, in any instruction set. */
const ASSEMBLY: languages.IMonarchLanguage = {
  includeLF: true,
  tokenizer: {
    root: [
      { include: "@comments" },
      [/[\w.$]+\s*:/, "type"],
      [/\.[\w.]+/, "annotation", "@operands"],
      [/[A-Za-z_][\w.]*/, "keyword", "@operands"],
    ],
    operands: [
      [/\n/, "", "@pop"],
      { include: "@comments" },
      [/;/, "delimiter", "@pop"],
      [/"([^"\\\n]|\\.)*"?|'([^\\\n]|\\.)'?/, "string"],
      [/[%@\\]\w+/, "annotation"],
      [/\d+[bf]\b|[A-Za-z_.$][\w.$]*/, ""],
      [NUMBER, "number"],
      [/[,()[\]]/, "delimiter"],
    ],
    comments: [
      [/(#|\/\/)[^\n]*/, "comment"],
      [/\/\*/, "comment", "@comment"],
    ],
    comment: [
      [/\*\//, "comment", "@pop"],
      [/[^]/, "comment"],
    ],
  },
};

export const DESCRIPTION_LANGUAGE = "isa-description";

export function registerIsaLanguages(): void {
  languages.register({ id: DESCRIPTION_LANGUAGE, extensions: [".mdwn"] });
  languages.setMonarchTokensProvider(DESCRIPTION_LANGUAGE, DESCRIPTION);
  languages.register({ id: "assembly", extensions: [".s", ".asm"] });
  languages.setMonarchTokensProvider("assembly", ASSEMBLY);
  languages.setLanguageConfiguration("assembly", {
    comments: { lineComment: "#" },
    brackets: [["(", ")"]],
  });
}
