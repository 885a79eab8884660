/** Lists and dictionaries. */
import type { Interpreter, TclCommand, TclCommands } from "./interpreter";
import { leadingOptions, subcommand } from "./options";
import { globTest, regularExpression } from "./patterns";
import { TclFault, asIndex, asList, asText, flag, type Value } from "./values";

/** A command whose first argument is a list. */
function onList(
  fewest: number,
  most: number,
  work: (list: readonly string[], args: readonly string[], tcl: Interpreter) => Value,
): TclCommand {
  return {
    takes: [fewest, most],
    run([first = "", ...args], tcl) {
      const result = work(asList(first), args.map(asText), tcl);
      tcl.allow(result.length);
      return result;
    },
  };
}

function asDictionary(value: Value | undefined): Map<string, string> {
  const list = asList(value ?? "");
  if (list.length % 2 > 0) throw new TclFault("a dictionary needs a value for each key");
  return new Map(list.flatMap((key, index) => (index % 2 ? [] : [[key, list[index + 1] ?? ""]])));
}

function lookUp([dictionary, ...keys]: readonly Value[]): Value | undefined {
  return keys.reduce<Value | undefined>(
    (inner, key) => (inner === undefined ? inner : asDictionary(inner).get(asText(key))),
    dictionary,
  );
}

const DICTIONARY: Readonly<Record<string, TclCommand["run"]>> = {
  create: (args) => [...asDictionary(args.map(asText))].flat(),
  exists: (args) => flag(lookUp(args) !== undefined),
  keys: ([dictionary]) => [...asDictionary(dictionary).keys()],
  values: ([dictionary]) => [...asDictionary(dictionary).values()],
  size: ([dictionary]) => String(asDictionary(dictionary).size),
  get(args) {
    const value = lookUp(args);
    if (value === undefined) throw new TclFault("the dictionary has no such key");
    return value;
  },
  set(args, { variables }) {
    const [name = "", key = "", value = ""] = args.map(asText);
    if (args.length !== 3) throw new TclFault("dict set needs a name, one key and a value");
    return variables.set(name, [...asDictionary(variables.find(name)).set(key, value)].flat());
  },
};

function memberTest(options: ReadonlySet<string>, pattern: string): (member: string) => boolean {
  if (options.has("-regexp")) {
    const expression = regularExpression(pattern);
    return (member) => expression.matcher(member).find();
  }
  const isExact = options.has("-exact") || !/[*?[\\]/.test(pattern);
  return isExact ? (member) => member === pattern : globTest(pattern);
}

export const LIST_COMMANDS: TclCommands = {
  list: { takes: [0, Infinity], run: (args) => args.map(asText) },
  concat: {
    takes: [0, Infinity],
    run(args, tcl) {
      tcl.allow(args.reduce((sum, arg) => sum + arg.length, 0));
      if (args.every((arg) => typeof arg !== "string"))
        return args.reduce<readonly string[]>((all, list) => all.concat(list), []);
      return args.flatMap((arg) => asText(arg).trim() || []).join(" ");
    },
  },
  llength: onList(1, 1, (list) => String(list.length)),
  lindex: onList(1, Infinity, (list, indices) =>
    indices.reduce<Value>((value, index) => {
      const members = asList(value);
      return members[asIndex(index, members.length)] ?? "";
    }, list),
  ),
  lrange: onList(3, 3, (list, [first, last]) =>
    list.slice(
      Math.max(0, asIndex(first, list.length)),
      Math.max(0, asIndex(last, list.length) + 1),
    ),
  ),
  lreplace: onList(3, Infinity, (list, [first, last, ...added]) => {
    const start = Math.max(0, asIndex(first, list.length));
    const end = Math.max(start, asIndex(last, list.length) + 1);
    return list.slice(0, start).concat(added, list.slice(end));
  }),
  linsert: onList(2, Infinity, (list, [index, ...added]) => {
    const place = Math.max(0, asIndex(index, list.length + 1));
    return list.slice(0, place).concat(added, list.slice(place));
  }),
  lreverse: onList(1, 1, (list) => list.toReversed()),
  lassign: onList(1, Infinity, (list, names, { variables }) => {
    names.forEach((name, index) => variables.set(name, list[index] ?? ""));
    return list.slice(names.length);
  }),
  join: onList(1, 2, (list, [glue = " "], tcl) => {
    tcl.allow(list.reduce((sum, member) => sum + member.length + glue.length, 0));
    return list.join(glue);
  }),
  lappend: {
    takes: [1, Infinity],
    run([name, ...added], tcl) {
      const list = asList(tcl.variables.find(asText(name)) ?? []);
      tcl.allow(list.length, list.length / 16);
      return tcl.variables.set(asText(name), list.concat(added.map(asText)));
    },
  },
  lsearch: {
    takes: [2, Infinity],
    run(args) {
      const known = "-exact -glob -regexp -all -inline -not";
      const [options, [value = "", pattern]] = leadingOptions(args, known, 2);
      const matches = memberTest(options, asText(pattern));
      const found = asList(value).flatMap((member, index) => {
        if (matches(member) === options.has("-not")) return [];
        return [options.has("-inline") ? member : String(index)];
      });
      return options.has("-all") ? found : (found[0] ?? (options.has("-inline") ? "" : "-1"));
    },
  },
  lsort: {
    takes: [1, Infinity],
    run(args) {
      const known = "-ascii -integer -real -increasing -decreasing -unique";
      const [options, [value = ""]] = leadingOptions(args, known, 1);
      const list = options.has("-unique") ? [...new Set(asList(value))] : asList(value);
      const isNumeric = options.has("-integer") || options.has("-real");
      const sorted = list.toSorted(isNumeric ? (a, b) => Number(a) - Number(b) : undefined);
      return options.has("-decreasing") ? sorted.reverse() : sorted;
    },
  },
  dict: {
    takes: [1, Infinity],
    run: ([what, ...args], tcl) => subcommand(DICTIONARY, what)(args, tcl),
  },
};
