// Continuous assignments, gates and the connections of instances.
import type { InstancePort } from "@lateen/netlist";
import { plainValue } from "../elaborate/constants";
import { fault } from "../fault";
import { bitWidth, hardwarePath } from "../tree";
import type {
  Body,
  Connection,
  ContinuousAssign,
  DriveStrength,
  Gate,
  Instance,
  Place,
  Target,
  Variable,
} from "../tree";
import { drivesOf } from "./drivers";
import type { End, ModuleLowering } from "./module";
import { gateOutput } from "./primitives";
import { finishCombinational, lowerCombinational } from "./processes";
import { Run } from "./run";
import { STRENGTHS, type Signal, type Signals } from "./signals";
import { WALKERS, holdsTarget, ignoreDelay } from "./statements";
import { isStatic, wiresOf, type Wire } from "./stores";
import { join, netWord, part, resized, type Word } from "./word";

export function isBlackBox({ attributes }: Body): boolean {
  return Boolean(attributes?.blackbox ?? attributes?.cxxrtl_blackbox);
}

/** Lowers all of a body that is no process. */
export class Wiring {
  private readonly run: Run;

  constructor(private readonly module: ModuleLowering) {
    this.run = new Run(module, false, WALKERS);
  }

  lower(): void {
    const { body, lowering } = this.module;
    const each = <T>(items: readonly T[], lower: (item: T) => void): void =>
      items.forEach((item) => lowering.faults.attempt(() => lower(item)));
    each(body.assigns, (assign) => this.assign(assign));
    each(body.gates, (gate) => this.gate(gate));
    each(body.aliases, ({ targets: [first, ...others], place }) =>
      others.forEach((other) => this.joinTargets(first as Target, other, place)),
    );
    each(body.instances, (instance) =>
      isBlackBox(instance.body) ? this.blackBox(instance) : this.instance(instance),
    );
    for (const { module: name, place } of body.unknownInstances)
      lowering.faults.add(fault("missing-module", { name, similar: "" }, place));
    // A function that an expression calls may assign or print.
    finishCombinational(this.run, body.place);
  }

  private drive(
    target: Target,
    data: Word,
    enable: Word | undefined,
    place: Place,
    strength?: DriveStrength,
  ): void {
    for (const { signal, offset, width, from } of wiresOf(this.run, target)) {
      const drive = {
        offset,
        data: part(data, from, width),
        enable: enable && part(enable, from, width),
        place,
      };
      if (strength) signal.drives.push(...drivesOf(this.module.circuit, drive, strength));
      else signal.drives.push({ ...drive, strength: STRENGTHS.strong });
    }
  }

  private assign({ target, value, delays, strength, place }: ContinuousAssign): void {
    const { run, module } = this;
    const { floating } = module.lowering;
    if (delays) ignoreDelay(module, place);
    if (holdsTarget(value, target) || !isStatic(target)) {
      return lowerCombinational(
        module,
        { kind: "assign", target, value, compound: false, nonblocking: false, place },
        place,
      );
    }
    module.circuit.place = place;
    this.drive(
      target,
      run.word(value),
      floating.passesZ(value) ? run.word(floating.enableOf(value)) : undefined,
      place,
      strength,
    );
  }

  private gate(gate: Gate): void {
    const { primitive, outputs, place } = gate;
    if (gate.delays) ignoreDelay(this.module, place);
    if (primitive === "tran" || primitive === "rtran")
      return this.joinTargets(outputs[0] as Target, outputs[1] as Target, place);
    if (typeof primitive === "string" && primitive.includes("tranif"))
      throw fault("not-hardware", { what: primitive }, place);
    const inputs = gate.inputs.map((input) => this.run.word(input));
    this.module.circuit.place = place;
    const { data, enable } = gateOutput(this.module.circuit, gate, inputs);
    for (const target of outputs) this.drive(target, data, enable, place, gate.strength);
  }

  private joinTargets(a: Target, b: Target, place: Place): void {
    this.joinWires(wiresOf(this.run, a), wiresOf(this.run, b), place);
  }

  private joinWires(left: readonly Wire[], right: readonly Wire[], place: Place): void {
    for (const a of left) {
      for (const b of right) {
        const [from, to] = [Math.max(a.from, b.from), Math.min(a.from + a.width, b.from + b.width)];
        const end = ({ signal, offset, from: start }: Wire): End => ({
          signal,
          offset: offset + from - start,
        });
        if (from < to) this.module.joins.push({ ends: [end(a), end(b)], width: to - from, place });
      }
    }
  }

  private signalsOf(variable: Variable): readonly Signal[] {
    return (
      this.module.lowering.moduleOf(variable.body).storage(variable, variable.place) as Signals
    ).signals;
  }

  /** A net here that stands for a port of the child that was added last. */
  private portNet(signal: Signal): number {
    const { circuit, portNets, children } = this.module;
    const net =
      circuit.nets.push({ scope: 0, width: signal.type.width, signed: signal.type.signed }) - 1;
    portNets.push({ net, child: children.length - 1, signal });
    return net;
  }

  private instance(instance: Instance): void {
    const { circuit, children } = this.module;
    children.push(instance);
    const connections = new Map(instance.connections.map((one) => [one.port, one]));
    for (const port of instance.body.ports) {
      const connection = connections.get(port);
      circuit.place = connection?.place ?? instance.place;
      if (connection && connection.kind !== "input") this.outflow(instance, connection);
      else if (port.direction === "input")
        this.feed(port.variable, connection && this.run.word(connection.value), circuit.place);
      else if (connection)
        this.tie(instance, port.variable, this.run.word(connection.value), connection.place);
    }
  }

  private feed(variable: Variable, word: Word | undefined, place: Place): void {
    const { circuit } = this.module;
    let low = 0;
    for (const signal of this.signalsOf(variable)) {
      const { width } = signal.type;
      circuit.place = place;
      const a = circuit.operand(word ? part(word, low, width) : circuit.unknown(width));
      circuit.addCell({ kind: "buf", scope: 0, src: circuit.src, a, out: this.portNet(signal) });
      low += width;
    }
  }

  private innerWires(instance: Instance, variable: Variable): Wire[] {
    const { signals, offsets } = this.module.standIns(
      variable,
      { from: "self", instances: [instance] },
      instance.place,
    );
    return signals.map((signal, index) => ({
      signal,
      offset: 0,
      width: signal.type.width,
      from: offsets[index] ?? 0,
    }));
  }

  /** An inout that is given a value, as a supply often is. */
  private tie(instance: Instance, variable: Variable, word: Word, place: Place): void {
    for (const { signal, width, from } of this.innerWires(instance, variable)) {
      signal.drives.push({
        offset: 0,
        data: part(word, from, width),
        strength: STRENGTHS.strong,
        place,
      });
    }
  }

  private outflow(instance: Instance, connection: Exclude<Connection, { kind: "input" }>): void {
    const { run, module } = this;
    const { floating } = module.lowering;
    const {
      target,
      place,
      port: { variable },
    } = connection;
    const signals = this.signalsOf(variable);
    // A pull or a wired gate inside acts on the whole wire outside.
    const reachesOut =
      (variable.net ?? "wire") !== "wire" ||
      signals.some(({ drives }) => drives.some(({ strength }) => strength < STRENGTHS.strong));
    if (
      connection.kind === "joined" ||
      (reachesOut && bitWidth(target.type) === bitWidth(variable.type))
    ) {
      return this.joinWires(wiresOf(run, target), this.innerWires(instance, variable), place);
    }
    run.held = join(signals.map((signal) => netWord(this.portNet(signal), signal.type.width)));
    const data = run.word(connection.value);
    const shadow = floating.shadowOf(variable);
    if (shadow)
      run.held = run.word({
        kind: "variable",
        variable: shadow,
        type: shadow.type,
        place,
        route: { from: "self", instances: [instance] },
      });
    this.drive(target, data, shadow && run.word(floating.enableOf(connection.value)), place);
  }

  private blackBox({ name, scope, body, connections, attributes, place }: Instance): void {
    const { run, module } = this;
    const { circuit } = module;
    const ports = connections.map((connection): InstancePort => {
      const { name: pin, variable } = connection.port;
      const width = bitWidth(variable.type);
      if (connection.kind === "output") {
        circuit.place = place;
        const net = circuit.addNet(
          width,
          variable.type.kind === "integral" && variable.type.signed,
        );
        run.held = circuit.wordOf(net);
        this.drive(connection.target, run.word(connection.value), undefined, connection.place);
        return { name: pin, direction: "output", net };
      }
      const net = circuit.net(
        connection.kind === "input"
          ? run.word(connection.value)
          : resized(run.word(connection.target), width, false),
      );
      const signal = module.signalOfNet.get(net);
      return connection.kind === "input"
        ? { name: pin, direction: "input", net }
        : { name: pin, direction: "inout", net: (signal && module.pads.get(signal)) ?? net };
    });
    const parameters = Object.fromEntries(
      body.parameters
        .filter(({ overridden }) => overridden)
        .map((one) => [one.name, plainValue(one)]),
    );
    circuit.place = place;
    circuit.addCell({
      kind: "instance",
      scope: 0,
      src: circuit.src,
      name: hardwarePath(scope, name),
      module: body.name,
      parameters,
      ports,
      attributes,
    });
  }
}
