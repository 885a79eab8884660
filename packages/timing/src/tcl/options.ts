import { TclFault, asText, type Value } from "./values";

/** The options that come before the last `kept` arguments, and the arguments after them. */
export function leadingOptions(
  args: readonly Value[],
  known: string,
  kept: number,
): [options: Set<string>, rest: readonly Value[]] {
  const options = new Set<string>();
  let next = 0;
  while (next < args.length - kept && asText(args[next]).startsWith("-")) {
    const option = asText(args[next++]);
    if (option === "--") break;
    if (!known.split(" ").includes(option))
      throw new TclFault(
        `the option ${option.slice(0, 40)} is not supported here`,
        `These are: ${known}`,
      );
    options.add(option);
  }
  return [options, args.slice(next)];
}

/** Chooses what a command such as `string` does by its first argument. */
export function subcommand<T>(table: Readonly<Record<string, T>>, word: Value | undefined): T {
  const name = asText(word);
  const found = Object.hasOwn(table, name) ? table[name] : undefined;
  if (found) return found;
  throw new TclFault(
    `${name.slice(0, 40)} is not supported here`,
    `These are: ${Object.keys(table).join(" ")}`,
  );
}
