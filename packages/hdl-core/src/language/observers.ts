import { HISTORY_ATTRIBUTE } from "@lateen/netlist";
import type { Site } from "../source/site";
import type { Body, Observer } from "./body";
import { COMB, clockedDomain, findDomain } from "./domains";
import { messageParts } from "./format";
import { BIT, truth, type Node, type SignalNode } from "./node";
import { checkOptions } from "./options";
import { wholeNumber } from "./report";
import { nodeOf } from "./value";

export interface CheckOptions {
  /** The domain at whose edges it is evaluated, or `"comb"` for whenever logic has settled. */
  readonly domain?: string;
  /** What reports call it. */
  readonly name?: string;
}

export interface PrintOptions extends Pick<CheckOptions, "domain"> {
  /** Whether a line break follows. Default true. */
  readonly newline?: boolean;
}

export function observe(
  body: Body,
  flavor: Observer["flavor"],
  { condition, message }: { readonly condition?: unknown; readonly message: unknown },
  options: CheckOptions & PrintOptions,
  site: Site,
): void {
  body.requireOpen(site);
  checkOptions(options, flavor === "print" ? "print" : "check", site);
  // Only a domain that is asked for by name gives a design a clock that it would not have had.
  const lookUp = options.domain === undefined ? findDomain : clockedDomain;
  const ending = flavor === "print" && options.newline !== false ? ["\n"] : [];
  body.observers.push({
    flavor,
    condition: flavor === "print" ? undefined : truth(nodeOf(condition, site), site),
    enable: body.activeCondition(site),
    domain: options.domain === COMB ? undefined : lookUp(body, options.domain, site),
    message: [...(message === undefined ? [] : messageParts(message, site)), ...ending],
    name: options.name,
    site,
  });
}

/** A register that no reset and no enclosing `m.if` affects. */
function remember(
  body: Body,
  value: Node,
  init: bigint,
  domain: string | undefined,
  site: Site,
): Node {
  const name = value.kind === "signal" ? `${value.name}_past` : init ? "initial" : "past";
  const settings = { init, resetLess: true, attributes: { [HISTORY_ATTRIBUTE]: true } };
  const signal: SignalNode = body.signal(value, undefined, settings, site);
  signal.name = site.variable ?? name;
  body.root.statements.unshift({
    kind: "assign",
    signal,
    offset: 0,
    width: signal.width,
    value,
    domain: clockedDomain(body, domain, site),
    site,
    byConnect: false,
  });
  signal.drivenBy = "m.past";
  return signal;
}

export function past(
  body: Body,
  value: Node,
  cycles: number,
  domain: string | undefined,
  site: Site,
): Node {
  let delayed = value;
  for (let left = wholeNumber(cycles, "a number of cycles", site); left > 0; left--) {
    delayed = remember(body, delayed, 0n, domain, left === 1 ? site : { src: site.src });
  }
  return delayed;
}

export function initialCycle(body: Body, domain: string | undefined, site: Site): Node {
  return remember(body, { kind: "const", ...BIT, operands: [], site, bits: 0n }, 1n, domain, site);
}
