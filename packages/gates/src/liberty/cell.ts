import { FALL, RISE, TRANSITIONS, opposite } from "./library";
import type {
  Arc,
  Check,
  CheckKind,
  LibraryCell,
  LibraryPin,
  PulseCheck,
  Storage,
  Transition,
} from "./library";
import { namesIn, senseOf, type Sense } from "./logic";
import { readPulses } from "./pulses";
import { attribute, groupsOf, type Group } from "./syntax";
import type { Values } from "./values";

const SPECIAL = ["dont_use", "pad_cell", "is_isolation_cell", "is_level_shifter", "always_on"];
/** SkyWater's power-gating, probe and delay cells carry no mark that keeps them out of logic. */
const SPECIAL_NAME = /lpflow|probe|dly|macro_spare/i;
const SENSES: Readonly<Record<string, Sense>> = {
  positive_unate: "positive",
  negative_unate: "negative",
  non_unate: "both",
};
const WORDS = ["rise", "fall"] as const;

/** A pin with the groups that describe it: its own, then its bus's. */
interface Declared {
  readonly name: string;
  readonly groups: readonly Group[];
}

export function readCell(group: Group, values: Values): LibraryCell {
  const name = group.names[0] ?? "";
  const buses = new Map<string, string[]>();
  const declared: Declared[] = groupsOf(group, "pin").flatMap((pin) =>
    pin.names.map((one) => ({ name: one, groups: [pin] })),
  );
  for (const bus of groupsOf(group, "bus")) {
    const bits = busPins(bus, group, values);
    buses.set(
      bus.names[0] ?? "",
      bits.map((bit) => bit.name),
    );
    declared.push(...bits);
  }
  const storage = readStorage(group, values);
  const pins = new Map<string, LibraryPin>();
  const arcs: Arc[] = [];
  const checks: Check[] = [];
  const pulses: PulseCheck[] = [];
  for (const one of declared) {
    const pin = readPin(one, values);
    if (!pin) continue;
    pins.set(pin.name, pin);
    for (const owner of one.groups) pulses.push(...readPulses(owner, pin.name, values));
    for (const timing of one.groups.flatMap((owner) => groupsOf(owner, "timing"))) {
      const related = attribute(timing, "related_pin") ?? attribute(timing, "related_bus_pins");
      for (const from of (related?.match(/\S+/g) ?? []).flatMap((n) => buses.get(n) ?? n)) {
        arcs.push(...readArcs(timing, from, pin, storage, values));
        checks.push(...readChecks(timing, from, pin.name, values));
      }
    }
  }
  const usable =
    !SPECIAL.some((mark) => attribute(group, mark) === "true") && !SPECIAL_NAME.test(name);
  return {
    name,
    area: values.number(group, "area") ?? 0,
    usable,
    pins,
    buses,
    storage,
    isScan: groupsOf(group, "test_cell").length > 0,
    arcs,
    checks,
    pulses,
  };
}

const WIDEST_BUS = 65_536;

function busPins(bus: Group, cell: Group, values: Values): Declared[] {
  const type = [...groupsOf(cell, "type"), ...groupsOf(values.library, "type")].find(
    ({ names }) => names[0] === attribute(bus, "bus_type"),
  );
  if (!type) throw values.source.error("the bus_type of this bus is not defined", bus.offset);
  const to = values.number(type, "bit_to") ?? 0;
  const from = values.number(type, "bit_from") ?? (values.number(type, "bit_width") ?? 1) - 1;
  const length = Math.abs(from - to) + 1;
  if (length > WIDEST_BUS)
    throw values.source.error(`this bus has over ${WIDEST_BUS} bits`, bus.offset);
  return Array.from({ length }, (_, step) => {
    const bit = to + step * Math.sign(from - to);
    const covers = (name: string): boolean => {
      const [, a, b = a] = /\[(\d+)(?::(\d+))?\]$/.exec(name) ?? [];
      return (bit - Number(a)) * (bit - Number(b)) <= 0;
    };
    const own = groupsOf(bus, "pin").filter(({ names }) => names.some(covers));
    return { name: `${bus.names[0]}[${bit}]`, groups: [...own, bus] };
  });
}

function readPin({ name, groups }: Declared, values: Values): LibraryPin | undefined {
  const first = <T>(read: (group: Group) => T | undefined): T | undefined =>
    groups.map(read).find((value) => value !== undefined);
  const direction = first((group) => attribute(group, "direction"));
  if (direction !== "input" && direction !== "output" && direction !== "inout") return undefined;
  const load = (word: string): number =>
    (first((g) => values.number(g, `${word}_capacitance`) ?? values.number(g, "capacitance")) ??
      values.number(values.library, `default_${direction}_pin_cap`) ??
      0) * values.capacitance;
  const capacitance = [load("rise"), load("fall")] as const;
  const range = (transition: Transition): readonly [number, number] => {
    const key = `${WORDS[transition]}_capacitance_range`;
    const ends = first((group) => {
      const texts = group.attributes.get(key)?.at(-1);
      return texts && values.numbers(group, key, texts).map((end) => end * values.capacitance);
    }) ?? [capacitance[transition]];
    return [Math.min(...ends), Math.max(...ends)];
  };
  const [rising, falling] = [range(RISE), range(FALL)];
  const limit = (key: string, unit: number): number | undefined => {
    const value =
      first((group) => values.number(group, key)) ??
      values.number(values.library, `default_${key}`);
    return value && value * unit;
  };
  return {
    name,
    direction,
    capacitance,
    capacitanceRange: [rising[0], falling[0], rising[1], falling[1]],
    maxSlew: limit("max_transition", values.time),
    maxLoad: limit("max_capacitance", values.capacitance),
    logic: first((group) => values.logic(group, "function")),
    floats: first((group) => values.logic(group, "three_state")),
  };
}

function readStorage(cell: Group, values: Values): Storage | undefined {
  const [group, ...others] = cell.groups.filter(({ kind }) => kind === "ff" || kind === "latch");
  if (!group || others.length > 0) return undefined;
  const isLatch = group.kind === "latch";
  return {
    kind: isLatch ? "latch" : "flipFlop",
    state: group.names[0] ?? "",
    inverse: group.names[1] ?? "",
    clock: values.logic(group, isLatch ? "enable" : "clocked_on"),
    data: values.logic(group, isLatch ? "data_in" : "next_state"),
    clear: values.logic(group, "clear"),
    preset: values.logic(group, "preset"),
    presetWins: attribute(group, "clear_preset_var1") === "H",
  };
}

/** Arcs through an asynchronous set or clear are not timed. */
function readArcs(
  timing: Group,
  from: string,
  pin: LibraryPin,
  storage: Storage | undefined,
  values: Values,
): Arc[] {
  const type = attribute(timing, "timing_type") ?? "combinational";
  const role = type.startsWith("combinational")
    ? "logic"
    : type.startsWith("three_state")
      ? "enable"
      : type.endsWith("_edge") && "launch";
  if (!role) return [];
  const isData = storage?.kind === "latch" && storage.data && namesIn(storage.data).includes(from);
  const derived = role === "logic" && pin.logic ? senseOf(pin.logic, from) : "both";
  const sense = SENSES[attribute(timing, "timing_sense") ?? ""] ?? derived;
  const causes = (output: Transition): readonly Transition[] => {
    if (role === "launch") return [type === "rising_edge" ? RISE : FALL];
    const same = role === "enable" ? RISE : output;
    return sense === "positive" ? [same] : sense === "negative" ? [opposite(same)] : TRANSITIONS;
  };
  const when = values.logic(timing, "when");
  return TRANSITIONS.flatMap((toTransition) => {
    const delay = values.table(timing, `cell_${WORDS[toTransition]}`);
    if (!delay || type.endsWith(`_${WORDS[opposite(toTransition)]}`)) return [];
    const slew = values.table(timing, `${WORDS[toTransition]}_transition`);
    return causes(toTransition).map((fromTransition): Arc => ({
      role: isData ? "latch" : role,
      from,
      to: pin.name,
      fromTransition,
      toTransition,
      delay,
      slew,
      when,
    }));
  });
}

function readChecks(timing: Group, clock: string, data: string, values: Values): Check[] {
  const type = attribute(timing, "timing_type") ?? "";
  const [, word, edge] = /^(setup|hold|recovery|removal)_(rising|falling)$/.exec(type) ?? [];
  if (!word) return [];
  const [kind, when] = [word as CheckKind, values.logic(timing, "when")];
  const clockTransition = edge === "rising" ? RISE : FALL;
  return TRANSITIONS.flatMap((dataTransition): Check[] => {
    const margin = values.table(timing, `${WORDS[dataTransition]}_constraint`);
    return margin ? [{ kind, clock, data, clockTransition, dataTransition, margin, when }] : [];
  });
}
