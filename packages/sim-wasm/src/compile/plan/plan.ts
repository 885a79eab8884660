import type { NetId } from "@lateen/netlist";
import type { Slot } from "../abi";
import type { Statement } from "../schedule/program";
import { planClocks, type Clock } from "./clocks";
import type { Context } from "./context";
import { planDomains, type Domain } from "./domains";
import { Events } from "./events";
import { planLoops, type LoopLevel } from "./loops";
import { skipIdle } from "./skip-idle";
import { planUnits, type Unit } from "./units";
import type { WritePort } from "./write-ports";

/** What the design does, as lists of writes. Making it allocates the last of the state. */
export interface Plan {
  readonly domains: readonly Domain[];
  readonly units: readonly Unit[];
  readonly ports: readonly WritePort[];
  readonly clocks: readonly Clock[];
  readonly loops: readonly LoopLevel[];
  readonly events: Events;
  /** Ends the sleep of every idle block, as is needed after the state was written from outside. */
  readonly wake: readonly Statement[];
  /** Those of the domains, in their order, and then those of the loops. */
  readonly oscillations: readonly (readonly NetId[])[];
  /** Not 0 after a round or a step that changed something: the status to give if that goes on. */
  readonly unsettled: Slot;
  /** 1 during power-up, when clocks do not fire. */
  readonly poweringUp: Slot;
}

export function makePlan(context: Context): Plan {
  const events = new Events(context);
  const { domains, ports } = planDomains(context, events);
  const wake = context.g.enabled.has("skip-idle") ? skipIdle(context, domains) : [];
  const clocks = planClocks(context, domains);
  const units = planUnits(context, domains, clocks);
  const unsettled = context.arena.slot(32);
  const oscillations = domains.map(({ nets }) => nets);
  const loops = planLoops(context, unsettled, oscillations);
  const poweringUp = context.arena.slot(1);
  return {
    domains,
    units,
    ports,
    clocks,
    loops,
    events,
    wake,
    oscillations,
    unsettled,
    poweringUp,
  };
}
