import { designError } from "@lateen/netlist";

/** A file's path as one word of a Yosys command. Throws for a path that no script can spell. */
export function quotePath(path: string): string {
  if (/["\\\p{Cc}]/u.test(path)) {
    throw designError({
      code: "unusable-name",
      message: `Yosys cannot open ${JSON.stringify(path)}`,
      fix: "Rename the file without quotation marks, backslashes or control characters.",
    });
  }
  // Yosys gives a meaning of its own to a leading -, +/, ~/ or <<.
  return `"${/^[-+~<]/.test(path) ? "./" : ""}${path}"`;
}

/** The name of a module, wire or cell as one word of a Yosys command. */
export function quoteName(name: string): string {
  if (name === "" || /[\s\p{Cc}]|;$/u.test(name)) {
    throw designError({
      code: "unusable-name",
      message: `Yosys cannot refer to the name ${JSON.stringify(name)}`,
      fix: "Use a name without spaces that does not end in a semicolon.",
    });
  }
  return `\\${name}`;
}
