import { portBitNames } from "@lateen/gates";
import { at } from "@lateen/netlist";
import type { Circuit, Pin } from "../static/circuit";
import { TclFault } from "../tcl/values";
import { LEVEL, plainForm } from "./names";
import type { DesignObject } from "./objects";

type ModulePin = DesignObject & { readonly wire: number };

/** The instances of modules that a flat netlist came from, as objects that constraints can name. */
export class Hierarchy {
  /** By module. Each but the top's ends in `LEVEL`. */
  private readonly prefixes: string[] = [];
  private readonly byPlainPrefix = new Map<string, string>();
  private modulePins: ModulePin[][] | undefined;

  constructor(private readonly circuit: Circuit) {
    for (const { path, parent } of circuit.netlist.modules) {
      const outer = this.prefixes[parent ?? -1] ?? "";
      const prefix = path === "" ? "" : outer + path.slice(outer.length) + LEVEL;
      this.prefixes.push(prefix);
      this.byPlainPrefix.set(plainForm(prefix), prefix);
    }
  }

  pathOfGate(gate: number): string {
    const { name, module } = at(this.circuit.netlist.gates, gate);
    const prefix = this.prefixes[module] ?? "";
    const isInside = plainForm(name).startsWith(plainForm(prefix));
    return isInside ? prefix + name.slice(prefix.length) : name;
  }

  /** A wire belongs to the deepest instance whose path starts its name. */
  pathOfWire(wire: number): string {
    const name = at(this.circuit.netlist.wires, wire);
    const plain = plainForm(name);
    for (let end = plain.lastIndexOf("/"); end > 0; end = plain.lastIndexOf("/", end - 1)) {
      const prefix = this.byPlainPrefix.get(plain.slice(0, end + 1));
      if (prefix) return prefix + name.slice(end + 1);
    }
    return name;
  }

  instances(): DesignObject[] {
    const pinsOf = (module: number): Pin[] =>
      at(this.byModule(), module).flatMap(({ pins }) => pins);
    return this.prefixes.slice(1).map((prefix, index) => ({
      kind: "cell",
      path: prefix.slice(0, -1),
      module: index + 1,
      get pins() {
        return pinsOf(index + 1);
      },
    }));
  }

  pins(): ModulePin[] {
    return this.byModule().flat();
  }

  private byModule(): ModulePin[][] {
    return (this.modulePins ??= this.circuit.netlist.modules.map(({ ports = [] }, module) =>
      ports.flatMap((port) =>
        portBitNames(port).map((name, bit): ModulePin => {
          const [path, wire] = [at(this.prefixes, module) + name, at(port.wires, bit)];
          const beyond = (): Pin[] => this.loadsBeyond(module, wire, path);
          const { direction } = port;
          return {
            kind: "pin",
            path,
            module,
            wire,
            direction,
            get pins() {
              return beyond();
            },
          };
        }),
      ),
    ));
  }

  /** The loads that a wire reaches by crossing the edge of an instance. */
  private loadsBeyond(module: number, wire: number, path: string): Pin[] {
    const { netlist, drivers, loads } = this.circuit;
    const [driver, rival] = at(drivers, wire);
    if (!driver) return [];
    const isInside = ({ gate }: Pin): boolean => {
      let owner = netlist.gates[gate]?.module;
      while (owner !== undefined && owner !== module) owner = at(netlist.modules, owner).parent;
      return owner === module;
    };
    const crossings = at(this.byModule(), module).filter((pin) => pin.wire === wire);
    if (crossings.length > 1 || rival) {
      throw new TclFault(
        `the wire at ${path.replaceAll(LEVEL, "/")} has several drivers or several pins of that instance, so the paths through this one cannot be told apart`,
        "Name pins of cells instead.",
      );
    }
    return at(loads, wire).filter((load) => isInside(load) !== isInside(driver));
  }
}
