import {
  CROSSING_ATTRIBUTE,
  type Attributes,
  type CheckCell,
  type InstancePort,
  type WordType,
} from "@lateen/netlist";
import type { Site } from "../source/site";
import type { DomainLink, DomainState } from "./domains";
import type { MessagePart } from "./format";
import type { FsmState } from "./fsm";
import type { MemoryState } from "./memory";
import { both, invert, type Node, type SignalNode } from "./node";
import type { PinState } from "./pin";
import { encodePlain } from "./plain";
import { describe, fail, noteValueSite } from "./report";
import type { Statement } from "./statements";

/** What every named part of a design can be given. */
export interface NameOptions {
  /** By default, the name of the `const` that it is bound to. */
  readonly name?: string;
  /** Attributes for the exported Verilog, such as `{ keep: true }`. */
  readonly attributes?: Attributes;
}

export interface SignalSettings extends NameOptions {
  readonly init?: unknown;
  readonly resetLess?: boolean;
  readonly crossing?: boolean;
}

/** A name, and whether the user spelled it out. */
export interface Named {
  readonly name: string;
  readonly naming: "given" | "inferred";
}

export function nameFrom(options: NameOptions, site: Site, fallback: string): Named {
  const { name } = options;
  if (name === undefined) return { name: site.holder ?? fallback, naming: "inferred" };
  if (typeof name === "string" && name !== "") return { name, naming: "given" };
  return fail(site, { code: "bad-argument", message: `${describe(name)} cannot be a name` });
}

/** One of the conditions around a statement. The node is made only if someone asks for it. */
export interface Guard {
  readonly condition: () => Node;
  readonly level: boolean;
}

/** A list of statements, and the conditions under which they are active. */
export interface Block {
  readonly statements: Statement[];
  readonly parent?: Block;
  /** What must hold besides the parent's conditions. */
  readonly guards: () => readonly Guard[];
  /** Set for the body of a state. */
  readonly state?: { readonly fsm: FsmState; readonly name: string };
}

/** An assertion or a print. `enable` is absent when it is always active. */
export interface Observer {
  readonly flavor: CheckCell["flavor"] | "print";
  readonly condition: Node | undefined;
  readonly enable: Node | undefined;
  readonly domain: DomainState | undefined;
  readonly message: readonly MessagePart[];
  readonly name: string | undefined;
  readonly site: Site;
}

export interface LatchWrite {
  readonly enable: Node;
  readonly value: Node;
  readonly site: Site;
}

export interface BlackBox extends Named {
  readonly module: string;
  readonly parameters: Attributes;
  readonly ports: readonly (Omit<InstancePort, "net"> & { readonly node: Node })[];
  readonly attributes: Attributes | undefined;
  readonly site: Site;
}

export interface Placement extends Named {
  readonly module: string;
  readonly definition: Site;
  readonly site: Site;
  readonly attributes?: Attributes | undefined;
  /** Absent for the top. */
  readonly link?: DomainLink;
  /** For the top: it is being built for a proof, so `m.formal` takes effect. */
  readonly formal?: boolean | undefined;
}

/** Everything that one instance's builder function has described. */
export class Body {
  readonly placement: Placement;
  readonly parent: Body | undefined;
  readonly children: Body[] = [];
  readonly signals: SignalNode[] = [];
  /** The ports in the order in which the builder returned them. */
  readonly ports: SignalNode[] = [];
  readonly pins: PinState[] = [];
  readonly memories: MemoryState[] = [];
  readonly fsms: FsmState[] = [];
  readonly observers: Observer[] = [];
  readonly blackBoxes: BlackBox[] = [];
  readonly latches: Map<SignalNode, LatchWrite[]> = new Map();
  readonly freeValues: Map<SignalNode, "anyValue" | "anyConstant"> = new Map();
  readonly domains: Map<string, DomainState> = new Map();
  /** Work that needs the whole component, run when its builder has returned. */
  readonly finishers: (() => void)[] = [];
  readonly root: Block = { statements: [], guards: () => [] };
  block: Block = this.root;
  defaultDomain: string = "sync";
  /** False while a child is being built, and once the builder has returned. */
  isOpen: boolean = true;
  readonly isForProof: boolean;
  /** While `m.formal` runs: the signals and memories that were there before, which it may only read. */
  hardware: ReadonlySet<object> | undefined;
  readonly #conditions = new Map<Block, Node | undefined>();

  constructor(placement: Placement) {
    this.placement = placement;
    this.parent = placement.link?.parent;
    this.parent?.children.push(this);
    this.isForProof = this.parent?.isForProof ?? placement.formal ?? false;
  }

  requireOpen(site: Site): void {
    if (this.isOpen) return;
    fail(site, {
      code: "foreign-builder",
      message: `this adds to "${this.placement.module}" from outside its builder function`,
      related: [{ message: "the component is defined here", src: this.placement.definition.src }],
      fix: "use the m that the current component was given, before its function returns",
    });
  }

  signal(
    word: WordType,
    direction: SignalNode["direction"],
    settings: SignalSettings,
    site: Site,
  ): SignalNode {
    this.requireOpen(site);
    noteValueSite(site);
    const { init, attributes, crossing } = settings;
    const { name, naming } = nameFrom(settings, site, "signal");
    const signal: SignalNode = {
      kind: "signal",
      width: word.width,
      signed: word.signed,
      type: word.type,
      operands: [],
      site,
      owner: this,
      direction,
      name,
      naming,
      init: init === undefined ? undefined : encodePlain(word, init, site),
      resetLess: settings.resetLess ?? false,
      attributes: crossing ? { ...attributes, [CROSSING_ATTRIBUTE]: true } : attributes,
    };
    this.signals.push(signal);
    return signal;
  }

  /** Runs a callback of the user's, with its statements going to `block`. */
  within(block: Block, callback: unknown, site: Site): void {
    this.requireOpen(site);
    const outer = this.block;
    this.block = block;
    try {
      runCallback(callback, [], site);
    } finally {
      this.block = outer;
    }
  }

  /** High while a statement added now would be active; absent if it always is. */
  activeCondition(site: Site, block: Block = this.block): Node | undefined {
    if (!this.#conditions.has(block)) {
      let all = block.parent && this.activeCondition(site, block.parent);
      for (const { condition, level } of block.guards()) {
        all = both(all, level ? condition() : invert(condition(), site), site);
      }
      this.#conditions.set(block, all);
    }
    return this.#conditions.get(block);
  }
}

/** Calls a function that describes hardware, which has to do so before it returns. */
export function runCallback(callback: unknown, args: readonly unknown[], site: Site): unknown {
  if (typeof callback !== "function") {
    fail(site, {
      code: "not-a-function",
      message: `expected a function, but got ${describe(callback)}`,
      fix: "wrap the statements in an arrow function: () => m.sync(target, value)",
    });
  }
  const isAsync = Object.prototype.toString.call(callback) === "[object AsyncFunction]";
  const outcome: unknown = isAsync ? undefined : Reflect.apply(callback, undefined, args);
  if (isAsync || outcome instanceof Promise) {
    fail(site, {
      code: "async-builder",
      message: "a function that describes hardware cannot be async",
      fix: "remove async and await; to wait for clock cycles, use m.fsm, or await t.tick() in a bench",
    });
  }
  return outcome;
}
