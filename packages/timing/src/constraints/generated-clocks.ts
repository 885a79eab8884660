/** The waveform of a generated clock, from its master's. */
import { FALL, RISE, TRANSITIONS, opposite, type Transition } from "@lateen/gates";
import type { Pin } from "../static/circuit";
import type { Call, SdcContext } from "./call";
import type { Clock, Derivation } from "./constraints";

/** The clocks defined on a pin's wire, or on one that reaches it through logic. */
export function clocksReaching(
  { constraints, circuit }: SdcContext,
  pins: readonly Pin[],
  except?: Clock,
): Clock[] {
  const found = new Set<Clock>();
  const wires = new Set(pins.map(({ wire }) => wire));
  for (const wire of wires) {
    const here = constraints.clocks.filter(
      (clock) => clock !== except && clock.sources.some((pin) => pin.wire === wire),
    );
    here.forEach((clock) => found.add(clock));
    for (const { gate, name } of here.length > 0 ? [] : (circuit.drivers[wire] ?? [])) {
      for (const { role, from, to } of circuit.cells[gate]?.arcs ?? []) {
        const input = role === "logic" && to === name && circuit.pinOf(gate, from);
        if (input) wires.add(input.wire);
      }
    }
  }
  return [...found];
}

type Waveform = Pick<Clock, "period" | "edges"> & { readonly derivation: Derivation };

/** The master's edges are numbered from 1, rising first. */
function fromEdges(call: Call, master: Clock, timeUnit: number): Waveform {
  const numbers = call.numbers("-edges");
  const shifts = call.has("-edge_shift") ? call.numbers("-edge_shift") : [0, 0, 0];
  if (
    numbers.length !== 3 ||
    shifts.length !== 3 ||
    !numbers.every((n) => Number.isInteger(n) && n > 0)
  )
    call.refuse("needs three -edges, counted from 1, and as many in -edge_shift");
  const directions = numbers.map((number): Transition => (number % 2 === 1 ? RISE : FALL));
  const [rise = 0, fall = 0, again = 0] = numbers.map(
    (number, index) =>
      master.edges[directions[index] ?? RISE] +
      Math.floor((number - 1) / 2) * master.period +
      (shifts[index] ?? 0) * timeUnit,
  );
  if (!(rise < fall && fall < again)) call.refuse("needs -edges that come one after another");
  const causes = [directions.slice(0, 1), directions.slice(1, 2)] as const;
  return {
    period: again - rise,
    edges: [rise, fall],
    derivation: { master, causes, isCombinational: false },
  };
}

function fromRatio(call: Call, master: Clock): Waveform {
  const isCombinational = call.has("-combinational");
  if (!isCombinational && !call.has("-multiply_by", "-divide_by"))
    call.refuse("needs -divide_by, -multiply_by, -edges or -combinational");
  const factor = (option: string): number => (call.has(option) ? call.number(option) : 1);
  const ratio = factor("-divide_by") / factor("-multiply_by");
  const period = master.period * ratio;
  const [first, second] = master.edges;
  // A divider of even ratio toggles on rising edges alone, whatever its master's duty cycle.
  const [rise, fall] =
    ratio % 2 === 0 ? [first, first + period / 2] : [first * ratio, second * ratio];
  const duty = factor("-duty_cycle");
  if (!(duty > 0 && duty < 100)) call.refuse("needs a -duty_cycle between 0 and 100");
  const causes = ratio === 1 ? ([[RISE], [FALL]] as const) : ([TRANSITIONS, TRANSITIONS] as const);
  return {
    period,
    edges: [rise, call.has("-duty_cycle") ? rise + (period * duty) / 100 : fall],
    derivation: { master, causes, isCombinational: isCombinational || ratio === 1 },
  };
}

export function generatedWaveform(call: Call, master: Clock, timeUnit: number): Waveform {
  const plain = call.has("-edges") ? fromEdges(call, master, timeUnit) : fromRatio(call, master);
  if (!call.has("-invert")) return plain;
  const { period, edges, derivation } = plain;
  const causes = [derivation.causes[opposite(RISE)], derivation.causes[opposite(FALL)]] as const;
  return {
    period,
    edges: [edges[FALL], edges[RISE] + period],
    derivation: { ...derivation, causes },
  };
}
