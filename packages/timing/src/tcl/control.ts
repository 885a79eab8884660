/** Variables, conditions, loops and procedures. */
import { calculate, condition } from "./expression";
import { Jump, type Interpreter, type TclCommand, type TclCommands } from "./interpreter";
import { leadingOptions, subcommand } from "./options";
import { Parser, type Script } from "./parser";
import { globTest, regularExpression } from "./patterns";
import { TclFault, asInteger, asList, asText, flag, type Value } from "./values";

/** Runs a loop's body once, and says whether the loop goes on. */
function goesOn(body: Script, tcl: Interpreter): boolean {
  try {
    tcl.evaluate(body);
    return true;
  } catch (jump) {
    if (jump instanceof Jump && jump.kind !== "return") return jump.kind === "continue";
    throw jump;
  }
}

const jump = (kind: Jump["kind"], most: number): TclCommand => ({
  takes: [0, most],
  run([value]) {
    throw new Jump(kind, value);
  },
});

function pairs<T>(items: readonly T[], fault: string): [T, T][] {
  if (items.length % 2 > 0) throw new TclFault(fault);
  return items.flatMap((item, index) => (index % 2 ? [[items[index - 1], item] as [T, T]] : []));
}

const foreach: TclCommand = {
  takes: [3, Infinity],
  run(args, tcl) {
    const body = tcl.script(args.at(-1));
    const walks = pairs(args.slice(0, -1).map(asList), "foreach needs a list for each variable");
    if (walks.some(([names]) => names.length === 0)) throw new TclFault("foreach needs a variable");
    for (let turn = 0; walks.some(([names, list]) => turn * names.length < list.length); turn++) {
      for (const [names, list] of walks)
        names.forEach((name, index) =>
          tcl.variables.set(name, list[turn * names.length + index] ?? ""),
        );
      if (!goesOn(body, tcl)) return;
    }
  },
};

function procedure(
  name: string,
  parameters: readonly (readonly string[])[],
  body: Script,
): TclCommand {
  const takesMore = parameters.at(-1)?.[0] === "args";
  const named = takesMore ? parameters.slice(0, -1) : parameters;
  return {
    takes: [0, takesMore ? Infinity : named.length],
    run: (args, tcl) =>
      tcl.variables.inNewFrame(() => {
        named.forEach(([parameter = "", usual], index) => {
          const value = args[index] ?? usual;
          if (value === undefined) throw new TclFault(`${name} needs a value for ${parameter}`);
          tcl.variables.set(parameter, value);
        });
        if (takesMore) tcl.variables.set("args", args.slice(named.length).map(asText));
        return tcl.returning(body);
      }),
  };
}

/** The level that `upvar` or `uplevel` means, and its other arguments. */
function levelOf(args: readonly Value[], tcl: Interpreter): [number, readonly Value[]] {
  const [, absolute, count] = /^(#)?(\d+)$/.exec(asText(args[0])) ?? [];
  if (count === undefined) return [tcl.variables.level - 1, args];
  return [absolute ? Number(count) : tcl.variables.level - Number(count), args.slice(1)];
}

const joined = (args: readonly Value[]): string => args.map(asText).join(" ");

export const CONTROL_COMMANDS: TclCommands = {
  set: {
    takes: [1, 2],
    run: ([name, value], tcl) =>
      value === undefined ? tcl.read(asText(name)) : tcl.variables.set(asText(name), value),
  },
  unset: {
    takes: [0, Infinity],
    run: (names, { variables }) => names.forEach((name) => variables.unset(asText(name))),
  },
  incr: {
    takes: [1, 2],
    run([name, step = "1"], { variables }) {
      const sum = asInteger(variables.find(asText(name)) ?? "0") + asInteger(step);
      return variables.set(asText(name), String(sum));
    },
  },
  expr: { takes: [1, Infinity], run: (args, tcl) => calculate(joined(args), tcl) },
  eval: { takes: [1, Infinity], run: (args, tcl) => tcl.evaluate(tcl.script(joined(args))) },
  subst: {
    takes: [1, 1],
    run: ([text], tcl) => tcl.substitute(new Parser(asText(text), tcl.origin, false).pieces("")),
  },
  if: {
    takes: [2, Infinity],
    run(args, tcl) {
      const words = args.filter((word) => word !== "then");
      for (let next = 0; ; next += 3) {
        const [test, body, word] = words.slice(next);
        if (body === undefined) throw new TclFault("if needs a body after its condition");
        if (condition(test, tcl)()) return tcl.evaluate(tcl.script(body));
        if (word === "elseif") continue;
        const [last = "", extra] = words.slice(next + (word === "else" ? 3 : 2));
        if (extra !== undefined) throw new TclFault("if has words after its last body");
        return tcl.evaluate(tcl.script(last));
      }
    },
  },
  switch: {
    takes: [2, Infinity],
    run(args, tcl) {
      const [options, [subject, ...rest]] = leadingOptions(args, "-exact -glob -regexp", 2);
      const words = rest.length === 1 ? asList(rest[0] ?? "") : rest.map(asText);
      const arms = pairs(words, "switch needs a body for each pattern");
      const text = asText(subject);
      const first = arms.findIndex(([pattern], index) => {
        if (pattern === "default" && index === arms.length - 1) return true;
        if (options.has("-regexp")) return regularExpression(pattern).matcher(text).find();
        return options.has("-glob") ? globTest(pattern)(text) : pattern === text;
      });
      const arm = first < 0 ? undefined : arms.slice(first).find(([, body]) => body !== "-");
      return tcl.evaluate(tcl.script(arm?.[1]));
    },
  },
  while: {
    takes: [2, 2],
    run([test, text], tcl) {
      const [holds, body] = [condition(test, tcl), tcl.script(text)];
      while (holds()) if (!goesOn(body, tcl)) return;
    },
  },
  for: {
    takes: [4, 4],
    run([start, test, next, text], tcl) {
      const [holds, step, body] = [condition(test, tcl), tcl.script(next), tcl.script(text)];
      for (tcl.evaluate(tcl.script(start)); holds() && goesOn(body, tcl);) tcl.evaluate(step);
    },
  },
  foreach,
  foreach_in_collection: foreach,
  break: jump("break", 0),
  continue: jump("continue", 0),
  return: jump("return", 1),
  proc: {
    takes: [3, 3],
    run([word, parameters = "", body], tcl) {
      const name = asText(word).replace(/^::/, "");
      tcl.commands.set(name, procedure(name, asList(parameters).map(asList), tcl.script(body)));
    },
  },
  global: {
    takes: [0, Infinity],
    run: (names, { variables }) =>
      names.map(asText).forEach((name) => variables.link(name.replace(/^::/, ""), name, 0)),
  },
  upvar: {
    takes: [2, Infinity],
    run(args, tcl) {
      const [level, names] = levelOf(args, tcl);
      for (const [name, local] of pairs(names.map(asText), "upvar needs pairs of names"))
        tcl.variables.link(local, name, level);
    },
  },
  uplevel: {
    takes: [1, Infinity],
    run(args, tcl) {
      const [level, words] = levelOf(args, tcl);
      const script = tcl.script(joined(words));
      return tcl.variables.atLevel(level, () => tcl.evaluate(script));
    },
  },
  error: {
    takes: [1, 3],
    run([message]) {
      throw new TclFault(asText(message).slice(0, 400));
    },
  },
  catch: {
    takes: [1, 2],
    run([body, name], tcl) {
      let [code, result]: [number, Value] = [0, ""];
      try {
        result = tcl.evaluate(tcl.script(body));
      } catch (fault) {
        if (fault instanceof TclFault) [code, result] = [1, fault.message];
        else if (fault instanceof Jump)
          [code, result] = [{ return: 2, break: 3, continue: 4 }[fault.kind], fault.value];
        else throw fault;
      }
      if (name !== undefined) tcl.variables.set(asText(name), result);
      return String(code);
    },
  },
  info: {
    takes: [1, 2],
    run([what, word = "*"], tcl) {
      const commands = (): Value => [...tcl.commands.keys()].filter(globTest(asText(word)));
      const answers = {
        exists: () => flag(tcl.variables.exists(asText(word))),
        script: () => tcl.origin.source.file,
        commands,
        procs: commands,
      };
      return subcommand<() => Value>(answers, what)();
    },
  },
  array: {
    takes: [2, 3],
    run([what, name, more], { variables }) {
      const variable = variables.variable(asText(name));
      const entries = (): [string, Value][] => {
        const matches = globTest(asText(more ?? "*"));
        return [...(variable.members ?? [])].filter(([key]) => matches(key));
      };
      const answers = {
        exists: () => flag(variable.members !== undefined),
        size: () => String(variable.members?.size ?? 0),
        names: () => entries().map(([key]) => key),
        get: () => entries().flat().map(asText),
        unset: () => entries().forEach(([key]) => variable.members?.delete(key)),
        set() {
          for (const [key, value] of pairs(
            asList(more ?? ""),
            "array set needs a value for each key",
          ))
            (variable.members ??= new Map()).set(key, value);
        },
      };
      return subcommand<() => Value | void>(answers, what)();
    },
  },
  puts: { takes: [1, 3], run: () => "" },
};
