import {
  designError,
  detectDomains,
  linkInstances,
  type Diagnostic,
  type Netlist,
} from "@lateen/netlist";
import { asWordCell } from "./gates";
import { hasAttribute, sourceModuleName, sourceOf } from "./json";
import type { JsonDesign, JsonModule } from "./json";
import { translateModule } from "./module";
import { resolveTristates } from "./tristates";
import { freeUndefinedBits } from "./undefined-bits";

export interface ImportOptions {
  /** Without it, the module marked as the top, or else the largest that no other instantiates. */
  readonly top?: string | undefined;
  /**
   * Accept whatever can be drawn: a cell with no translation stays an `instance`, and of two
   * drivers of a wire the first is shown. Do not simulate the result.
   */
  readonly forDrawing?: boolean | undefined;
  /** The result will be linked into another design, so its `inout` ports are not pads. */
  readonly asChild?: boolean | undefined;
  /** For a proof: what the source leaves undefined is any value, instead of 0. */
  readonly formal?: boolean | undefined;
}

export interface Imported {
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
}

/**
 * The netlist of what Yosys's `write_json` wrote, at any stage after `proc`. Black boxes and
 * library cells stay `instance` cells. Throws a `DesignError` for what it cannot represent.
 */
export function importYosysJson(design: JsonDesign, options: ImportOptions = {}): Imported {
  const bodies = new Map(Object.entries(design.modules).filter(([, m]) => !isBlackBox(m)));
  const top = options.top ?? defaultTop(bodies);
  if (top === undefined || !bodies.has(top)) {
    const message = top === undefined ? "the design has no modules" : `there is no module ${top}`;
    throw designError({ code: "no-top", message });
  }
  const warnings: Diagnostic[] = [];
  const resolved = new Map<string, JsonModule>();
  const netlists = new Map<string, Netlist>();
  const declared = new Map(Object.entries(design.modules));
  const moduleOf = (type: string): JsonModule | undefined =>
    resolved.get(type) ?? declared.get(type);
  const { forDrawing = false, formal = false } = options;
  const translate = (name: string, body: JsonModule): Netlist => {
    const cells = Object.entries(body.cells ?? {}).map(([id, cell]) => [id, asWordCell(cell)]);
    const wordLevel = { ...body, cells: Object.fromEntries(cells) };
    const isTop = name === top && !options.asChild;
    const module = resolveTristates(wordLevel, isTop, moduleOf);
    resolved.set(name, module);
    const defined = formal ? freeUndefinedBits(module, moduleOf, warnings) : module;
    return translateModule(name, defined, { moduleOf, forDrawing, formal, warnings });
  };
  let root: Netlist | undefined;
  for (const [name, body] of childrenFirst(bodies, top)) {
    netlists.set(name, (root = translate(name, body)));
  }
  if (!root) throw new Error("the top module was not visited");
  const linked = linkInstances(root, (instance) => netlists.get(instance.module));
  const cells = linked.cells.map((cell) =>
    cell.kind === "instance" ? { ...cell, module: sourceModuleName(cell.module) } : cell,
  );
  const domains = options.asChild ? [] : detectDomains(linked);
  return { netlist: { ...linked, cells, domains }, warnings };
}

export function isBlackBox(module: JsonModule): boolean {
  return ["blackbox", "cxxrtl_blackbox"].some((name) => hasAttribute(module, name));
}

function defaultTop(bodies: ReadonlyMap<string, JsonModule>): string | undefined {
  const types = [...bodies.values()].flatMap((m) =>
    Object.values(m.cells ?? {}).map((c) => c.type),
  );
  const used = new Set(types);
  const rank = ([name, module]: [string, JsonModule]): number => {
    if (hasAttribute(module, "top")) return Number.MAX_SAFE_INTEGER;
    return used.has(name) ? -1 : Object.keys(module.cells ?? {}).length;
  };
  return [...bodies].sort((a, b) => rank(b) - rank(a))[0]?.[0];
}

/** The modules under `top`, each after all that it instantiates. */
function childrenFirst(
  bodies: ReadonlyMap<string, JsonModule>,
  top: string,
): Map<string, JsonModule> {
  const done = new Map<string, JsonModule>();
  const open = new Set<string>();
  const stack = [top];
  for (let name = stack.pop(); name !== undefined; name = stack.pop()) {
    const body = bodies.get(name);
    if (!body || done.has(name)) continue;
    if (open.delete(name)) {
      done.set(name, body);
      continue;
    }
    open.add(name);
    stack.push(name);
    for (const cell of Object.values(body.cells ?? {})) {
      if (open.has(cell.type)) {
        const message = `${sourceModuleName(cell.type)} contains itself`;
        throw designError({ code: "recursive-module", message, src: sourceOf(cell) });
      }
      if (bodies.has(cell.type)) stack.push(cell.type);
    }
  }
  return done;
}
