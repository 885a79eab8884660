import { scopedName } from "@lateen/verilog";
import type {
  Body,
  Design,
  Instance,
  Place,
  Route,
  Scope,
  Subroutine,
  Type,
  Variable,
  VariableReference,
} from "@lateen/verilog";
import { Signal } from "./signal";

/** One instance of the running design. The typed tree has only one body for many of them. */
export class LiveInstance {
  readonly children = new Map<Instance, LiveInstance>();
  /** By `Variable.index`. Ask `Hierarchy.signal` for the one that holds the value. */
  readonly signals: readonly Signal[];

  constructor(
    readonly body: Body,
    readonly instance?: Instance,
    readonly parent?: LiveInstance,
  ) {
    this.signals = body.variables.map((variable) => new Signal(variable));
  }

  get path(): string {
    const { instance, parent } = this;
    if (!instance || !parent) return instance?.name ?? this.body.name;
    return `${parent.path}.${scopedName(instance.scope, instance.name)}`;
  }

  /** As `%m` shows it. */
  pathOf(scope: Scope, name = ""): string {
    const inner = scopedName(scope, name);
    return inner ? `${this.path}.${inner}` : this.path;
  }
}

export class Hierarchy {
  /** Packages first, and then each instance after those inside it, as Icarus starts them. */
  readonly instances: LiveInstance[] = [];
  readonly tops = new Map<Instance, LiveInstance>();
  private readonly packages = new Map<Body, LiveInstance>();
  private readonly hidden = new Map<Variable, Signal>();

  constructor(readonly design: Design) {
    for (const body of design.packages) this.packages.set(body, this.add(body));
    for (const top of design.tops) this.tops.set(top, this.add(top.body, top));
  }

  private add(body: Body, instance?: Instance, parent?: LiveInstance): LiveInstance {
    const live = new LiveInstance(body, instance, parent);
    for (const child of body.instances) live.children.set(child, this.add(child.body, child, live));
    this.instances.push(live);
    return live;
  }

  /** Every signal that holds a value of its own. */
  signals(): Signal[] {
    const all = [...this.instances.flatMap((live) => live.signals), ...this.hidden.values()];
    return all.filter((signal) => signal.root === signal);
  }

  follow(from: LiveInstance, route: Route | undefined): LiveInstance {
    if (!route) return from;
    let at: LiveInstance | undefined;
    if (route.from === "self") at = from;
    else if (route.from !== "root") {
      const outer = from.instance?.interfaces[from.body.interfacePorts.indexOf(route.from)];
      at = this.follow(from.parent as LiveInstance, outer);
    }
    for (const step of route.instances) at = (at?.children ?? this.tops).get(step);
    return at as LiveInstance;
  }

  /** The instance that has a variable or a subroutine which `from` names. */
  owner(from: LiveInstance, named: Variable | Subroutine, route?: Route): LiveInstance {
    const body = "owner" in named ? named.owner : named.body;
    return this.packages.get(body) ?? this.follow(from, route);
  }

  signal(
    from: LiveInstance,
    { variable, route }: Pick<VariableReference, "variable" | "route">,
  ): Signal {
    const declared = this.owner(from, variable, route).signals[variable.index];
    return ((declared ?? this.hidden.get(variable)) as Signal).root;
  }

  /** A variable of the simulator's own, which any instance can name. */
  hide(at: LiveInstance, type: Type, place: Place): VariableReference {
    const { body } = at;
    const variable = {
      name: "",
      type,
      scope: body.scope,
      body,
      place,
      automatic: false,
      index: -1,
    };
    this.hidden.set(variable, new Signal(variable));
    return { kind: "variable", variable, type, place };
  }
}

export function referenceTo(variable: Variable, place: Place, route?: Route): VariableReference {
  return { kind: "variable", variable, type: variable.type, place, route };
}
