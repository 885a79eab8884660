import type { Body } from "./body";
import type { SignalNode } from "./node";
import { fail } from "./report";
import { NODE, isData } from "./value";

/** Names the ports after the keys of what the builder returned, nested keys joined by `_`. */
export function namePorts(body: Body, returned: unknown): void {
  const { definition, module } = body.placement;
  const names = new Map<string, SignalNode>();
  const pins = new Map(body.pins.map((pin) => [pin.handle as unknown, pin]));
  const visited = new Set<unknown>();

  const claim = (signal: SignalNode, name: string): void => {
    const rival = names.get(name) ?? (signal.naming === "port" ? signal : undefined);
    if (rival) {
      fail(signal.site, {
        code: "bad-port",
        message: `"${module}" returns ${rival === signal ? `this port as both ${rival.name} and` : "two ports called"} ${name}`,
        fix: "return each port once, under a key of its own",
      });
    }
    names.set(name, Object.assign(signal, { name, naming: "port" }));
  };

  const visit = (thing: unknown, name: string): void => {
    if (isData(thing)) {
      const node = thing[NODE];
      if (node.kind !== "signal" || node.owner !== body || !node.direction || name === "") {
        fail(node.site.src ? node.site : definition, {
          code: "bad-port",
          message: `"${module}" returns ${name ? `${name}, which is not one of its ports` : "a value, not an object of ports"}`,
          fix: "declare it with m.output, assign it with m.comb, and return { name }",
        });
      }
      claim(node, name);
      body.ports.push(node);
      return;
    }
    const isRecord = Array.isArray(thing) || (thing as object | null)?.constructor === Object;
    if (!isRecord || visited.has(thing)) return;
    visited.add(thing);
    const pin = pins.get(thing);
    if (pin) claim(pin.pad, name);
    for (const [key, member] of Object.entries(thing as object)) {
      visit(member, name ? `${name}_${key}` : key);
    }
  };

  visit(returned, "");
  const forgotten = body.signals.find((signal) => signal.direction && signal.naming !== "port");
  if (forgotten) {
    fail(forgotten.site, {
      code: "bad-port",
      message: `"${module}" declares the port ${forgotten.name} but does not return it`,
      fix: "add it to the object that the builder returns: its keys name the ports",
    });
  }
}
