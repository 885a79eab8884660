// The tasks that open, read and position files, and that load and save memories.
import { DesignError } from "@lateen/netlist";
import { decodeText } from "@lateen/text";
import {
  STRING,
  decodeBytes,
  formatValue,
  loadImage,
  parseImage,
  positionIn,
  textToBits,
} from "@lateen/verilog";
import type { IntegralType, Type, Value, Vector } from "@lateen/verilog";
import { elementCount } from "../model/signal";
import { problem } from "../problems";
import { StoredReference, keysChanged, keysOf, type Reference } from "../runtime/references";
import type { Dictionary } from "@lateen/verilog";
import { END_OF_FILE, type Channel } from "./channels";
import { integer, simple, type Arguments, type SystemTask, type TaskTable } from "./tasks";

/** The words of any array of vectors, by address. */
interface Rows {
  readonly type: IntegralType;
  readonly low: number;
  readonly high: number;
  get(address: number): Vector | undefined;
  set(address: number, word: Vector): void;
  /** After the last `set`. */
  done(): void;
}

function leafOf(type: Type): Type {
  return "element" in type ? leafOf(type.element) : type;
}

/** In an array of arrays, an address counts words, each dimension from its lower index. */
function fixedRows(
  array: StoredReference,
  outer: Extract<Type, { kind: "array" }>,
): Omit<Rows, "type"> {
  const low = outer.element.kind === "array" ? 0 : Math.min(outer.range.left, outer.range.right);
  const at = (address: number): Reference => {
    let [row, rest] = [array, address - low];
    for (let type: Type = outer; type.kind === "array"; type = type.element) {
      const size = elementCount(type.element);
      row = row.at(
        positionIn(
          type.range,
          Math.min(type.range.left, type.range.right) + Math.floor(rest / size),
        ),
      );
      rest %= size;
    }
    return row;
  };
  const high = low + elementCount(outer) - 1;
  return {
    low,
    high,
    get: (address) => at(address).get() as Vector,
    set: (address, word) => at(address).set(word),
    done() {},
  };
}

function rowsOf(args: Arguments, position: number): Rows {
  const reference = args.values[position] as unknown as Reference;
  const outer = args.type(position);
  const type = leafOf(outer);
  if (type.kind !== "integral" || outer === type)
    throw args.site.system.misuse(args.site.call, "an array of vectors");
  if (outer.kind === "array" && reference instanceof StoredReference)
    return { type, ...fixedRows(reference, outer) };
  const whole = reference.get();
  const done = (): void => reference.set(whole);
  if (Array.isArray(whole)) {
    const [low, step] =
      outer.kind === "array"
        ? [Math.min(outer.range.left, outer.range.right), outer.range]
        : [0, undefined];
    const place = (address: number): number => (step ? positionIn(step, address) : address);
    return {
      type,
      low,
      high: low + whole.length - 1,
      done,
      get: (at) => whole[place(at)] as Vector,
      set: (at, word) => void (whole[place(at)] = word),
    };
  }
  const dictionary = whole as Dictionary;
  const set = (address: number, word: Vector): void => {
    dictionary.entries.set(BigInt(address), word);
    keysChanged(dictionary);
  };
  return {
    type,
    low: 0,
    high: Number.MAX_SAFE_INTEGER,
    done,
    set,
    get: (at) => dictionary.entries.get(BigInt(at)) as Vector,
  };
}

/** The addresses that arguments 2 and 3 give. Nothing, after a warning, if they are out of range. */
function rangeOf(args: Arguments, { low, high }: Rows): [number, number] | undefined {
  const ends: [number, number] = [args.number(2, low), args.number(3, high)];
  if (ends.every((end) => end >= low && end <= high)) return ends;
  const { system, call } = args.site;
  system.warn(problem("range-outside-memory", { name: call.name }), call.place);
  return undefined;
}

function readMemory(args: Arguments, binary: boolean): void {
  const { system, call } = args.site;
  const rows = rowsOf(args, 1);
  const file = decodeBytes(args.text(0));
  const opened = system.environment.open(file, { writes: false, creates: false, truncates: false });
  if (!opened) return system.warn(problem("file-not-read", { name: call.name, file }), call.place);
  const bytes = new Uint8Array(opened.size());
  opened.read(0, bytes);
  opened.close();
  const range = rangeOf(args, rows);
  if (!range) return;
  try {
    const dropped = loadImage(
      parseImage(file, decodeText(bytes), binary, rows.type.width),
      ...range,
      rows.set,
    );
    if (dropped > 0) system.warn(problem("image-does-not-fit", { file, dropped }), call.place);
  } catch (thrown) {
    if (!(thrown instanceof DesignError)) throw thrown;
    system.fail(...thrown.diagnostics);
  }
  rows.done();
}

function writeMemory(args: Arguments, letter: string): void {
  const { system, call } = args.site;
  const rows = rowsOf(args, 1);
  const range = rangeOf(args, rows);
  const channel = range && system.channels.channel(args.text(0), "w");
  if (!range) return;
  if (!channel)
    return system.warn(
      problem("file-not-written", { name: call.name, file: decodeBytes(args.text(0)) }),
      call.place,
    );
  const spec = { letter, upperCase: false, left: false, zeros: false, plus: false };
  const line = (address: number): string =>
    `${formatValue(spec, rows.get(address) as Value, rows.type)}\n`;
  const [start, finish] = range;
  const outer = args.type(1);
  if (outer.kind === "associative") {
    const keys = keysOf(
      (args.values[1] as unknown as Reference).get() as Dictionary,
      outer.key,
    ).map(Number);
    for (const key of keys)
      if (key >= start && key <= finish) channel.write(`@${key.toString(16)}\n${line(key)}`);
  } else {
    for (let count = 0; count <= Math.abs(finish - start); count++) {
      if (count % 16 === 0) channel.write(`// 0x${count.toString(16).padStart(8, "0")}\n`);
      channel.write(line(start + Math.sign(finish - start) * count));
    }
  }
  channel.close();
}

function readBytes(channel: Channel, count: number, stop = END_OF_FILE): string {
  let text = "";
  for (
    let byte = 0;
    text.length < count && byte !== stop && (byte = channel.next()) !== END_OF_FILE;
  ) {
    text += String.fromCharCode(byte);
  }
  return text;
}

function readBinary(args: Arguments, channel: Channel): number {
  const whole = args.values[0] as unknown as Reference;
  const type = args.type(0);
  const single = { low: 0, high: 0, set: (_: number, word: Vector) => whole.set(word), done() {} };
  const rows = type.kind === "integral" ? { ...single, type } : rowsOf(args, 0);
  const size = Math.ceil(rows.type.width / 8);
  const first = type.kind === "integral" ? 0 : args.number(2, rows.low);
  const last = Math.min(rows.high, first + args.number(3, Infinity) - 1);
  let total = 0;
  for (let address = first; address >= rows.low && address <= last; address++) {
    const bytes = readBytes(channel, size);
    if (bytes === "") break;
    total += bytes.length;
    rows.set(address, BigInt.asUintN(rows.type.width, textToBits(bytes.padEnd(size, "\0"))));
  }
  rows.done();
  return total;
}

function readLine(args: Arguments, channel: Channel): number {
  const type = args.type(0);
  const line = readBytes(channel, type.kind === "integral" ? type.width >> 3 : Infinity, 10);
  if (line !== "") args.set(0, line, STRING);
  return line.length;
}

/** A function of the file in argument `position`, which gives `failure` if that is not open. */
function onFile(
  position: number,
  failure: number,
  run: (args: Arguments, channel: Channel) => number,
  more?: Partial<SystemTask>,
): SystemTask {
  return simple(
    (args, { channels }) => {
      const channel = channels.get(args.descriptor(position));
      return integer(channel ? run(args, channel) : failure);
    },
    { needs: [position + 1, "a file"], ...more },
  );
}

const ofMemory = (written: boolean) =>
  ({ needs: [2, "a file's name and a memory"], memory: { position: 1, written } }) as const;

export const FILE_TASKS: TaskTable = {
  $fopen: simple(
    (args, { channels }) =>
      integer(channels.add(args.text(0), args.has(1) ? args.text(1) : undefined)),
    { needs: [1, "a file's name"] },
  ),
  // From before Verilog-2001 gave `$fopen` a mode.
  ...Object.fromEntries(
    [..."rwa"].map((mode) => [
      `$fopen${mode}`,
      simple((args, { channels }) => integer(channels.add(args.text(0), mode)), {
        needs: [1, "a file's name"],
      }),
    ]),
  ),
  $fclose: simple((args, { channels }) => channels.close(args.descriptor(0)), {
    needs: [1, "a file"],
  }),
  $fflush: simple((_, { channels }) => channels.flush()),
  $fgetc: onFile(0, END_OF_FILE, (_, channel) => channel.next()),
  $ungetc: onFile(1, END_OF_FILE, (args, channel) => (channel.putBack(args.number(0) & 255), 0)),
  $fputc: onFile(
    1,
    END_OF_FILE,
    (args, channel) => (channel.write(String.fromCharCode(args.number(0) & 255)), 0),
  ),
  $fgets: onFile(1, 0, readLine, { writes: (position) => position === 0 }),
  $fread: onFile(1, 0, readBinary, { memory: { position: 0, written: true } }),
  $feof: onFile(0, END_OF_FILE, (_, channel) => Number(channel.atEnd)),
  $ftell: onFile(0, END_OF_FILE, (_, channel) => channel.tell()),
  $fseek: onFile(0, END_OF_FILE, (args, channel) =>
    channel.seek(args.number(1), args.number(2)) ? 0 : END_OF_FILE,
  ),
  $rewind: onFile(0, END_OF_FILE, (_, channel) => (channel.seek(0, 0) ? 0 : END_OF_FILE)),
  $ferror: simple(
    (args, { channels: { lastError } }) => {
      args.set(1, lastError.text, STRING);
      return integer(lastError.code);
    },
    { needs: [2, "a file and a variable"], writes: (position) => position === 1 },
  ),
  $readmemh: simple((args) => readMemory(args, false), ofMemory(true)),
  $readmemb: simple((args) => readMemory(args, true), ofMemory(true)),
  $writememh: simple((args) => writeMemory(args, "h"), ofMemory(false)),
  $writememb: simple((args) => writeMemory(args, "b"), ofMemory(false)),
};
