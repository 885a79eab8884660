import { here, type Site } from "../source/site";
import type { Module } from "./module";
import { describe, fail } from "./report";

export const BLUEPRINT: unique symbol = Symbol("blueprint");
declare const PORTS: unique symbol;

/** A component with its parameters chosen: ready to simulate, export or pass to `m.add`. */
export interface Design<Ports = unknown> {
  /** The component's name. */
  readonly name: string;
  readonly [BLUEPRINT]: {
    readonly build: unknown;
    readonly args: readonly unknown[];
    readonly definition: Site;
  };
  readonly [PORTS]?: Ports;
}

/** The ports of a design or a component: `PortsOf<typeof Counter>`. */
export type PortsOf<D> = D extends (...args: never[]) => Design<infer Ports>
  ? Ports
  : D extends Design<infer Ports>
    ? Ports
    : never;

/**
 * Defines a piece of hardware. `build` runs once for each instance, describes it through `m`, and
 * returns its ports, which the keys name. Its further arguments are the component's parameters.
 *
 * @example
 * export const Counter = component("counter", (m, width: number = 8) => {
 *   const en = m.input(1);
 *   const count = m.output(width);
 *   m.if(en, () => m.sync(count, count.add(1)));
 *   return { en, count };
 * });
 * export default Counter(4);
 */
export function component<Args extends unknown[], Ports>(
  name: string,
  build: (m: Module, ...args: Args) => Ports,
): (...args: Args) => Design<Ports> {
  const definition = here();
  if (typeof name !== "string" || name === "") {
    fail(definition, {
      code: "bad-argument",
      message: `a component needs a name first, but got ${describe(name)}`,
      fix: 'write component("name", (m) => { ... })',
    });
  }
  return (...args) => ({ name, [BLUEPRINT]: { build, args, definition } });
}

/** Whether something is the result of calling a component. */
export function isDesign(thing: unknown): thing is Design {
  return typeof thing === "object" && thing !== null && BLUEPRINT in thing;
}

export function requireDesign(thing: unknown, site: Site): Design {
  if (isDesign(thing)) return thing;
  return fail(site, {
    code: "not-a-design",
    message: `expected a design, but got ${describe(thing)}`,
    fix: "call the component, even if it has no parameters: Counter()",
  });
}
