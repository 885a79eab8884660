import {
  at,
  cellInputs,
  cellOutputs,
  connectivity,
  renumberCell,
  type Netlist,
} from "@lateen/netlist";

/** A one-scope netlist without the intermediates that no named net, pad, check or instance needs. */
export function sweep(netlist: Netlist): Netlist {
  const { driver } = connectivity(netlist);
  const live = new Set<number>();
  for (const [id, cell] of netlist.cells.entries()) {
    const hasEffect = !("out" in cell) || cell.kind === "tristate";
    if (hasEffect || at(netlist.nets, cell.out).name !== undefined) live.add(id);
  }
  for (const id of live) {
    for (const net of cellInputs(at(netlist.cells, id))) live.add(driver(net) ?? id);
  }
  const cells = netlist.cells.filter((_, id) => live.has(id));
  const driven = new Set(cells.flatMap(cellOutputs));
  const newIds = new Int32Array(netlist.nets.length);
  let count = 0;
  const nets = netlist.nets.filter((net, id) => {
    newIds[id] = count;
    return (net.name !== undefined || driven.has(id)) && ++count;
  });
  const net = (id: number): number => at(newIds, id);
  const same = (id: number): number => id;
  return {
    ...netlist,
    nets,
    cells: cells.map((cell) => renumberCell(cell, { net, scope: same, memory: same })),
    scopes: netlist.scopes.map((scope) => ({
      ...scope,
      ports: scope.ports.map((port) => ({ ...port, net: net(port.net) })),
    })),
  };
}
