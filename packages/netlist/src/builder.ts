import { toBits } from "./bits";
import { at } from "./lookup";
import type {
  Cell,
  CellId,
  DomainInfo,
  FsmInfo,
  MemoryArray,
  MemoryId,
  Net,
  NetId,
  Netlist,
  Port,
  Scope,
  ScopeId,
} from "./types";

type WithoutOutput<C> = C extends { out: NetId } ? Omit<C, "out" | "scope"> : never;

/** A cell that drives one net, less the two fields that `NetlistBuilder.drive` fills in. */
export type Driver = WithoutOutput<Cell>;

/** Assembles a netlist by appending, so ids stay valid, also those of a netlist it starts from. */
export class NetlistBuilder {
  readonly scopes: (Scope & { readonly ports: Port[] })[];
  readonly nets: Net[];
  readonly cells: Cell[];
  readonly memories: MemoryArray[];
  readonly domains: DomainInfo[];
  readonly fsms: FsmInfo[];

  constructor(base?: Netlist) {
    this.scopes = base?.scopes.map((scope) => ({ ...scope, ports: [...scope.ports] })) ?? [];
    this.nets = [...(base?.nets ?? [])];
    this.cells = [...(base?.cells ?? [])];
    this.memories = [...(base?.memories ?? [])];
    this.domains = [...(base?.domains ?? [])];
    this.fsms = [...(base?.fsms ?? [])];
  }

  scope(scope: Omit<Scope, "ports">): ScopeId {
    return this.scopes.push({ ...scope, ports: [] }) - 1;
  }

  net(net: Net): NetId {
    return this.nets.push(net) - 1;
  }

  /** Adds a net and makes it a port of its scope. */
  port(direction: Port["direction"], net: Net): NetId {
    const id = this.net(net);
    at(this.scopes, net.scope).ports.push({ direction, net: id });
    return id;
  }

  cell(cell: Cell): CellId {
    return this.cells.push(cell) - 1;
  }

  /** Adds a net together with the cell that drives it. */
  drive(net: Net, driver: Driver): NetId {
    const out = this.net(net);
    this.cells.push({ src: net.src, ...driver, scope: net.scope, out });
    return out;
  }

  constant(net: Net, value: bigint): NetId {
    return this.drive(net, { kind: "const", value: toBits(value, net.width) });
  }

  memory(memory: MemoryArray): MemoryId {
    return this.memories.push(memory) - 1;
  }

  /** The netlist shares this builder's arrays, so add nothing afterwards. */
  finish(): Netlist {
    const { scopes, nets, cells, memories, domains, fsms } = this;
    return { scopes, nets, cells, memories, domains, fsms };
  }
}
