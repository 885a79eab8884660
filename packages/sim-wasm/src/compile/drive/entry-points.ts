import { SETTLED, type Slot } from "../abi";
import type { Context } from "../plan/context";
import type { Plan } from "../plan/plan";
import {
  assign,
  call,
  expression,
  literal,
  stored,
  variable,
  when,
  type Procedure,
  type Statement,
} from "../schedule/program";
import { increment, set, Stepper } from "./stepper";

/** The i32s through which `run` talks to the kernel. */
export interface RunControl {
  readonly halt: Slot;
  readonly edges: Slot;
}

/** A clock's slot, and the code for each of its edges. */
interface ClockCode {
  readonly slot: Slot;
  readonly rise: Statement[];
  readonly fall: Statement[];
}

const RETURN_SETTLED: Statement = { kind: "return", value: literal(SETTLED) };

/** The procedures of `DesignExports`. */
export function entryPoints(context: Context, plan: Plan, control: RunControl): Procedure[] {
  const stepper = new Stepper(context, plan);
  const clocks = plan.clocks.map((clock): ClockCode => {
    return { slot: clock.slot, rise: stepper.edge(clock, 1), fall: stepper.edge(clock, 0) };
  });
  const status = variable(32);
  // A register may have been written while its reset is active, so every reset fires anew.
  const rearmResets = plan.domains.flatMap(({ kind, previous }) =>
    kind === "reset" && previous ? [set(previous, 0)] : [],
  );
  const powerUp: Statement[] = [
    ...plan.wake,
    set(plan.poweringUp, 1),
    call(stepper.settleFully, [], status),
    set(plan.poweringUp, 0),
    { kind: "return", value: status },
  ];
  return [
    { name: "powerUp", returns: true, body: powerUp },
    {
      name: "settle",
      returns: true,
      body: [...rearmResets, ...plan.wake, ...stepper.settleOrReturn(), RETURN_SETTLED],
    },
    toggle(stepper, clocks),
    run(clocks, control, plan.events.sites.length > 0),
  ];
}

function toggle(stepper: Stepper, clocks: readonly ClockCode[]): Procedure {
  const mask = variable(32);
  const invert = clocks.map(({ slot }, index) => {
    const bit = expression("extract", 1, [mask], index);
    return assign(stored(slot), expression("xor", 1, [stored(slot), bit]));
  });
  const dispatch: Statement = {
    kind: "branch",
    subject: mask,
    cases: clocks.map((_, index) => [2 ** index]),
    arms: [
      ...clocks.map(({ slot, rise, fall }) => [when(stored(slot), fall, rise)]),
      [...invert, ...stepper.settleOrReturn()],
    ],
  };
  return { name: "toggle", parameters: [mask], returns: true, body: [dispatch, RETURN_SETTLED] };
}

function run(clocks: readonly ClockCode[], control: RunControl, canHalt: boolean): Procedure {
  const clock = variable(32);
  const wanted = variable(32);
  const done = variable(32);
  const count: Statement[] = [
    increment(done),
    assign(stored(control.edges), done),
    when(expression("eq", 1, [done, wanted]), [{ kind: "break" }]),
    ...(canHalt ? [when(stored(control.halt), [{ kind: "break" }])] : []),
  ];
  const loops = clocks.map(({ slot, rise, fall }): Statement[] => [
    { kind: "loop", body: [when(stored(slot), [], [...rise, ...count]), ...fall, ...count] },
  ]);
  const cases = clocks.map((_, index) => [index]);
  return {
    name: "run",
    parameters: [clock, wanted],
    returns: true,
    body: [
      set(control.edges, 0),
      when(wanted, [{ kind: "branch", subject: clock, cases, arms: [...loops, []] }]),
      RETURN_SETTLED,
    ],
  };
}
