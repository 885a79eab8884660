// `$display` and its kin, and the tasks that report errors.
import {
  STRING,
  bitsOf,
  knownOnes,
  packBits,
  unknownOf,
  formatValue,
  numberOf,
  planDisplay,
  formatReal,
} from "@lateen/verilog";
import type { DisplayPiece, Expression, FormatSpec, Type, Value } from "@lateen/verilog";
import { STANDARD_OUTPUT } from "./channels";
import type { Severity } from "./system";
import { Arguments, simple, type CallSite, type SystemTask, type TaskTable } from "./tasks";

type Formatter = (values: Value[]) => string;

/** How `%t` shows a time. `unit` is a power of ten of a second. */
export interface TimeFormat {
  readonly unit: number;
  readonly decimals: number;
  readonly suffix: string;
  readonly width: number;
}

function timeText({ system, at }: CallSite, spec: FormatSpec, value: Value, type: Type): string {
  const { unit, suffix, width, decimals: usual } = system.timeFormat;
  const decimals = spec.precision ?? usual;
  const shift = at.body.timescale.unit - unit;
  let digits: string;
  if (typeof value === "number") {
    const scaled = shift < 0 ? value / 10 ** -shift : value * 10 ** shift;
    digits = formatReal(scaled, { ...spec, letter: "f", width: 0, precision: decimals });
  } else if (typeof value === "bigint" && type.kind === "integral") {
    const number = numberOf(value, type);
    const [size, power] = [number < 0n ? -number : number, shift + decimals];
    const text =
      `${power < 0 ? size / 10n ** BigInt(-power) : size * 10n ** BigInt(power)}`.padStart(
        decimals + 1,
        "0",
      );
    digits =
      (number < 0n ? "-" : "") +
      (decimals > 0 ? `${text.slice(0, -decimals)}.${text.slice(-decimals)}` : text);
  } else digits = formatValue({ ...spec, letter: "d", width: 0 }, value, type);
  const room = spec.width ?? width;
  return spec.left
    ? (digits + suffix).padEnd(room)
    : (digits + suffix).padStart(room, spec.zeros ? "0" : " ");
}

function pieceFormatter(site: CallSite, piece: DisplayPiece, formatted: boolean): Formatter {
  if (typeof piece === "string") return () => piece;
  const { spec, argument } = piece;
  const { at, call } = site;
  const asText = (text: string): string => formatValue({ ...spec, letter: "s" }, text, STRING);
  if (spec.letter === "m") return () => asText(at.pathOf(call.scope));
  if (spec.letter === "l") return () => asText(`work.${at.body.name}`);
  if (!argument) return () => `<%${spec.letter}>`;
  const { type } = argument;
  const position = call.args.indexOf(argument);
  if (type.kind === "void") return () => " ";
  if (spec.letter === "t") return (values) => timeText(site, spec, values[position] as Value, type);
  if (spec.letter === "u" || spec.letter === "z")
    return (values) => rawBytes(values[position] as Value, type, spec.letter === "z");
  if (spec.letter === "v") return (values) => asText(String(values[position]));
  if (type.kind === "real" && !formatted)
    return (values) => bareReal(site, spec, argument, values[position] as number);
  return (values) => formatValue(spec, values[position] as Value, type);
}

/** Words with their lowest byte first. In four states, each has its `bval` after it. */
function rawBytes(value: Value, type: Type, fourState: boolean): string {
  const { bits, width } = packBits(value, type);
  const planes = fourState ? [bitsOf(bits), unknownOf(bits)] : [knownOnes(bits)];
  let text = "";
  for (let low = 0n; low < width; low += 32n) {
    for (const plane of planes)
      for (const byte of [0n, 8n, 16n, 24n])
        text += String.fromCharCode(Number((plane >> (low + byte)) & 255n));
  }
  return text;
}

/** As Icarus shows a real that has no format. */
function bareReal({ at }: CallSite, spec: FormatSpec, argument: Expression, value: number): string {
  const { unit, precision } = at.body.timescale;
  if (argument.kind === "system" && argument.name === "$realtime")
    return value.toFixed(unit - precision);
  if (!Number.isFinite(value)) return formatReal(value, spec);
  const power = Number(value.toExponential(5).split("e")[1]);
  const fixed = power >= -4 && power < 6;
  const text = formatReal(value, {
    ...spec,
    letter: fixed ? "f" : "e",
    precision: fixed ? 5 - power : 5,
  });
  return power === 5 ? `${text}.` : text;
}

/** For the arguments from `first` on. With `hasFormat`, that one is a format even if no literal. */
function formatter(site: CallSite, first: number, radix = "d", hasFormat = false): Formatter {
  const args = site.call.args.slice(first);
  const planned = (format?: string): Formatter => {
    const pieces = planDisplay(args, radix, format).map((piece) =>
      pieceFormatter(site, piece, typeof piece === "string" || !piece.bare),
    );
    return (values) => pieces.reduce((text, piece) => text + piece(values), "");
  };
  const [format] = args;
  if (!hasFormat || (format?.kind === "constant" && format.text !== undefined)) return planned();
  return (values) => planned(new Arguments(site, values).text(first))(values);
}

function printer(
  radix: string,
  ending: string,
  toFile: boolean,
  postponed?: SystemTask["postponed"],
): SystemTask {
  return {
    postponed,
    needs: [Number(toFile), "a file"],
    prepare(site) {
      const format = formatter(site, Number(toFile), radix);
      return (values) => {
        const channel = toFile ? new Arguments(site, values).descriptor(0) : STANDARD_OUTPUT;
        site.system.print(channel, format(values) + ending, site.call.place);
      };
    },
  };
}

function stringWriter(radix: string, hasFormat: boolean): SystemTask {
  return {
    needs: [1 + Number(hasFormat), "a variable to write, and what to write"],
    writes: (position) => position === 0,
    prepare(site) {
      const format = formatter(site, 1, radix, hasFormat);
      return (values) => new Arguments(site, values).set(0, format(values), STRING);
    },
  };
}

function reporter(severity: Severity): SystemTask {
  return {
    prepare(site) {
      const [first] = site.call.args;
      const hasCode =
        severity === "fatal" &&
        first?.type.kind === "integral" &&
        !(first.kind === "constant" && first.text !== undefined);
      const format = formatter(site, Number(hasCode));
      return (values) => site.system.complain(severity, format(values), site.at, site.call);
    },
  };
}

const sformatf: SystemTask = {
  needs: [1, "a format"],
  prepare: (site) => formatter(site, 0, "d", true),
};

function inRadix(suffix: string): [string, SystemTask][] {
  const radix = suffix || "d";
  const printers = ["", "f"].flatMap((file): [string, SystemTask][] => [
    [`$${file}display${suffix}`, printer(radix, "\n", file !== "")],
    [`$${file}write${suffix}`, printer(radix, "", file !== "")],
    [`$${file}strobe${suffix}`, printer(radix, "\n", file !== "", "once")],
    [`$${file}monitor${suffix}`, printer(radix, "\n", file !== "", "onChange")],
  ]);
  return [...printers, [`$swrite${suffix}`, stringWriter(radix, false)]];
}

export const DISPLAY_TASKS: TaskTable = {
  ...Object.fromEntries(["", "b", "o", "h"].flatMap(inRadix)),
  $sformat: stringWriter("d", true),
  $sformatf: sformatf,
  $psprintf: sformatf,
  $info: reporter("info"),
  $warning: reporter("warning"),
  $error: reporter("error"),
  $fatal: reporter("fatal"),
  $monitoron: simple((_, { monitors }) => monitors.enable(true)),
  $monitoroff: simple((_, { monitors }) => monitors.enable(false)),
  $timeformat: simple((args, system) => {
    system.timeFormat = {
      unit: args.number(0, system.design.precision) || 0,
      decimals: Math.min(Math.max(args.number(1) || 0, 0), 100),
      suffix: args.has(2) ? args.text(2) : "",
      width: Math.min(args.number(3, 20) || 0, 1000),
    };
  }),
};
