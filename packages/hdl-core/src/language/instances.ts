import type { Attributes } from "@lateen/netlist";
import type { Site } from "../source/site";
import { nameFrom, runCallback, type BlackBox, type Body, type NameOptions } from "./body";
import { BLUEPRINT, type Design } from "./design";
import { findDomain, unknownDomain, type DomainLink } from "./domains";
import { truth, type Node } from "./node";
import { checkOptions } from "./options";
import type { Pin } from "./pin";
import { namePorts } from "./ports";
import { describe, fail, warn } from "./report";
import { wordOf, type ShapeLike, type ValueOf } from "./shape";
import { isData, nodeOf, type Data, type ValueLike } from "./value";
import { view } from "./views";

/** One signal for the instance's `sync` domain, or one for each of its domains by name. */
export type PerDomain = ValueLike | Readonly<Record<string, ValueLike>>;

export interface AddOptions extends NameOptions {
  /** The domain in which the instance's `sync` logic runs. */
  readonly domain?: string;
  /** For each of the instance's domains, the one here that it runs in: `{ read: "pixel" }`. */
  readonly domains?: Readonly<Record<string, string>>;
  /** The instance's registers and memories hold still while this is low. A reset still acts. */
  readonly enable?: PerDomain;
  /** A synchronous reset for this instance alone, besides the domain's. */
  readonly reset?: PerDomain;
}

function perDomain(given: PerDomain | undefined, site: Site): Map<string, Node> {
  if (given === undefined) return new Map();
  const entries = typeof given === "object" && !isData(given) ? given : { sync: given };
  return new Map(Object.entries(entries).map(([name, v]) => [name, truth(nodeOf(v, site), site)]));
}

export function linkDomains(parent: Body, options: AddOptions, site: Site): DomainLink {
  const given = Object.entries({
    sync: options.domain ?? parent.defaultDomain,
    ...options.domains,
  });
  for (const [inner, outer] of given) {
    if (inner !== "sync" || outer !== "sync") findDomain(parent, outer, site);
  }
  const [enables, resets] = [perDomain(options.enable, site), perDomain(options.reset, site)];
  return { parent, renames: new Map(given), enables, resets };
}

/** Refuses the options of `m.add` that would have no effect on the instance. */
function checkLink({ placement: { link, module, site }, domains }: Body): void {
  if (!link) return;
  const controlled = [...link.enables.keys(), ...link.resets.keys()];
  for (const name of [...link.renames.keys(), ...controlled]) {
    if (name !== "sync" && !domains.has(name)) unknownDomain(name, domains.keys(), site);
  }
  const [other] = domains.keys();
  if (controlled.includes("sync") && !domains.has("sync") && other !== undefined) {
    fail(site, {
      code: "bad-domain",
      message: `enable and reset apply to the domain "sync", which "${module}" does not have`,
      fix: `give a signal for each of its domains, as in { ${other}: signal }`,
    });
  }
  for (const name of link.renames.keys()) {
    if (name === "sync" || domains.get(name)?.clock.from !== "local") continue;
    fail(site, {
      code: "bad-domain",
      message: `"${module}" makes the clock of its domain "${name}" itself, so it cannot be given another`,
      fix: "remove it from domains",
    });
  }
}

/** Deep enough for any real hierarchy, and shallow enough not to overflow the stack first. */
const MAX_DEPTH = 200;

/** Runs a design's builder function, and returns its ports. */
export function build(body: Body, design: Design, builder: unknown): unknown {
  const { parent, placement } = body;
  let depth = 0;
  for (let above = parent; above; above = above.parent) depth++;
  if (depth > MAX_DEPTH) {
    fail(placement.site, {
      code: "endless-hierarchy",
      message: `instances are nested more than ${MAX_DEPTH} deep`,
      fix: "a component that adds itself needs a parameter that ends the recursion",
    });
  }
  if (parent) parent.isOpen = false;
  try {
    const { build: describeHardware, args, definition } = design[BLUEPRINT];
    const ports = runCallback(describeHardware, [builder, ...args], definition);
    for (const finish of body.finishers) finish();
    namePorts(body, ports);
    checkLink(body);
    return ports;
  } finally {
    body.isOpen = false;
    if (parent) parent.isOpen = true;
  }
}

export type OutputShapes = Readonly<Record<string, ShapeLike<Data>>>;

export interface InstanceOptions<Outputs extends OutputShapes> extends NameOptions {
  readonly parameters?: Attributes;
  /** What drives each input port. A clock is passed as `m.clock()`. */
  readonly inputs?: Readonly<Record<string, ValueLike | Data>>;
  /** The shape of each output port that is used. */
  readonly outputs?: Outputs;
  /** Pins of the top design whose pads the instance takes over, as a vendor's I/O cell does. */
  readonly inouts?: Readonly<Record<string, Pin>>;
}

export type InstanceOutputs<Outputs> = { readonly [K in keyof Outputs]: ValueOf<Outputs[K]> };

export function addBlackBox<Outputs extends OutputShapes>(
  body: Body,
  module: string,
  options: InstanceOptions<Outputs>,
  site: Site,
): InstanceOutputs<Outputs> {
  body.requireOpen(site);
  const refuse = (message: string): never => fail(site, { code: "bad-instance", message });
  if (typeof module !== "string") refuse(`expected a module's name, but got ${describe(module)}`);
  checkOptions(options, "instance", site);
  const named = nameFrom(options, site, module);
  const ports: BlackBox["ports"][number][] = [];
  for (const [name, value] of Object.entries(options.inputs ?? {})) {
    ports.push({ name, direction: "input", node: nodeOf(value, site) });
  }
  for (const { clock, enable, clear } of body.domains.values()) {
    if (!(enable ?? clear) || !ports.some(({ node }) => node === clock)) continue;
    warn(site, {
      code: "uncontrolled-instance",
      message: `the ${enable ? "enable" : "reset"} given to m.add further out does not reach into ${module}`,
      fix: "pass the signal down through a port instead, and wire it to the module",
    });
  }
  const outputs = Object.entries(options.outputs ?? {}).map(([name, shape]) => {
    const node = body.signal(
      wordOf(shape, site),
      undefined,
      { name: `${named.name}_${name}` },
      site,
    );
    node.drivenBy = `the instance of ${module}`;
    ports.push({ name, direction: "output", node });
    return [name, view(node)];
  });
  for (const [name, handle] of Object.entries(options.inouts ?? {})) {
    const pin = body.parent ? undefined : body.pins.find((own) => own.handle === handle);
    if (!pin) return refuse(`${name} must be a pin of the top design, used in the top design`);
    pin.takenAt = site;
    for (const unusable of [pin.o, pin.oe]) unusable.drivenBy = `the instance of ${module}`;
    ports.push({ name, direction: "inout", node: pin.pad });
  }
  const twice = ports.find(({ name }, index) => ports.findIndex((p) => p.name === name) < index);
  if (twice) refuse(`the port ${twice.name} is given twice`);
  const { parameters = {}, attributes } = options;
  body.blackBoxes.push({ ...named, module, parameters, ports, attributes, site });
  return Object.fromEntries(outputs) as InstanceOutputs<Outputs>;
}
