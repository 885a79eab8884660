import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import { callExtent, directBinding, enclosingBinding, isReturned } from "./bindings";
import { awaitPosition, framePosition, rawFrame } from "./stack";
import { tokenAt, tokenize, type Token } from "./tokens";
import { findMisuses } from "./truthiness";

/** A call in the user's source, with what its text says. There is one object for each place. */
export interface Site {
  readonly src: SourceLocation | undefined;
  /** The variable that holds exactly the call's result. */
  readonly variable?: string | undefined;
  /** The variable or property that the result is at least part of. */
  readonly holder?: string | undefined;
  readonly returned?: boolean;
  /** The warnings that apply if the result is a hardware value. */
  readonly misuses?: () => readonly Diagnostic[];
}

export type LocationMapper = (raw: SourceLocation) => SourceLocation | undefined;

export const NOWHERE: Site = { src: undefined };

/** By script, and then by position in it. */
const sites = new Map<unknown, Map<number | string, Site>>();
const sourceTexts = new Map<string, string>();
const sourceTokens = new Map<string, readonly Token[]>();
let mapLocation: LocationMapper | undefined;

/** Supplies a file's text, from which signals take their names. Node reads files by itself. */
export function registerSource(file: string, text: string): void {
  sites.clear();
  if (sourceTexts.get(file) === text) return;
  sourceTexts.set(file, text);
  sourceTokens.delete(file);
}

/** Lets a module loader turn a position on the stack into one in the user's file. */
export function setLocationMapper(mapper: LocationMapper | undefined): void {
  sites.clear();
  mapLocation = mapper;
}

interface NodeHost {
  process?: { getBuiltinModule?(id: "fs"): { readFileSync(path: string, as: "utf8"): string } };
}

function readFromDisk(file: string): string | undefined {
  try {
    return (globalThis as NodeHost).process?.getBuiltinModule?.("fs").readFileSync(file, "utf8");
  } catch {
    // Evaluated code has no file. Its signals get default names.
    return undefined;
  }
}

function tokensOf(file: string): readonly Token[] {
  let tokens = sourceTokens.get(file);
  if (!tokens) {
    const text = sourceTexts.get(file) ?? readFromDisk(file) ?? "";
    tokens = tokenize(text.replace(/^\uFEFF/, ""));
    sourceTokens.set(file, tokens);
  }
  return tokens;
}

function describe(raw: SourceLocation | undefined): Site {
  const src = raw && mapLocation ? mapLocation(raw) : raw;
  if (!src) return NOWHERE;
  const tokens = tokensOf(src.file);
  const call = callExtent(tokens, tokenAt(tokens, src.line, src.column));
  if (!call) return { src };
  let misuses: Diagnostic[] | undefined;
  return {
    src,
    variable: directBinding(tokens, call),
    holder: enclosingBinding(tokens, call),
    returned: isReturned(tokens, call),
    misuses: () =>
      (misuses ??= findMisuses(tokens, call).map(({ token, fix }) => ({
        severity: "warning",
        code: "javascript-condition",
        message: `JavaScript's ${token.text} looks at the signal object once, not at its value in each cycle`,
        src: { file: src.file, line: token.line, column: token.column },
        fix,
      }))),
  };
}

/**
 * Where the function that calls this was itself called; `above` climbs further. Every public
 * function calls it directly, which is what makes a fixed depth right.
 */
export function here(above: number = 0): Site {
  const frame = rawFrame(here, above + 2);
  const slow = frame ? undefined : framePosition(above + 2);
  const script = frame ? frame.getScriptNameOrSourceURL() : slow?.file;
  const position = frame ? frame.getPosition() : `${slow?.line}:${slow?.column}`;
  let inScript = sites.get(script);
  if (!inScript) sites.set(script, (inScript = new Map()));
  let site = inScript.get(position);
  if (!site) inScript.set(position, (site = describe(slow ?? framePosition(above + 2))));
  return site;
}

const MAX_HELPER_DEPTH = 3;

/** Like `here`, but what a helper function returns is named by the helper's caller. */
export function namingSite(): Site {
  const site = here(1);
  let outer = site;
  for (let up = 1; !outer.holder && outer.returned && up <= MAX_HELPER_DEPTH; up++) {
    outer = here(1 + up);
  }
  return outer === site ? site : { ...site, holder: outer.holder };
}

/** The place from which the calling function was called. */
export function callerLocation(): SourceLocation | undefined {
  return here(1).src;
}

/** The `await` that waits for the calling async function, in engines that trace awaits. */
export function awaiterLocation(): SourceLocation | undefined {
  return describe(awaitPosition()).src;
}
