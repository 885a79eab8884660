import { here, namingSite, type Site } from "../source/site";
import { assign, checkDrivable, targetNode } from "./assign";
import { Body, nameFrom, runCallback, type NameOptions } from "./body";
import { instantiate, type Interface } from "./bundle";
import { connect } from "./connect";
import { IfBuilder, SwitchBuilder, type IfChain, type SwitchChain } from "./control";
import { BLUEPRINT, requireDesign, type Design } from "./design";
import {
  clockedDomain,
  declareDomain,
  findDomain,
  resetLevel,
  type DomainOptions,
} from "./domains";
import { describeForProof } from "./formal";
import type { MessageLike } from "./format";
import { FsmBuilder, type Fsm, type FsmOptions } from "./fsm";
import { addBlackBox, build, linkDomains } from "./instances";
import type { AddOptions, InstanceOptions, InstanceOutputs, OutputShapes } from "./instances";
import { Memory, type MemoryOptions } from "./memory";
import { BIT, literal, operator, truth, type Node, type SignalNode } from "./node";
import { initialCycle, observe, past, type CheckOptions, type PrintOptions } from "./observers";
import { checkOptions } from "./options";
import type { PatternLike } from "./patterns";
import { makePin, type Pin, type PinOptions } from "./pin";
import { fail } from "./report";
import { wordOf, type ShapeLike } from "./shape";
import { labelled, nodeOf, type Data, type EnumValue, type Value, type ValueLike } from "./value";
import { nodeFor, view, type Assignable, type Constant } from "./views";

export interface SignalOptions<T = Value> extends NameOptions {
  /** A register's value at power-up and after a reset; what any other shows while unassigned. */
  readonly init?: Constant<T>;
  /** Leaves a register alone on reset. */
  readonly resetLess?: boolean;
  /** States that this register may take values from another clock domain as they are. */
  readonly crossing?: boolean;
}

/** The `m` of a component: it declares signals and describes what drives them. */
export class Module {
  readonly #body: Body;

  /** A builder is handed to each component; it is not made with `new`. */
  constructor(body: Body) {
    this.#body = body;
  }

  #signal<T extends Data>(
    shape: unknown,
    direction: SignalNode["direction"],
    options: SignalOptions<T>,
    site: Site,
  ): T {
    checkOptions(options, "signal", site);
    return view(this.#body.signal(wordOf(shape, site), direction, options, site));
  }

  /** An input port. Return it from the builder: its key there is its name. */
  input<T extends Data = Value>(
    shape: ShapeLike<T>,
    options: Pick<SignalOptions<T>, "init" | "attributes"> = {},
  ): T {
    return this.#signal(shape, "input", options, namingSite());
  }

  /** An output port. Return it from the builder: its key there is its name. */
  output<T extends Data = Value>(
    shape: ShapeLike<T>,
    options: Omit<SignalOptions<T>, "name"> = {},
  ): T {
    return this.#signal(shape, "output", options, namingSite());
  }

  /** A tri-state pin, as `i`, `o` and `oe`. */
  inout(width: number = 1, options: PinOptions = {}): Pin {
    return makePin(this.#body, width, options, namingSite());
  }

  /** An internal signal: a register if `m.sync` assigns it, and a wire if `m.comb` does. */
  signal<T extends Data = Value>(shape: ShapeLike<T>, options: SignalOptions<T> = {}): T {
    return this.#signal(shape, undefined, options, namingSite());
  }

  /** The signals of an interface, as ports. */
  port<T>(members: Interface<T>, options: Pick<NameOptions, "attributes"> = {}): T {
    const site = namingSite();
    checkOptions(options, "ports", site);
    return instantiate(this.#body, members, "ports", options, site);
  }

  /** The signals of an interface, as internal wires. */
  wires<T>(members: Interface<T>, options: NameOptions = {}): T {
    const site = namingSite();
    checkOptions(options, "ports", site);
    return instantiate(this.#body, members, "wires", options, site);
  }

  /**
   * Drives `target` with `value` at all times at which this statement is active. The last active
   * assignment wins, and with none the signal shows its `init`. The value is extended by its own
   * signedness or truncated.
   */
  comb<T extends Data>(target: T, value: Assignable<T>): void {
    const site = here();
    assign(targetNode(target, site), value, { body: this.#body, domain: undefined, site });
  }

  /**
   * Gives `target` the value at the next clock edge, if this statement is active then. The last
   * active assignment wins, and with none the register holds.
   */
  sync<T extends Data>(target: T, value: Assignable<T>, domain?: string): void {
    const site = here();
    const body = this.#body;
    assign(targetNode(target, site), value, {
      body,
      domain: clockedDomain(body, domain, site),
      site,
    });
  }

  /** A latch: `target` follows `value` while this statement is active, and holds otherwise. */
  latch<T extends Data>(target: T, value: Assignable<T>): void {
    const site = here();
    const body = this.#body;
    const signal = targetNode(target, site);
    body.requireOpen(site);
    if (signal.kind !== "signal") {
      fail(site, {
        code: "not-assignable",
        message: "a latch drives a whole signal",
        fix: "give the latched bits a signal of their own",
      });
    }
    checkDrivable(signal, body, site);
    const enable = body.activeCondition(site) ?? literal(1);
    const earlier = body.latches.get(signal) ?? [];
    body.latches.set(signal, [...earlier, { enable, value: nodeFor(signal, value, site), site }]);
  }

  /**
   * Joins two ends of an interface, each member in its own direction. Ports decide who drives;
   * between two sets of `m.wires`, the transfer runs from the first to the second.
   */
  connect<T extends object>(from: T, to: NoInfer<T>): void {
    connect(this.#body, from, to, here());
  }

  /** Makes the statements in `body` active while `condition` is not zero. */
  if(condition: ValueLike, body: () => void): IfChain {
    const site = here();
    return new IfBuilder(this.#body, site).branch(condition, body, site);
  }

  /** Chooses by a value: `m.switch(op).case("add", () => ...).default(() => ...)`. */
  switch<Name extends string>(subject: EnumValue<Name>): SwitchChain<Name>;
  switch(subject: ValueLike): SwitchChain<PatternLike>;
  switch(subject: ValueLike): SwitchChain {
    const site = here();
    return new SwitchBuilder(this.#body, nodeOf(subject, site), site);
  }

  /**
   * A state machine, which starts in its first state.
   *
   * @example
   * const fsm = m.fsm(["idle", "busy"]);
   * fsm.state("idle", () => m.if(start, () => fsm.goto("busy")));
   * fsm.state("busy", () => m.if(done, () => fsm.goto("idle")));
   */
  fsm<const State extends string>(
    states: readonly State[],
    options: FsmOptions<NoInfer<State>> = {},
  ): Fsm<State> {
    return new FsmBuilder(this.#body, states, options, namingSite());
  }

  /**
   * A memory of `depth` rows.
   *
   * @example
   * const ram = m.memory(8, 256);
   * m.if(write, () => ram.write(address, dataIn));
   * m.comb(dataOut, ram.readSync(address));
   */
  memory<T extends Data = Value>(
    shape: ShapeLike<T>,
    depth: number,
    options: MemoryOptions<T> = {},
  ): Memory<T> {
    const site = namingSite();
    return new Memory(this.#body, wordOf(shape, site), depth, options, site);
  }

  /** Adds an instance of a design, and returns its ports. */
  add<Ports>(design: Design<Ports>, options: AddOptions = {}): Ports {
    const site = namingSite();
    this.#body.requireOpen(site);
    checkOptions(options, "add", site);
    const { name: module, [BLUEPRINT]: blueprint } = requireDesign(design, site);
    const child = new Body({
      ...nameFrom(options, site, module),
      module,
      definition: blueprint.definition,
      site,
      attributes: options.attributes,
      link: linkDomains(this.#body, options, site),
    });
    return build(child, design, new Module(child)) as Ports;
  }

  /**
   * Adds an instance of a Verilog module in the project, or of a black box, and returns its outputs.
   *
   * @example
   * const fifo = m.instance("fifo", {
   *   parameters: { DEPTH: 16 },
   *   inputs: { clk: m.clock(), din: data },
   *   outputs: { dout: 8, full: 1 },
   * });
   */
  instance<Outputs extends OutputShapes>(
    module: string,
    options: InstanceOptions<Outputs> = {},
  ): InstanceOutputs<Outputs> {
    return addBlackBox(this.#body, module, options, namingSite());
  }

  /**
   * Declares a clock domain for this component and its children, and returns its name. With no
   * `clock` it is the parent's domain of that name, or else the ports `name_clk` and `name_rst`.
   */
  domain(name: string, options: DomainOptions = {}): string {
    declareDomain(this.#body, name, options, here());
    return name;
  }

  /** Makes `domain` the default for everything in `body`, instances included. */
  inDomain<Result>(domain: string, body: () => Result): Result {
    const site = here();
    const outer = this.#body.defaultDomain;
    this.#body.defaultDomain = findDomain(this.#body, domain, site).name;
    try {
      return runCallback(body, [], site) as Result;
    } finally {
      this.#body.defaultDomain = outer;
    }
  }

  /** The name of the domain that `m.sync` uses here. */
  get defaultDomain(): string {
    return this.#body.defaultDomain;
  }

  /** Frees `body` from the conditions around it: for helpers that may be called inside `m.if`. */
  always(body: () => void): void {
    this.#body.within(this.#body.root, body, here());
  }

  /** A domain's clock as a value. */
  clock(domain?: string): Value {
    return view(clockedDomain(this.#body, domain, here()).clock);
  }

  /** High while a domain's reset is active, whatever its polarity. */
  reset(domain?: string): Value {
    const site = here();
    return view(resetLevel(findDomain(this.#body, domain, site), site));
  }

  /**
   * Requires `condition` at each clock edge outside reset at which this statement is active.
   * Simulation stops if it fails, and a proof tries to make it fail. In a design with no clock it
   * is checked whenever logic has settled.
   */
  assert(condition: ValueLike, message?: MessageLike, options: CheckOptions = {}): void {
    observe(this.#body, "assert", { condition, message }, options, here());
  }

  /** Like `assert`, but a promise about the surroundings, which a proof takes for granted. */
  assume(condition: ValueLike, message?: MessageLike, options: CheckOptions = {}): void {
    observe(this.#body, "assume", { condition, message }, options, here());
  }

  /** Marks something that should be able to happen. Simulation counts it; a proof finds a way. */
  cover(condition: ValueLike, message?: MessageLike, options: CheckOptions = {}): void {
    observe(this.#body, "cover", { condition, message }, options, here());
  }

  /** Prints a line during simulation, at the times at which an `assert` here would be checked. */
  print(message: MessageLike, options: PrintOptions = {}): void {
    observe(this.#body, "print", { message }, options, here());
  }

  /**
   * Describes properties, and logic for them, that only proofs see: simulations, schematics and
   * exports have none of it. `isTop` says whether this component is the one being proved.
   */
  formal(body: (proof: { readonly isTop: boolean }) => void): void {
    describeForProof(this.#body, body, here());
  }

  /** For properties: what `value` was `cycles` edges ago, or 0 before there were that many. */
  past<T extends Data>(value: T, cycles: number = 1, domain?: string): T {
    const site = here();
    return view(past(this.#body, nodeOf(value, site), cycles, domain, site));
  }

  #againstPast(kind: "eq" | "gt" | "lt", now: Node, domain: string | undefined, site: Site): Value {
    const before = past(this.#body, now, 1, domain, { src: site.src });
    return view(labelled(operator(kind, BIT, [now, before], site), site));
  }

  /** For properties: `value` is what it was at the last edge. */
  stable(value: Data, domain?: string): Value {
    const site = here();
    return this.#againstPast("eq", nodeOf(value, site), domain, site);
  }

  /** For properties: `value` was zero at the last edge and is not now. */
  rose(value: Value, domain?: string): Value {
    const site = here();
    return this.#againstPast("gt", truth(nodeOf(value, site), site), domain, site);
  }

  /** For properties: `value` is zero now and was not at the last edge. */
  fell(value: Value, domain?: string): Value {
    const site = here();
    return this.#againstPast("lt", truth(nodeOf(value, site), site), domain, site);
  }

  /** For properties: high until the first clock edge, while there is no past. */
  initial(domain?: string): Value {
    return view(initialCycle(this.#body, domain, here()));
  }

  #free<T extends Data>(kind: "anyValue" | "anyConstant", shape: unknown, site: Site): T {
    const signal = this.#body.signal(wordOf(shape, site), undefined, {}, site);
    signal.drivenBy = "the proof";
    this.#body.freeValues.set(signal, kind);
    return view(signal);
  }

  /** A value that a proof may choose anew in every cycle. In simulation a bench sets it. */
  anyValue<T extends Data = Value>(shape: ShapeLike<T>): T {
    return this.#free("anyValue", shape, namingSite());
  }

  /** A value that a proof may choose once. In simulation a bench sets it. */
  anyConstant<T extends Data = Value>(shape: ShapeLike<T>): T {
    return this.#free("anyConstant", shape, namingSite());
  }
}
