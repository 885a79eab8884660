// The two passes over a unit: first what makes the hierarchy, then what runs in it.
import { displayText } from "../evaluate/pure";
import { Fault, fault, illegal } from "../fault";
import type { InstanceSyntax, InstancesItem, Item } from "../syntax/items";
import type { Expr } from "../syntax/nodes";
import { LOGIC, bitWidth, walkStatement, type Place, type Target, type Variable } from "../tree";
import { decodeBytes } from "../values";
import { attributesOf, constantOf, evaluate } from "./constants";
import { declarationsOf } from "./declarations";
import { sendDescents } from "./descents";
import { settle } from "./draft";
import { Frame } from "./frame";
import { bindGates } from "./gates";
import { expandGenerate, generatedFrames } from "./generate";
import { undeclaredFault } from "./names";
import { connectPorts, declarePorts } from "./ports";
import { bindDelay, bindStatement } from "./statements";
import { bindAssignment, bindTarget } from "./targets";
import type { Unit } from "./unit";

/** Gives a name its meaning. What is refused by name is an error only where it is used. */
function resolve(frame: Frame, name: string): void {
  try {
    frame.own(name);
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    if (
      thrown.diagnostic.code !== "unsupported" ||
      frame.table.byName.get(name)?.kind === "instance"
    )
      frame.unit.elaboration.faults.add(thrown);
  }
}

function declareAll(frame: Frame): void {
  const { unit, table } = frame;
  const { faults } = unit.elaboration;
  for (const found of table.faults) faults.add(found);
  for (const { kind, from, place } of table.imports)
    if (kind === "import") faults.attempt(() => unit.elaboration.package(from, place));
  for (const [name, { kind }] of table.byName)
    if (kind === "parameter" || kind === "data" || kind === "typedef") resolve(frame, name);
  const net = unit.syntax?.settings.defaultNet ?? "none";
  for (const { name, place } of table.implicitNets) {
    faults.attempt(() => {
      if (frame.lookup(name)) return;
      if (net === "none") throw undeclaredFault(frame, name, place);
      const variable = unit.addVariable(frame, name, LOGIC, place, false);
      variable.net = net;
      frame.define(name, { kind: "variable", variable });
    });
  }
}

/** The first pass: parameters, declarations, generate constructs, ports and instances. */
export function expandUnit(unit: Unit): void {
  const { elaboration, body } = unit;
  body.attributes = attributesOf(unit.frame, unit.syntax?.attributes);
  const isBlackBox = Boolean(body.attributes?.blackbox) && elaboration.library.synthesis;
  const frames = isBlackBox ? [unit.frame] : generatedFrames(unit.frame);
  frames.forEach(declareAll);
  declarePorts(unit);
  if (isBlackBox) return;
  for (const frame of frames) {
    for (const item of frame.table.items) {
      if (item.kind === "defparam" || item.kind === "bind")
        elaboration.faults.attempt(() => sendDescents(frame, item));
    }
  }
  const arrivals = unit.descents.flatMap(({ path, origin }) =>
    path === "" && "bind" in origin ? ((origin.arrived = true), origin.bind) : [],
  );
  for (const { instances } of [...(elaboration.binds.get(body.name) ?? []), ...arrivals]) {
    unit.bound.push(
      new Frame(unit, body.scope, declarationsOf(instances, [instances]), unit.frame),
    );
  }
  for (const frame of [...frames, ...unit.bound]) {
    for (const [name, { kind }] of frame.table.byName)
      if (kind === "instance") resolve(frame, name);
  }
  unit.later.unshift(() => {
    [unit.frame, ...unit.bound].forEach(bindItems);
    // Lowering finds these bit by bit.
    if (!elaboration.library.synthesis) checkSingleDrivers(unit);
  });
}

/** Unlike a net, a variable that is assigned continuously may have no other driver. */
function checkSingleDrivers({ body, elaboration }: Unit): void {
  const continuous = new Map<Variable, Place>();
  const check = ({ target, place }: { target: Target; place: Place }): Variable | undefined => {
    if (target.kind !== "variable" || target.route || target.variable.net) return undefined;
    const first = continuous.get(target.variable);
    if (first !== undefined)
      elaboration.faults.add(
        fault("two-drivers", { name: target.variable.name }, place).also(
          "it is also driven here",
          first,
        ),
      );
    return target.variable;
  };
  for (const assign of body.assigns) {
    const variable = check(assign);
    if (variable) continuous.set(variable, assign.place);
  }
  for (const process of continuous.size > 0 ? body.processes : []) {
    if (process.kind !== "initial")
      walkStatement(process.body, (node) => node.kind === "assign" && check(node));
  }
}

/** The second pass, in the order of the source. */
function bindItems(frame: Frame): void {
  const { faults } = frame.unit.elaboration;
  for (const item of frame.table.items) faults.attempt(() => bindItem(frame, item));
}

function bindItem(frame: Frame, item: Item): void {
  const { body, elaboration } = frame.unit;
  const { scope } = frame;
  const { place } = item;
  switch (item.kind) {
    case "assign": {
      const { target, value } = bindAssignment(frame, item, bindTarget);
      return void body.assigns.push({
        target,
        value,
        delays: item.delays?.map((delay) => bindDelay(frame, delay)),
        strength: item.strength,
        scope,
        place,
      });
    }
    case "process": {
      const statement = bindStatement({ frame, isItem: item.process === "assertion" }, item.body);
      return void body.processes.push({
        kind: item.process,
        body: statement,
        scope,
        place,
        attributes: attributesOf(frame, item.attributes),
      });
    }
    case "instances":
      for (const syntax of item.instances)
        elaboration.faults.attempt(() => bindInstance(frame, item, syntax));
      return;
    case "generateBlock":
    case "generateFor":
    case "generateChoice":
      return expandGenerate(frame, item).frames.forEach(bindItems);
    case "alias": {
      const targets = item.targets.map((target) => bindTarget(frame, target));
      if (new Set(targets.map(({ type }) => bitWidth(type))).size > 1)
        throw illegal("the nets of an alias must be equally wide", place);
      return void body.aliases.push({ targets, place });
    }
    case "specify":
      body.specify ??= place;
      return;
    case "report":
      return report(frame, item.call);
    case "task":
    case "function":
      // A bench may look inside one that nothing calls. Synthesis tools never read such a one.
      if (!elaboration.library.synthesis) resolve(frame, item.name);
  }
}

function bindInstance(frame: Frame, item: InstancesItem, syntax: InstanceSyntax): void {
  const definition = item.gate ? undefined : frame.unit.elaboration.definition(item.module);
  const primitive = item.gate ?? (definition?.kind === "primitive" ? definition : undefined);
  if (primitive) return bindGates(frame, item, syntax, primitive);
  if (!syntax.name) throw illegal(`this instance of ${item.module} needs a name`, syntax.place);
  const meaning = frame.own(syntax.name);
  if (definition && meaning) return connectPorts(frame, syntax, meaning);
  const named = <T extends object>(
    list: InstancesItem["parameters"],
    bind: (value: Expr) => T,
  ): (T & { name: string })[] =>
    list.flatMap(({ name, value }, index) =>
      value ? { ...bind(value), name: name ?? `$${index + 1}` } : [],
    );
  frame.unit.body.unknownInstances.push({
    name: syntax.name,
    module: item.module,
    scope: frame.scope,
    place: syntax.place,
    parameters: named(item.parameters, (value) => constantOf(frame, value)),
    connections: named(syntax.connections, (value) => ({ value: settle(frame.draft(value)) })),
    attributes: attributesOf(frame, item.attributes),
  });
}

/** `$fatal`, `$error`, `$warning` or `$info` as an item. Synthesis tools also take `$display` and `$finish`. */
function report(frame: Frame, syntax: Expr): void {
  const call = settle(frame.draft(syntax));
  if (
    call.kind !== "system" ||
    !/^\$(fatal|error|warning|info|display|finish|stop)$/.test(call.name)
  ) {
    throw illegal("this must stand in an initial or always block", syntax.place);
  }
  const hasStatus =
    call.name === "$fatal" && call.args[0]?.kind === "constant" && call.args[0].text === undefined;
  const args = call.args.slice(Number(hasStatus));
  const text = displayText(
    args,
    args.map((argument) => evaluate(frame, () => argument).value),
    "d",
    frame.unit.body.name,
  );
  const found = fault("design-says", { task: call.name, text: decodeBytes(text) }, syntax.place);
  if (/fatal|error|finish|stop/.test(call.name)) throw found;
  if (call.name === "$warning") frame.warn(found);
}
