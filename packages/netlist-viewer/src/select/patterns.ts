import { at, scopePath, type Attributes, type Netlist, type ScopeId } from "@lateen/netlist";
import { SelectionError, type Word } from "./error";
import type { DesignObject } from "./objects";

type Test<T> = (item: T) => boolean;

/** Matches `*`, `?` and `[abc]` (a list: Yosys has no ranges) without backtracking beyond the last star, so in quadratic time. */
function matchesGlob(tokens: readonly (Test<string> | "*")[], name: string): boolean {
  let [token, position, starToken, starPosition] = [0, 0, -1, 0];
  while (position < name.length) {
    const test = tokens[token];
    if (test === "*") [starToken, starPosition] = [token++, position];
    else if (test?.(name.charAt(position))) [token, position] = [token + 1, position + 1];
    else if (starToken < 0) return false;
    else [token, position] = [starToken + 1, ++starPosition];
  }
  return tokens.slice(token).every((rest) => rest === "*");
}

function globToken(token: string): Test<string> | "*" {
  if (token === "*") return "*";
  if (token === "?") return () => true;
  if (token.length < 3) return (character) => character === token.at(-1);
  const inverted = token[1] === "!";
  const listed = token.slice(inverted ? 2 : 1, -1);
  return (character) => inverted !== listed.includes(character);
}

/** A name matches as it stands (so `data[3]` does) or as a wildcard; `$12` matches `$add$12`. */
function nameTest(written: string): Test<string> {
  const pattern = written.replace(/^\\/, "");
  const tokens = (pattern.match(/\\.|\[[^\]]+\]|[^]/g) ?? []).map(globToken);
  const isSuffix = (name: string): boolean =>
    name.startsWith("$") && name.slice(name.lastIndexOf("$")) === pattern;
  return (name) => name === pattern || matchesGlob(tokens, name) || isSuffix(name);
}

const COMPARISONS: Readonly<Record<string, Test<number>>> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/** `name`, or `name=value` with any comparison. */
function attributeTest(pattern: string): Test<Attributes | undefined> {
  const [, name = "", operator = "", wanted = ""] =
    /^(.*?)(?:(!=|<=|>=|[=<>])(.*))?$/s.exec(pattern) ?? [];
  const [isName, isWanted, compare] = [nameTest(name), nameTest(wanted), COMPARISONS[operator]];
  const matchesValue = (value: Attributes[string]): boolean => {
    if (!compare) return true;
    if (typeof value !== "string")
      return /^-?\d+$/.test(wanted) && compare(Number(value) - Number(wanted));
    return compare(
      operator === "=" && isWanted(value) ? 0 : value < wanted ? -1 : value > wanted ? 1 : 0,
    );
  };
  return (attributes) =>
    Object.entries(attributes ?? {}).some(([key, value]) => isName(key) && matchesValue(value));
}

/** The test for `name`, `w:name`, `t:$add`, `s:8:16` and the like. */
export function objectTest(word: Word, pattern: string): Test<DesignObject> {
  const prefix = /^[a-z]:/.test(pattern) ? pattern.charAt(0) : "n";
  const rest = pattern.replace(/^[a-z]:/, "");
  const isName = nameTest(rest);
  switch (prefix) {
    case "n":
      return ({ name }) => isName(name);
    case "w":
      return ({ kind, name }) => kind === "wire" && isName(name);
    case "m":
      return ({ kind, name }) => kind === "memory" && isName(name);
    case "c":
      return ({ type, name }) => type !== undefined && isName(name);
    case "t":
      return ({ type }) => type !== undefined && isName(type);
    case "i":
    case "o":
    case "x": {
      const excluded = { i: "output", o: "input", x: undefined }[prefix];
      return ({ direction, name }) =>
        direction !== undefined && direction !== excluded && isName(name);
    }
    case "s": {
      const sizes = /^(\d*)(?::(\d*))?$/.exec(rest);
      if (!sizes || rest === "")
        throw new SelectionError(word, "write a width as s:8, or a range as s:8:32");
      const [, least = "", most = least] = sizes;
      return ({ width }) =>
        width !== undefined && width >= Number(least) && (most === "" || width <= Number(most));
    }
    case "a": {
      const test = attributeTest(rest);
      return ({ attributes }) => test(attributes());
    }
    case "r": {
      const test = attributeTest(rest);
      return ({ parameters }) => test(parameters);
    }
    case "p":
      // A netlist has no processes left.
      return () => false;
    default:
      throw new SelectionError(
        word,
        `${prefix}: is not a prefix; use one of w: c: t: i: o: x: m: s: a: r: n:`,
      );
  }
}

/** The scopes whose module name or instance path matches. */
export function matchingScopes(netlist: Netlist, pattern: string): ScopeId[] {
  const isName = nameTest(pattern.replace(/^N:/, ""));
  const hasAttribute = attributeTest(pattern.slice(2));
  return [...netlist.scopes.keys()].filter((id) => {
    const { module, attributes } = at(netlist.scopes, id);
    if (pattern.startsWith("A:")) return hasAttribute(attributes);
    return isName(module) || (id > 0 && isName(scopePath(netlist, id).join(".")));
  });
}
