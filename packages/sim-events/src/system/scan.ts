// `$fscanf`, `$sscanf` and plusargs: reading values out of text.
import {
  REAL,
  STRING,
  allX,
  allZ,
  encodeBytes,
  parseDigits,
  vectorType,
  DIGIT_BITS,
} from "@lateen/verilog";
import type { Type, Value } from "@lateen/verilog";
import { END_OF_FILE, type Reader } from "./channels";
import { integer, simple, type Arguments, type TaskTable } from "./tasks";

interface Scanned {
  readonly value: Value;
  readonly type: Type;
}

function textReader(text: string): Reader {
  let position = 0;
  return {
    next: () => (position < text.length ? text.charCodeAt(position++) : END_OF_FILE),
    putBack: (byte) => void (byte !== END_OF_FILE && position--),
  };
}

/** The longest text, up to `limit` bytes, that `grows` accepts at every length. */
function take(
  reader: Reader,
  grows: (text: string, next: string) => boolean,
  limit = Infinity,
): string {
  let text = "";
  while (text.length < limit) {
    const byte = reader.next();
    if (byte !== END_OF_FILE && grows(text, String.fromCharCode(byte)))
      text += String.fromCharCode(byte);
    else {
      reader.putBack(byte);
      break;
    }
  }
  return text;
}

const isSpace = (character: string): boolean => " \t\n\r\f\v".includes(character);
const skipSpace = (reader: Reader): string => take(reader, (_, next) => isSpace(next));

const DIGITS: Readonly<Record<string, RegExp>> = {
  b: /[01xz?_]/i,
  o: /[0-7xz?_]/i,
  h: /[\da-fxz?_]/i,
};
const DECIMAL_START = /^([xz?]|[-+]?(\d[\d_]*)?)$/i;
const REAL_START = /^[-+]?(\d*\.?\d*|(\d+\.?\d*|\.\d+)e[-+]?\d*)$/i;

/** `width` is that of the variable, which an x or z at the top fills. */
function scanVector(
  reader: Reader,
  letter: string,
  limit: number,
  width: number,
): Scanned | undefined {
  const digit = DIGITS[letter];
  const grows = (text: string, next: string): boolean =>
    digit ? digit.test(next) && text + next !== "_" : DECIMAL_START.test(text + next);
  const text = take(reader, grows, limit).replaceAll("_", "");
  if (!/[^-+]/.test(text)) return undefined;
  const size = DIGIT_BITS[letter];
  if (size) {
    const filled = /^[xz?]/i.test(text)
      ? text.padStart(Math.ceil(width / size), text.charAt(0))
      : text;
    return { value: parseDigits(filled, size) ?? 0n, type: vectorType(filled.length * size) };
  }
  const type = vectorType(Math.max(width, 4 * text.length + 1), true);
  if (/\d/.test(text)) return { value: BigInt.asUintN(type.width, BigInt(text)), type };
  return { value: /x/i.test(text) ? allX(type.width) : allZ(type.width), type };
}

/** Raw words, the lowest byte first: for `%z`, each with its `bval` after it. */
function scanRaw(reader: Reader, fourState: boolean, width: number): Scanned | undefined {
  const planes = [0n, 0n];
  for (let word = 0; 32 * word < width; word++) {
    for (let index = 0; index < (fourState ? 8 : 4); index++) {
      const byte = reader.next();
      if (byte === END_OF_FILE) return undefined;
      planes[index >> 2] =
        (planes[index >> 2] as bigint) | (BigInt(byte) << BigInt(32 * word + 8 * (index & 3)));
    }
  }
  const [bits = 0n, unknown = 0n] = planes;
  return {
    value: unknown === 0n ? bits : { bits, unknown },
    type: vectorType(32 * Math.ceil(width / 32) + 1),
  };
}

function scanField(
  args: Arguments,
  reader: Reader,
  letter: string,
  limit: number,
  width: number,
): Scanned | undefined {
  const { system, at, call } = args.site;
  if (letter === "m") return { value: at.pathOf(call.scope), type: STRING };
  if (letter === "u" || letter === "z") return scanRaw(reader, letter === "z", width);
  if (letter !== "c") skipSpace(reader);
  if (letter === "c" || letter === "s") {
    const value = take(
      reader,
      (_, next) => letter === "c" || !isSpace(next),
      letter === "c" ? 1 : limit,
    );
    return value === "" ? undefined : { value, type: STRING };
  }
  if (!"efgt".includes(letter)) return scanVector(reader, letter.replace("x", "h"), limit, width);
  const real = Number(take(reader, (text, next) => REAL_START.test(text + next), limit) || NaN);
  if (Number.isNaN(real)) return undefined;
  const { unit, decimals } = system.timeFormat;
  const rounded = Math.round(real * 10 ** decimals) / 10 ** decimals;
  return {
    value: letter === "t" ? rounded * 10 ** (unit - at.body.timescale.unit) : real,
    type: REAL,
  };
}

function widthOf(args: Arguments, position: number): number {
  const type = args.has(position) ? args.type(position) : undefined;
  return type?.kind === "integral" ? type.width : 32;
}

/** Gives the number of arguments assigned. The format is argument 1. */
function scan(args: Arguments, reader: Reader | undefined): bigint {
  const first = reader?.next() ?? END_OF_FILE;
  if (!reader || first === END_OF_FILE) return integer(END_OF_FILE);
  reader.putBack(first);
  let count = 0;
  for (const [whole, skips, limit, letter] of args
    .text(1)
    .matchAll(/%(\*?)(\d*)([a-z])|%%|[^]/gi)) {
    if (letter) {
      const scanned = scanField(
        args,
        reader,
        letter.toLowerCase(),
        Number(limit) || Infinity,
        widthOf(args, 2 + count),
      );
      if (!scanned || !(skips || args.has(2 + count))) break;
      if (!skips) args.set(2 + count++, scanned.value, scanned.type);
    } else if (isSpace(whole)) skipSpace(reader);
    else if (take(reader, (_, next) => next === whole.charAt(0), 1) === "") break;
  }
  return integer(count);
}

function plusarg(args: Arguments, prefix: string): string | undefined {
  const given = args.site.system.environment.plusargs.map(encodeBytes);
  return given.find((text) => text.startsWith(prefix))?.slice(prefix.length);
}

function valuePlusarg(args: Arguments): bigint {
  const [, prefix = "", letter = "s"] = /^(.*)%\d*([a-z])/is.exec(args.text(0)) ?? [];
  const text = plusarg(args, prefix);
  if (text === undefined) return 0n;
  const width = widthOf(args, 1);
  const reader = textReader(text || "0");
  if (letter.toLowerCase() === "s") args.set(1, text, STRING);
  else {
    const scanned = scanField(args, reader, letter.toLowerCase(), Infinity, width);
    if (scanned && (reader.next() === END_OF_FILE || scanned.type === REAL))
      args.set(1, scanned.value, scanned.type);
    else args.set(1, allX(width), vectorType(width));
  }
  return 1n;
}

const scanning = {
  needs: [2, "a source and a format"],
  writes: (position: number) => position >= 2,
} as const;

export const SCAN_TASKS: TaskTable = {
  $sscanf: simple((args) => scan(args, textReader(args.text(0))), scanning),
  $fscanf: simple((args, { channels }) => scan(args, channels.get(args.descriptor(0))), scanning),
  $test$plusargs: simple((args) => BigInt(plusarg(args, args.text(0)) !== undefined), {
    needs: [1, "a name"],
  }),
  $value$plusargs: simple(valuePlusarg, {
    needs: [2, "a format and a variable"],
    writes: (position) => position === 1,
  }),
};
