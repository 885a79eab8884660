/** Text and regular expressions. */
import { numberIn } from "./arithmetic";
import type { Interpreter, TclCommands } from "./interpreter";
import { leadingOptions, subcommand } from "./options";
import { globTest, regularExpression } from "./patterns";
import { TclFault, asIndex, asInteger, asList, asText, excerpt, flag, type Value } from "./values";

type TextCommand = (args: readonly string[], tcl: Interpreter) => Value;

const trimmer =
  (left: boolean, right: boolean): TextCommand =>
  ([text = "", signs = " \t\r\n"]) => {
    let [start, end] = [0, text.length];
    while (left && start < end && signs.includes(text.charAt(start))) start++;
    while (right && start < end && signs.includes(text.charAt(end - 1))) end--;
    return text.slice(start, end);
  };

/** The two texts to compare, in lower case after `-nocase`. */
function twoTexts(args: readonly string[]): [string, string] {
  const [options, rest] = leadingOptions(args, "-nocase", 2);
  const [a = "", b = ""] = rest.map(asText);
  return options.size > 0 ? [a.toLowerCase(), b.toLowerCase()] : [a, b];
}

const STRING: Readonly<Record<string, TextCommand>> = {
  length: ([text = ""]) => String(text.length),
  index: ([text = "", index]) => text.charAt(asIndex(index, text.length)),
  range: ([text = "", first, last]) =>
    text.slice(
      Math.max(0, asIndex(first, text.length)),
      Math.max(0, asIndex(last, text.length) + 1),
    ),
  first: ([part = "", text = "", from = "0"]) =>
    String(text.indexOf(part, asIndex(from, text.length))),
  last: ([part = "", text = ""]) => String(text.lastIndexOf(part)),
  tolower: ([text = ""]) => text.toLowerCase(),
  toupper: ([text = ""]) => text.toUpperCase(),
  trim: trimmer(true, true),
  trimleft: trimmer(true, false),
  trimright: trimmer(false, true),
  equal: (args) => flag(new Set(twoTexts(args)).size === 1),
  compare(args) {
    const [a, b] = twoTexts(args);
    return a < b ? "-1" : flag(a > b);
  },
  match(args) {
    const [glob, text] = twoTexts(args);
    return flag(globTest(glob)(text));
  },
  repeat([text = "", word], tcl) {
    const count = Math.max(0, asInteger(word));
    tcl.allow(text.length * count);
    return text && text.repeat(count);
  },
  map([mapping = "", text = ""], tcl) {
    const list = asList(mapping);
    tcl.allow(0, text.length * list.length);
    let result = "";
    for (let place = 0; place < text.length;) {
      const found = list.findIndex(
        (key, index) => index % 2 === 0 && key && text.startsWith(key, place),
      );
      result += found < 0 ? text.charAt(place) : (list[found + 1] ?? "");
      place += list[found]?.length ?? 1;
      tcl.allow(result.length, 0);
    }
    return result;
  },
  is([kind, ...args]) {
    const text = args.at(-1) ?? "";
    const tests = {
      integer: () => typeof numberIn(text) === "bigint",
      double: () => numberIn(text) !== undefined,
    };
    return flag(text === "" ? !args.includes("-strict") : subcommand(tests, kind)());
  },
};

function formatted(kind: string, precision: string | undefined, value: string): string {
  if (kind === "s") return precision ? value.slice(0, Number(precision)) : value;
  if (kind === "d" || kind === "i" || kind === "x")
    return asInteger(value).toString(kind === "x" ? 16 : 10);
  const number = numberIn(value);
  if (number === undefined || !"fg".includes(kind))
    throw new TclFault(`cannot format ${excerpt(value)} with %${kind}`);
  const digits = Number(precision ?? 6);
  return kind === "f"
    ? Number(number).toFixed(digits)
    : String(Number(Number(number).toPrecision(digits || 1)));
}

const format: TextCommand = ([template = "", ...values], tcl) => {
  tcl.allow(10 * template.length + values.join("").length, 0);
  const field = /%(?:%|([-0]?)(\d{0,2})(?:\.(\d\d?))?([^]?))/g;
  return template.replace(
    field,
    (all, pad: string, width: string, precision?: string, kind = "") => {
      if (all === "%%") return "%";
      const value = values.shift();
      if (value === undefined) throw new TclFault("format has too few values");
      const text = formatted(String(kind), precision, value);
      return pad === "-" ? text.padEnd(Number(width)) : text.padStart(Number(width), pad || " ");
    },
  );
};

const regexp: TextCommand = (args, tcl) => {
  const [options, rest] = leadingOptions(args, "-nocase -all -inline", 2);
  const [pattern = "", text = "", ...names] = rest.map(asText);
  const matcher = regularExpression(pattern, options.has("-nocase")).matcher(text);
  const matches: string[][] = [];
  while ((matches.length === 0 || options.has("-all")) && matcher.find()) {
    tcl.allow(0, text.length);
    matches.push(
      Array.from({ length: matcher.groupCount() + 1 }, (_, group) => matcher.group(group) ?? ""),
    );
  }
  const last = matches.at(-1);
  if (last) names.forEach((name, group) => tcl.variables.set(name, last[group] ?? ""));
  return options.has("-inline") ? matches.flat() : String(matches.length);
};

const regsub: TextCommand = (args, tcl) => {
  const [options, rest] = leadingOptions(args, "-nocase -all", 3);
  const [pattern = "", text = "", template = "", name] = rest.map(asText);
  const matcher = regularExpression(pattern, options.has("-nocase")).matcher(text);
  const part = (all: string, group?: string, sign?: string): string => {
    const index = all === "&" ? 0 : Number(group);
    tcl.allow(0, text.length);
    return sign ?? ((index <= matcher.groupCount() && matcher.group(index)) || "");
  };
  let [result, done, count] = ["", 0, 0];
  for (; (count === 0 || options.has("-all")) && matcher.find(); count++) {
    result += text.slice(done, matcher.start()) + template.replace(/&|\\(\d)|\\([&\\])/g, part);
    done = matcher.end();
    tcl.allow(result.length, text.length);
  }
  result += text.slice(done);
  if (name !== undefined) tcl.variables.set(name, result);
  return name === undefined ? result : String(count);
};

const split: TextCommand = ([text = "", signs = " \t\r\n"]) => {
  if (text === "" || signs === "") return [...text];
  const first = signs.charAt(0);
  return [...new Set(signs)]
    .reduce((all, sign) => all.replaceAll(sign, () => first), text)
    .split(first);
};

const append: TextCommand = ([name = "", ...added], tcl) => {
  const before = asText(tcl.variables.find(name));
  tcl.allow(
    added.reduce((sum, text) => sum + text.length, before.length),
    0,
  );
  return tcl.variables.set(name, before + added.join(""));
};

const string: TextCommand = ([what, ...args], tcl) => subcommand(STRING, what)(args, tcl);

export const STRING_COMMANDS: TclCommands = Object.fromEntries(
  Object.entries({ string, format, regexp, regsub, split, append }).map(([name, work]) => [
    name,
    { takes: [1, Infinity], run: (args, tcl) => work(args.map(asText), tcl) },
  ]),
);
