import { detectDomains, type Diagnostic, type Netlist } from "@lateen/netlist";
import { Faults, withinStack } from "../fault";
import type { Library } from "../library/library";
import type { Body, Design, Instance, Process } from "../tree";
import { ConstantCalls } from "./calls";
import { Wiring, isBlackBox } from "./continuous";
import { Floating } from "./floating";
import { PowerUp } from "./initial";
import { ModuleLowering, type Lowering } from "./module";
import { lowerProcess } from "./processes";
import { SharedWires } from "./shared-wires";
import { Assembly } from "./stamp";
import { finishTemplate, markForeignUses } from "./template";
import { ArrayUsage } from "./usage";

export interface LowerOptions {
  /** The instance to lower, with all inside it. If absent, the design's first top. */
  readonly top?: Instance | undefined;
  /** What Verilog leaves unknown becomes a value that a proof may choose, instead of 0. */
  readonly forProof?: boolean | undefined;
  /** The result will be linked into another design, so its inouts are no pads. */
  readonly asChild?: boolean | undefined;
  /** Picks the processes that another engine runs. What only they assign is left undriven. */
  readonly leaveOut?: ((process: Process) => boolean) | undefined;
}

export interface Lowered {
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
}

/** Each body under `top`, after those that it instantiates. */
function childrenFirst(top: Body, found = new Set<Body>()): Set<Body> {
  for (const { body } of top.instances)
    if (!found.has(body) && !isBlackBox(body)) childrenFirst(body, found);
  return found.add(top);
}

/** Turns the synthesisable design into a netlist. Throws a `DesignError` for what is not hardware. */
export function lowerDesign(
  design: Design,
  library: Pick<Library, "places" | "finder">,
  options: LowerOptions = {},
): Lowered {
  const top = options.top ?? (design.tops[0] as Instance);
  const bodies = [...childrenFirst(top.body)];
  const faults = new Faults(library.places);
  const modules = new Map<Body, ModuleLowering>();
  const calls = new ConstantCalls();
  return withinStack(() => {
    const lowering: Lowering = {
      design,
      top,
      faults,
      finder: library.finder,
      locate: design.locate,
      forProof: options.forProof ?? false,
      asChild: options.asChild ?? false,
      leaveOut: options.leaveOut ?? (() => false),
      usage: new ArrayUsage(bodies),
      floating: new Floating(bodies),
      initial: new Map(),
      softlyRead: new Set(),
      callWith: (call, args) => calls.value(call, args),
      moduleOf: (body) =>
        modules.get(body) ??
        (modules.set(body, new ModuleLowering(lowering, body)).get(body) as ModuleLowering),
    };
    const netlist = faults.attempt(() => lowerBodies(lowering, bodies));
    faults.throwIfAny();
    return { netlist: netlist as Netlist, warnings: faults.warnings() };
  });
}

function lowerBodies(lowering: Lowering, bodies: readonly Body[]): Netlist {
  const { faults, design } = lowering;
  const modules = bodies.map(lowering.moduleOf);
  const processesOf = ({ body }: ModuleLowering): Process[] =>
    body.processes.filter((process) => process.kind !== "final" && !lowering.leaveOut(process));
  const powerUps = modules.map((module, index) => {
    const powerUp = new PowerUp(module);
    const shared = index === 0 ? design.packages.flatMap(({ variables }) => variables) : [];
    module.declare();
    powerUp.run(
      [...shared, ...module.body.variables],
      processesOf(module).filter(({ kind }) => kind === "initial"),
    );
    return powerUp;
  });
  faults.throwIfAny();
  for (const module of modules) {
    new Wiring(module).lower();
    for (const process of processesOf(module))
      if (process.kind !== "initial") faults.attempt(() => lowerProcess(module, process));
  }
  modules.forEach(markForeignUses);
  for (const powerUp of powerUps) powerUp.finish();
  modules.forEach(markForeignUses);
  for (const module of modules) for (const finish of module.afterProcesses) faults.attempt(finish);
  faults.throwIfAny();
  const templates = new Map(modules.map((module) => [module.body, finishTemplate(module)]));
  faults.throwIfAny();
  const assembly = new Assembly(lowering, templates);
  new SharedWires(assembly).connect();
  faults.throwIfAny();
  const netlist = assembly.builder.finish();
  return lowering.asChild ? netlist : { ...netlist, domains: detectDomains(netlist) };
}
