import { at, type NetId, type Netlist } from "@lateen/netlist";
import type { Random } from "../random";

/** Inputs that change at one instant. Values are bits, so never negative. */
export type Step = readonly { readonly net: NetId; readonly value: bigint }[];

export interface InputRoles {
  readonly clocks: readonly NetId[];
  readonly resets: readonly NetId[];
  readonly gates: readonly NetId[];
  readonly data: readonly NetId[];
}

/** Data, each control and the clocks change in steps of their own, unless `races` is set. */
export function randomSteps(
  netlist: Netlist,
  roles: InputRoles,
  random: Random,
  { cycles = 12, races = false }: { readonly cycles?: number; readonly races?: boolean },
): Step[] {
  const steps: Step[] = [];
  const initial = (net: NetId): bigint => at(netlist.nets, net).init ?? 0n;
  const flipped = new Set<NetId>();
  const toggle = (net: NetId): Step[number] => {
    if (!flipped.delete(net)) flipped.add(net);
    return { net, value: initial(net) ^ BigInt(flipped.has(net)) };
  };
  const add = (step: Step): void => {
    const previous = steps.at(-1);
    const isApart = previous?.every(({ net }) => step.every((change) => change.net !== net));
    if (races && previous && isApart && random.chance(0.2))
      steps.splice(-1, 1, [...previous, ...step]);
    else if (step.length > 0) steps.push(step);
  };
  for (let cycle = 0; cycle < cycles; cycle++) {
    // Some inputs rest, which is when a simulator that skips idle logic can go wrong.
    const activity = cycle === 0 ? 1 : random.pick([0.2, 0.8, 1]);
    const changing = roles.data.filter(() => random.chance(activity));
    add(changing.map((net) => ({ net, value: random.bits(at(netlist.nets, net).width) })));
    for (const net of roles.resets)
      if (random.chance(flipped.has(net) ? 0.5 : 0.2)) add([toggle(net)]);
    for (const net of roles.gates) if (random.chance(0.35)) add([toggle(net)]);
    for (let half = 0; half < 2; half++) {
      add(roles.clocks.filter((_, index) => index === 0 || random.chance(0.6)).map(toggle));
    }
  }
  return steps;
}
