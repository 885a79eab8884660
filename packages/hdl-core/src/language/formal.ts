import type { Site } from "../source/site";
import { runCallback, type Body } from "./body";
import type { MemoryState } from "./memory";
import type { SignalNode } from "./node";
import { fail } from "./report";

/** Runs the body of `m.formal`, if the design is being built for a proof. */
export function describeForProof(body: Body, callback: unknown, site: Site): void {
  body.requireOpen(site);
  if (!body.isForProof) return;
  const outer = body.hardware;
  const childPorts = body.children.flatMap((child) => child.ports);
  body.hardware ??= new Set([...body.signals, ...body.memories, ...childPorts]);
  try {
    runCallback(callback, [{ isTop: !body.parent }], site);
  } finally {
    body.hardware = outer;
  }
}

/** If `m.formal` could change the design, a proof would be about hardware that is never built. */
export function forbidProofWrite(body: Body, target: SignalNode | MemoryState, site: Site): void {
  if (!body.hardware?.has(target)) return;
  fail(site, {
    code: "formal-drives-design",
    message: `m.formal may read ${target.name}, but not change it`,
    related: [{ message: "it is declared here", src: target.site.src }],
    fix: "declare the signals that only proofs need inside m.formal",
  });
}
