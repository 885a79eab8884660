import type { Edge } from "@lateen/netlist";
import { NOWHERE, type Site } from "../source/site";
import type { Body } from "./body";
import { BIT, both, either, invert, literal, type Node, type WireNode } from "./node";
import { checkOptions } from "./options";
import { bitCount, fail, oneOf } from "./report";
import { nodeOf, type Value, type ValueLike } from "./value";

/** How `m.domain` makes a clock domain. */
export interface DomainOptions {
  /** Any one-bit signal. By default the clock comes from the parent, or from a port of the top. */
  readonly clock?: Value;
  /** Default `"rising"`. */
  readonly edge?: Edge;
  /** A one-bit signal, or `false` for none. It must be given when `clock` is. */
  readonly reset?: ValueLike;
  /** Whether the reset acts at once instead of at the clock edge. */
  readonly asyncReset?: boolean;
  /** Whether the reset is active while low. Its port is then called `rst_n`. */
  readonly resetActiveLow?: boolean;
}

/** A clock domain as one component sees it. */
export interface DomainState {
  readonly name: string;
  readonly clock: WireNode;
  readonly edge: Edge;
  readonly reset: { wire: WireNode; async: boolean; activeLow: boolean } | undefined;
  /** From the `enable` and `reset` options of the instances above. `clear` ignores `enable`. */
  readonly enable: Node | undefined;
  readonly clear: Node | undefined;
  /** Shared by all that stem from one clock: whether anything in the design runs on it. */
  readonly usage: { clocked: boolean };
  /** Where this component declared it, if it did. */
  readonly declared: Site | undefined;
  readonly firstUse: Site;
}

/** How an instance's domains follow from its parent's. The maps go by the instance's own names. */
export interface DomainLink {
  readonly parent: Body;
  readonly renames: ReadonlyMap<string, string>;
  readonly enables: ReadonlyMap<string, Node>;
  readonly resets: ReadonlyMap<string, Node>;
}

/** The name that stands for "no clock" where a domain is expected. */
export const COMB = "comb";

function wire(
  owner: Body,
  domain: string,
  suffix: string,
  from: WireNode["from"],
  source: Node | undefined,
): WireNode {
  const name = domain === "sync" ? suffix : `${domain}_${suffix}`;
  return { kind: "wire", ...BIT, operands: [], site: NOWHERE, owner, name, from, source };
}

function resetSuffix(activeLow: boolean): string {
  return activeLow ? "rst_n" : "rst";
}

function fromOutside(top: Body, name: string, activeLow: boolean, site: Site): DomainState {
  const resetWire = wire(top, name, resetSuffix(activeLow), "parent", undefined);
  return {
    name,
    clock: wire(top, name, "clk", "parent", undefined),
    edge: "rising",
    reset: { wire: resetWire, async: false, activeLow },
    enable: undefined,
    clear: undefined,
    usage: { clocked: false },
    declared: undefined,
    firstUse: site,
  };
}

type Controls = Pick<DomainState, "enable" | "clear">;

/** The `enable` and `reset` options of this instance, on top of those further out. */
function controls(body: Body, name: string, outer: Controls): Controls {
  const { link, site: placed } = body.placement;
  const enable = both(outer.enable, link?.enables.get(name), placed);
  const extraReset = link?.resets.get(name);
  // An enable further out stalls the instance's extra reset too, like any other logic there.
  const clear = either(outer.clear, extraReset && both(outer.enable, extraReset, placed), placed);
  return {
    enable: enable && wire(body, name, "clk_enable", "parent", enable),
    clear: clear && wire(body, name, "clear", "parent", clear),
  };
}

/** The options go by a domain's name, so they also reach one that has a clock of its own. */
function controlsByName(body: Body, name: string): Controls {
  const { link } = body.placement;
  if (!link) return { enable: undefined, clear: undefined };
  const outerName = link.renames.get(name) ?? name;
  const outer = link.parent.domains.get(outerName) ?? controlsByName(link.parent, outerName);
  return controls(body, name, outer);
}

function inherit(body: Body, name: string, outer: DomainState, site: Site): DomainState {
  const port = (suffix: string, source: Node): WireNode =>
    wire(body, name, suffix, "parent", source);
  const { reset } = outer;
  return {
    ...outer,
    name,
    clock: port("clk", outer.clock),
    reset: reset && { ...reset, wire: port(resetSuffix(reset.activeLow), reset.wire) },
    ...controls(body, name, outer),
    declared: undefined,
    firstUse: site,
  };
}

/** With `declaring`, a domain that no ancestor has becomes ports of the top. */
function resolve(
  body: Body,
  name: string,
  site: Site,
  declaring?: DomainOptions,
): DomainState | undefined {
  let domain = body.domains.get(name);
  if (domain) return domain;
  const { link } = body.placement;
  if (link) {
    const outer = resolve(link.parent, link.renames.get(name) ?? name, site, declaring);
    domain = outer && inherit(body, name, outer, site);
  } else if (declaring || name === "sync") {
    const activeLow = declaring?.reset === undefined && declaring?.resetActiveLow === true;
    domain = fromOutside(body, name, activeLow, site);
  }
  if (domain) body.domains.set(name, domain);
  return domain;
}

export function unknownDomain(name: string, known: Iterable<string>, site: Site): never {
  return fail(site, {
    code: "unknown-domain",
    message: `there is no clock domain called "${name}"`,
    fix: `declare it first with m.domain("${name}"), or ${oneOf(new Set(["sync", ...known]))}`,
  });
}

function* visibleDomains(body: Body | undefined): Generator<string> {
  for (let scope = body; scope; scope = scope.parent) yield* scope.domains.keys();
}

/** The domain called `name`, or the current default one. */
export function findDomain(body: Body, name: string | undefined, site: Site): DomainState {
  const wanted = name ?? body.defaultDomain;
  return resolve(body, wanted, site) ?? unknownDomain(wanted, visibleDomains(body), site);
}

/** Like `findDomain`, for something that runs on the clock. */
export function clockedDomain(body: Body, name: string | undefined, site: Site): DomainState {
  const domain = findDomain(body, name, site);
  domain.usage.clocked = true;
  return domain;
}

function oneBit(value: unknown, what: string, site: Site): Node {
  const node = nodeOf(value, site);
  if (node.width === 1) return node;
  return fail(site, {
    code: "bad-domain",
    message: `${what} must be one bit wide, not ${bitCount(node.width)}`,
    fix: "choose a bit with .bit(index)",
  });
}

function checkDeclaration(body: Body, name: string, options: DomainOptions, site: Site): void {
  const earlier = body.domains.get(name);
  const refuse = (message: string, fix: string): never =>
    fail(site, {
      code: "bad-domain",
      message,
      fix,
      related: earlier && [{ message: "it first appears here", src: earlier.firstUse.src }],
    });
  if (name === COMB) refuse(`"${COMB}" stands for logic with no clock`, "choose another name");
  if (earlier && Object.keys(options).length > 0) {
    refuse(`the domain "${name}" is already in use`, "declare it once, before anything uses it");
  }
  if (options.edge !== undefined && options.edge !== "rising" && options.edge !== "falling") {
    refuse(`there is no ${String(options.edge)} edge`, oneOf(["rising", "falling"]));
  }
  if (options.clock !== undefined && options.reset === undefined) {
    refuse(
      `the domain "${name}" has its own clock, so it has to say how it is reset`,
      "add reset: someSignal, reset: m.reset() or reset: false",
    );
  }
}

export function declareDomain(body: Body, name: string, options: DomainOptions, site: Site): void {
  body.requireOpen(site);
  checkOptions(options, "domain", site);
  checkDeclaration(body, name, options, site);
  const base =
    options.clock === undefined
      ? (resolve(body, name, site, options) as DomainState)
      : {
          ...fromOutside(body, name, false, site),
          ...controlsByName(body, name),
          clock: wire(body, name, "clk", "local", oneBit(options.clock, "a clock", site)),
          usage: { clocked: true },
        };
  let { reset } = base;
  if (options.reset === false) reset = undefined;
  else if (options.reset !== undefined) {
    const activeLow = options.resetActiveLow ?? false;
    const source = oneBit(options.reset, "a reset", site);
    const local = wire(body, name, resetSuffix(activeLow), "local", source);
    reset = { wire: local, async: false, activeLow };
  }
  body.domains.set(name, {
    ...base,
    edge: options.edge ?? base.edge,
    reset: reset && { ...reset, async: options.asyncReset ?? reset.async },
    declared: site,
  });
}

/** High while the domain's own reset is active, whatever its polarity. */
export function resetLevel({ reset }: DomainState, site: Site): Node {
  if (!reset) return literal(0, site);
  return reset.activeLow ? invert(reset.wire, site) : reset.wire;
}

/** High at the edges at which the domain does its ordinary work; absent if it always does. */
export function running(domain: DomainState, site: Site): Node | undefined {
  const held = either(domain.reset && resetLevel(domain, site), domain.clear, site);
  return both(domain.enable, held && invert(held, site), site);
}
