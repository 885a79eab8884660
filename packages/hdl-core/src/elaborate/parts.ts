import { at, type FormatPart, type InstancePort } from "@lateen/netlist";
import type { Observer } from "../language/body";
import { running } from "../language/domains";
import type { MessagePart } from "../language/format";
import { both, literal } from "../language/node";
import { fail } from "../language/report";
import type { Site } from "../source/site";
import type { ScopeLowering } from "./scope";
import { resetLineOf, triggerOf } from "./signals";

// Each function here lowers one kind of part that a component has besides its assigned signals.

export function declareMemories(scope: ScopeLowering): void {
  const { builder, memoryIds } = scope.shared;
  for (const { handle, name, naming, word, depth, init, attributes, site } of scope.body.memories) {
    const id = builder.memory({
      scope: scope.id,
      name,
      ...word,
      depth,
      init,
      attributes,
      src: site.src,
    });
    memoryIds.set(handle, id);
    scope.nameLater(at(builder.memories, id), name, naming);
  }
}

export function lowerWrites(scope: ScopeLowering): void {
  for (const memory of scope.body.memories) {
    for (const { address, data, enable, domain, site } of memory.writes) {
      scope.shared.builder.cell({
        kind: "memoryWrite",
        scope: scope.id,
        memory: scope.memoryId(memory, site),
        ...triggerOf(scope, domain, site),
        address: scope.lower(address, site),
        data: scope.lower(data, site),
        enable: scope.lower(enable, site),
        src: site.src,
      });
    }
  }
}

function lowerMessage(
  scope: ScopeLowering,
  parts: readonly MessagePart[],
  site: Site,
): FormatPart[] {
  return parts
    .filter((part) => part !== "")
    .map((part) => {
      if (typeof part === "string" || "time" in part) return part;
      const { node, ...style } = part;
      return { ...style, net: scope.lower(node, site) };
    });
}

export function lowerObserver(scope: ScopeLowering, observer: Observer): void {
  const { flavor, site, name } = observer;
  const domain = observer.domain?.usage.clocked ? observer.domain : undefined;
  const active = both(observer.enable, domain && running(domain, site), site);
  const common = {
    scope: scope.id,
    enable: scope.lower(active ?? literal(1), site),
    trigger: domain && triggerOf(scope, domain, site),
    name,
    src: site.src,
  };
  const text = lowerMessage(scope, observer.message, site);
  if (flavor === "print") scope.shared.builder.cell({ kind: "print", ...common, format: text });
  else {
    const condition = scope.lower(observer.condition ?? literal(1), site);
    scope.shared.builder.cell({ kind: "check", flavor, ...common, condition, message: text });
  }
}

export function lowerBlackBoxes(scope: ScopeLowering): void {
  const { builder } = scope.shared;
  for (const box of scope.body.blackBoxes) {
    const { name, naming, module, parameters, attributes, site } = box;
    const ports = box.ports
      .filter(({ node }) => node.width > 0)
      .map(({ node, ...port }): InstancePort => {
        const isOutput = port.direction === "output" && node.kind === "signal";
        return { ...port, net: isOutput ? scope.netOfSignal(node) : scope.lower(node, site) };
      });
    const cell = { scope: scope.id, name, module, parameters, ports, attributes, src: site.src };
    scope.nameLater(at(builder.cells, builder.cell({ kind: "instance", ...cell })), name, naming);
  }
}

/** Joins each pin of the top to its pad. Its three signals are then no ports themselves. */
export function lowerPads(scope: ScopeLowering): void {
  for (const { i, o, oe, pad, takenAt } of scope.body.pins) {
    const [out, net] = [scope.netOfSignal(i), scope.netOfSignal(pad)];
    if (!takenAt) {
      const [data, enable] = [scope.lower(o, pad.site), scope.lower(oe, pad.site)];
      scope.drive(out, { kind: "tristate", pad: net, data, enable }, pad.site);
    } else if (scope.shared.read.has(i)) {
      fail(takenAt, {
        code: "bad-instance",
        message: `this instance takes the pad ${pad.name}, so the design cannot also read it`,
        fix: "read it through the instance's outputs",
      });
    } else
      for (const idle of [i, o, oe]) {
        scope.drive(scope.netOfSignal(idle), { kind: "const", value: 0n }, pad.site);
      }
  }
}

/** Describes the domains that start here: those of the top, and those with a clock or reset of their own. */
export function describeDomains(scope: ScopeLowering): void {
  for (const domain of scope.body.domains.values()) {
    const startsHere =
      !scope.parent || domain.clock.from === "local" || domain.reset?.wire.from === "local";
    if (!startsHere || !domain.usage.clocked) continue;
    const { name, firstUse: site } = domain;
    const trigger = triggerOf(scope, domain, site);
    const reset = resetLineOf(scope, domain, site);
    scope.shared.builder.domains.push({ name, scope: scope.id, ...trigger, reset });
  }
}

export function describeFsms(scope: ScopeLowering): void {
  const { builder } = scope.shared;
  for (const { register, initial, transitions } of scope.body.fsms) {
    builder.fsms.push({
      name: register.name,
      state: scope.netOfSignal(register),
      initial,
      transitions: transitions.map(({ from, to, guards, site }) => ({
        from,
        to,
        guards: guards.map(({ condition, level }) => ({
          net: scope.lower(condition(), site),
          level,
        })),
        src: site.src,
      })),
    });
  }
}
