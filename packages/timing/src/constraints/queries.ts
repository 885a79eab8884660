/** The commands that find objects, and those that work on what they give. */
import type { Pin } from "../static/circuit";
import { clockPins } from "../static/clocks";
import { excerpt, type Value } from "../tcl/values";
import { namesIn, type Call, type SdcCommand, type SdcCommands, type SdcContext } from "./call";
import { clocksReaching } from "./generated-clocks";
import type { Miss } from "./misses";
import { fullName, ownName, type DesignObject, type ObjectKind } from "./objects";
import { filterTest, propertyOf } from "./properties";

const ANY_KIND: readonly ObjectKind[] = ["port", "cell", "pin", "net", "clock"];

function handles(found: Iterable<DesignObject>, { objects }: SdcContext): string[] {
  return [...new Set(found)].map((object) => objects.handleOf(object));
}

/** That there are none is a fault only for a constraint that needs some. */
function wholeSet(found: readonly DesignObject[], call: Call, context: SdcContext): string[] {
  const { misses, tcl } = context;
  const list = handles(found, context);
  const miss = { message: `${call.name} finds none`, origin: tcl.origin, isQuiet: true };
  if (list.length === 0) misses.attach(list, [misses.add(miss)]);
  return list;
}

/** The objects of a kind that touch those of `-of_objects`. */
function neighbours(kind: ObjectKind, call: Call, context: SdcContext): DesignObject[] {
  const { objects, circuit } = context;
  const given = call.find(call.word("-of_objects"), ["cell", "net", "pin", "port"]);
  const pins = new Set(
    given.flatMap(({ kind: own, pins: loads, wire = 0, module }) => {
      if (module !== undefined)
        call.refuse("cannot take an instance of a module or its pin as -of_objects");
      return own === "net" ? [...loads, ...(circuit.drivers[wire] ?? [])] : loads;
    }),
  );
  if (kind === "clock") {
    const clocks = clocksReaching(context, [...pins]);
    return objects.all(kind).filter(({ clock }) => clock && clocks.includes(clock));
  }
  const wires = new Set([...pins].map(({ wire }) => wire));
  return objects.all(kind).filter((object) => {
    if (kind === "net") return wires.has(object.wire ?? -1);
    return object.module === undefined && object.pins.some((pin) => pins.has(pin));
  });
}

function query(kind: ObjectKind): SdcCommand {
  return {
    options: "-hierarchical -quiet -regexp -nocase -filter= -of_objects=",
    operands: 1,
    run(call, context) {
      const { objects, misses, circuit, tcl } = context;
      const [patterns = "*"] = call.operands;
      const isQuiet = call.has("-quiet");
      const missed: Miss[] = [...misses.behindList(patterns)];
      const miss = (what: string, quiet: boolean): void => {
        const message = `${call.name} finds no ${kind} ${what}`;
        missed.push(misses.add({ message, origin: tcl.origin, isQuiet: quiet }));
      };
      const how = {
        atAnyLevel: call.has("-hierarchical"),
        isRegular: call.has("-regexp"),
        ignoresCase: call.has("-nocase"),
      };
      const named = (pattern: string): DesignObject[] => {
        const held = objects.heldBy(pattern);
        if (held?.kind === kind) return [held];
        const name = held
          ? fullName(held)
          : kind === "lib_cell"
            ? pattern.replace(/^.*\//, "")
            : pattern;
        const matches = objects.matching(kind, name, how);
        if (matches.length === 0) miss(`named ${name.slice(0, 200)}`, isQuiet);
        return matches;
      };
      // A regular expression keeps its backslashes, which a list would lose.
      const names =
        how.isRegular && typeof patterns === "string"
          ? patterns.trim().split(/\s+/)
          : namesIn(patterns);
      let found = call.has("-of_objects") ? neighbours(kind, call, context) : names.flatMap(named);
      if (call.has("-filter")) found = found.filter(filterTest(call.text("-filter"), circuit));
      if (found.length === 0 && missed.length === 0) miss("that fits", isQuiet);
      const list = handles(found, context);
      misses.attach(list, found.length > 0 ? missed.filter((one) => !one.isQuiet) : missed);
      return list;
    },
  };
}

function allPorts(drives: boolean): SdcCommand {
  return {
    options: "-no_clocks",
    operands: 0,
    run(call, context) {
      const { objects, constraints } = context;
      const clocks = call.has("-no_clocks")
        ? constraints.clocks.flatMap(({ sources }) => sources)
        : [];
      const isWanted = (pin: Pin): boolean => pin.drives === drives && !clocks.includes(pin);
      return handles(
        objects.all("port").filter(({ pins }) => pins.some(isWanted)),
        context,
      );
    },
  };
}

const allRegisters: SdcCommand = {
  options:
    "-cells -data_pins -clock_pins -async_pins -output_pins -level_sensitive -edge_triggered -clock=",
  operands: 0,
  run(call, context) {
    const { objects, circuit } = context;
    const clocks = call.has("-clock") ? call.clocks(call.word("-clock")) : undefined;
    const registers = objects.all("cell").filter(({ gate = -1 }) => {
      const pins = clockPins(circuit, gate);
      const isLatch = circuit.cells[gate]?.storage?.kind === "latch";
      const [own, other] = isLatch
        ? ["-level_sensitive", "-edge_triggered"]
        : ["-edge_triggered", "-level_sensitive"];
      if (pins.length === 0 || (call.has(other) && !call.has(own))) return false;
      return !clocks || clocksReaching(context, pins).some((clock) => clocks.includes(clock));
    });
    if (!call.has("-data_pins", "-clock_pins", "-async_pins", "-output_pins"))
      return wholeSet(registers, call, context);
    const gates = new Set(registers.map(({ gate }) => gate));
    const optionFor = (pin: Pin): string => {
      if (pin.drives) return "-output_pins";
      if (clockPins(circuit, pin.gate).includes(pin)) return "-clock_pins";
      const isData = circuit.cells[pin.gate]?.checks.some(
        ({ data, kind }) => data === pin.name && kind === "setup",
      );
      return isData ? "-data_pins" : "-async_pins";
    };
    const wanted = objects
      .all("pin")
      .filter((one) => gates.has(one.gate) && one.pins.some((pin) => call.has(optionFor(pin))));
    return wholeSet(wanted, call, context);
  },
};

/** A command on collections. What its lists lack, its result lacks too. */
function onCollections(
  operands: number,
  work: (
    lists: (index: number) => DesignObject[],
    call: Call,
    context: SdcContext,
  ) => DesignObject[],
): SdcCommand {
  return {
    options: "-unique",
    operands,
    run(call, context) {
      const { misses, objects } = context;
      const listAt = (index: number): DesignObject[] =>
        namesIn(call.word(index)).flatMap(
          (name) => objects.heldBy(name) ?? call.find(name, ANY_KIND),
        );
      const list = handles(work(listAt, call, context), context);
      misses.attach(
        list,
        call.operands.flatMap((operand) => misses.behindList(operand)),
      );
      return list;
    },
  };
}

const without = onCollections(2, (listAt) => {
  const unwanted = new Set(listAt(1));
  return listAt(0).filter((object) => !unwanted.has(object));
});

function eachObject(
  operands: number,
  answer: (object: DesignObject, call: Call, context: SdcContext) => string,
): SdcCommand {
  return {
    options: "-quiet",
    operands,
    run(call, context): Value {
      const answers = call
        .find(call.word(0), ANY_KIND)
        .map((object) => answer(object, call, context));
      return answers.length === 1 ? (answers[0] ?? "") : answers;
    },
  };
}

const property = eachObject(2, (object, call, { circuit }) =>
  propertyOf(object, call.text(1), circuit),
);

/** Counting is how a script asks whether something exists. */
const count: SdcCommand = {
  options: "",
  operands: 1,
  run(call, { misses }) {
    misses.use(misses.behindList(call.word(0)), false);
    return String(namesIn(call.word(0)).length);
  },
};

export const QUERIES: SdcCommands = {
  ...Object.fromEntries(
    [...ANY_KIND, "lib_cell" as const].flatMap((kind) => [
      [`get_${kind}`, query(kind)],
      [`get_${kind}s`, query(kind)],
    ]),
  ),
  all_inputs: allPorts(true),
  all_outputs: allPorts(false),
  all_clocks: {
    options: "",
    operands: 0,
    run: (call, context) => wholeSet(context.objects.all("clock"), call, context),
  },
  all_registers: allRegisters,
  get_name: eachObject(1, ownName),
  get_full_name: eachObject(1, fullName),
  get_object_name: eachObject(1, fullName),
  get_property: property,
  get_attribute: property,
  sizeof_collection: count,
  remove_from_collection: without,
  delete_from_list: without,
  add_to_collection: onCollections(2, (listAt) => [...listAt(0), ...listAt(1)]),
  filter_collection: onCollections(2, (listAt, call, { circuit }) => {
    const kept = listAt(0).filter(filterTest(call.text(1), circuit));
    if (kept.length === 0) call.miss(`finds nothing that fits ${excerpt(call.text(1))}`);
    return kept;
  }),
};
