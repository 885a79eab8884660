import { at } from "@lateen/netlist";
import type { Library } from "../liberty/library";
import type { GateNetlist } from "./gates";

export interface CellUsage {
  readonly type: string;
  readonly count: number;
  /** Of them all, in the library's unit, which is usually µm². 0 without a library. */
  readonly area: number;
}

/** One instance, with all that is inside it. */
export interface ModuleUsage {
  readonly path: string;
  readonly module: string;
  readonly depth: number;
  readonly cells: number;
  readonly area: number;
  readonly cellTypes: readonly CellUsage[];
}

/** The top first, and each instance before those inside it. */
export function moduleUsage(netlist: GateNetlist, library: Library | undefined): ModuleUsage[] {
  const { modules } = netlist;
  const counts = modules.map(() => new Map<string, number>());
  for (const { type, module } of netlist.gates) {
    for (let id: number | undefined = module; id !== undefined; id = at(modules, id).parent) {
      at(counts, id).set(type, (at(counts, id).get(type) ?? 0) + 1);
    }
  }
  const children = modules.map((): number[] => []);
  modules.forEach(({ parent }, id) => parent !== undefined && at(children, parent).push(id));
  const rounded = (area: number): number => Number(area.toPrecision(10));
  const rows: ModuleUsage[] = [];
  const stack: [id: number, depth: number][] = [[0, 0]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [id, depth] = next;
    const cellTypes = [...at(counts, id)]
      .map(([type, count]) => ({
        type,
        count,
        area: rounded(count * (library?.cells.get(type)?.area ?? 0)),
      }))
      .sort((a, b) => b.area - a.area || b.count - a.count);
    const total = (key: "count" | "area"): number =>
      cellTypes.reduce((sum, row) => sum + row[key], 0);
    const { path, module } = at(modules, id);
    rows.push({
      path,
      module,
      depth,
      cells: total("count"),
      area: rounded(total("area")),
      cellTypes,
    });
    for (const child of at(children, id).toReversed()) stack.push([child, depth + 1]);
  }
  return rows;
}
