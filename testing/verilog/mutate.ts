import type { Random } from "../random";

const TOKEN = /`?[\w$']+|"[^"\n]*"|\s+|[^]/g;
// prettier-ignore
const STRANGERS = [
  "`define X", "`ifdef X", "`endif", "`else", "`X", "`include", '`"', "``", "\\", '"', "/*", "(*", "*)", "'{", "'", "$",
  "begin", "end", "module", "endmodule", "generate", "case", "function", "typedef", "struct", "enum", "interface",
  "assert property", "##", "|->", "::", "[", "]", "(", ")", "{", "}", ",", ";", ":", ".", "#", "@", "0", "-1", "'x",
  "1.5", "99999999999", "real", "string", "[]", "[$]", "inside", "default", "fork", "return", "input", "bind", "\0",
];

/** The text with a few of its tokens dropped, repeated, swapped or replaced, or with its end cut off. */
export function mutate(text: string, random: Random): string {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const anywhere = (): number => random.int(0, tokens.length - 1);
  for (let left = random.int(1, 3); left > 0 && tokens.length > 1; left--) {
    const at = anywhere();
    random.pick<() => unknown>([
      () => tokens.splice(at, random.int(1, 4)),
      () => tokens.splice(at, 0, ` ${random.pick(STRANGERS)} `),
      () => tokens.splice(at, 1, ` ${random.pick(STRANGERS)} `),
      () => tokens.splice(at, 1, tokens[anywhere()] ?? ""),
      () => tokens.splice(at, 1, tokens[anywhere()] ?? ""),
      () => tokens.splice(at, 0, ...tokens.slice(at, at + random.int(1, 12))),
      () => tokens.splice(at, random.chance(0.2) ? Infinity : 0),
    ])();
  }
  return tokens.join("");
}
