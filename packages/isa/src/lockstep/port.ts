import { netPath, type NetId, type Netlist } from "@lateen/netlist";

/** The signals of a retirement port at one clock edge, by their names after the prefix. */
export type Retirement = Readonly<Record<string, bigint>>;

export interface RetirementPort {
  /** What all its paths start with, such as `cpu.rvfi_`. */
  readonly prefix: string;
  /** By their names after the prefix. */
  readonly nets: ReadonlyMap<string, NetId>;
}

/** The signals that lockstep understands. */
const KNOWN =
  /^(valid|order|insn|trap|halt|intr|pc_[rw]data|rs[12]_(addr|rdata)|(\w+_)?rd\d?_(addr|wdata|write)|mem\d?_(addr|[rw]mask|[rw]data)|csr_\w+_w(data|mask))$/;
const TELLTALE = "pc_rdata";

/** Every set of signals named like RVFI's, the outermost first. */
export function findRetirementPorts(netlist: Netlist): RetirementPort[] {
  const { nets } = netlist;
  const ports = nets.flatMap(({ name, scope }, id) => {
    if (!name?.endsWith(TELLTALE)) return [];
    const start = name.slice(0, -TELLTALE.length);
    const members = nets.flatMap((net, member): [string, NetId][] => {
      const rest =
        net.scope === scope && net.name?.startsWith(start) ? net.name.slice(start.length) : "";
      return KNOWN.test(rest) ? [[rest, member]] : [];
    });
    return [{ prefix: netPath(netlist, id).slice(0, -TELLTALE.length), nets: new Map(members) }];
  });
  const depth = ({ prefix }: RetirementPort): number => prefix.split(".").length;
  return ports
    .filter((port) => port.nets.has("valid") && port.nets.has("insn"))
    .sort((a, b) => depth(a) - depth(b));
}
