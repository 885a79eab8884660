import { operands } from "./cell-table";
import { formatLocation } from "./diagnostic";
import type { Role } from "./fields";
import { at } from "./lookup";
import { memoryPath, netPath, scopePath } from "./paths";
import type { Cell, Net, Netlist, ScopeId, SourceLocation, WordType } from "./types";

export interface PrintNetlistOptions {
  /** Ends each line with its place in the source. */
  readonly places?: boolean | undefined;
}

const wordText = ({ width, signed }: WordType): string => `${signed ? "s" : "u"}${width}`;

/**
 * The netlist as text, for people and for tests: each scope with its ports and memories, then a
 * line for each cell, such as `sum: u9 = add a=x b=$4`. Nothing reads it back.
 */
export function printNetlist(netlist: Netlist, { places }: PrintNetlistOptions = {}): string {
  const sections = netlist.scopes.map((): string[] => []);
  const add = (scope: ScopeId, line: string, src: SourceLocation | undefined): void =>
    void at(sections, scope).push(places && src ? `${line}  @ ${formatLocation(src)}` : line);
  const top = at(netlist.scopes, 0).name;
  const prefixes = netlist.scopes.map((_, scope) =>
    scopePath(netlist, scope)
      .map((name) => `${name}.`)
      .join(""),
  );

  netlist.scopes.forEach(({ module, ports, src }, scope) => {
    add(scope, `scope ${[top, ...scopePath(netlist, scope)].join(".")}: ${module}`, src);
    for (const { direction, net: id } of ports) {
      const net: Net = at(netlist.nets, id);
      add(scope, `  ${direction} ${net.name}: ${wordText(net)}`, net.src);
    }
  });
  for (const memory of netlist.memories) {
    add(memory.scope, `  memory ${memory.name}: ${wordText(memory)}[${memory.depth}]`, memory.src);
  }
  for (const cell of netlist.cells) {
    add(cell.scope, `  ${cellText(netlist, cell, at(prefixes, cell.scope))}`, cell.src);
  }
  return sections.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

/** One cell as `printNetlist` has it, but with whole paths. */
export function printCell(netlist: Netlist, cell: Cell): string {
  return cellText(netlist, cell, "");
}

function cellText(netlist: Netlist, cell: Cell, scopePrefix: string): string {
  const nameOf = (id: number, role: Role): string => {
    const path = role === "memory" ? memoryPath(netlist, id) : netPath(netlist, id);
    return path.startsWith(scopePrefix) ? path.slice(scopePrefix.length) : path;
  };
  const fields = operands
    .print(Object.assign({ ...cell }, { out: undefined }), nameOf)
    .slice(1, -1);
  const body = [cell.kind, cell.name, fields].filter(Boolean).join(" ");
  if (!("out" in cell)) return body;
  return `${nameOf(cell.out, "drives")}: ${wordText(at(netlist.nets, cell.out))} = ${body}`;
}
