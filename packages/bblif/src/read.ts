import { DesignError } from "@lateen/netlist";
import { HEADER_WORDS, KIND, KIND_BITS, WORD, inOrder, problem, type Network } from "./network";

interface Section {
  readonly start: number;
  readonly end: number;
}

interface StoredObject {
  readonly kind: number;
  readonly cover: number;
  /** By their place in the file. */
  readonly fanins: readonly number[];
}

const decoder = new TextDecoder();

class Reader {
  readonly #view: DataView;
  readonly #isLittleEndian: boolean;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
  ) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // Words are in the writer's byte order. The name is short, so its length starts with zeros.
    this.#isLittleEndian = bytes[0] !== 0 || bytes[1] !== 0 || bytes[3] === 0;
  }

  refuse(offset: number, fault: string): never {
    throw new DesignError([problem("bblif-corrupt", { file: this.file, offset, fault })]);
  }

  word(offset: number): number {
    return this.#view.getInt32(offset, this.#isLittleEndian);
  }

  section(at: number, what: string): Section {
    const left = this.bytes.length - at - WORD;
    if (left < 0) this.refuse(this.bytes.length, `it ends before its ${what}`);
    const length = this.word(at);
    if (length < 0 || length % WORD !== 0)
      this.refuse(at, `${length} cannot be the length of its ${what}`);
    if (length > left)
      this.refuse(at, `its ${what} should take ${length} bytes, but only ${left} are left`);
    return { start: at + WORD, end: at + WORD + length };
  }

  text({ start, end }: Section, what: string): string {
    const length = this.bytes.subarray(start, end).indexOf(0);
    if (length < 0) this.refuse(start, `${what} has no end`);
    return decoder.decode(this.bytes.subarray(start, start + length));
  }

  objects({ start, end }: Section): Map<number, StoredObject> {
    const objects = new Map<number, StoredObject>();
    for (let at = start; at < end;) {
      const first = at + HEADER_WORDS * WORD;
      const packed = first <= end ? this.word(at + 2 * WORD) : 0;
      const [kind, count] = [packed % 2 ** KIND_BITS, packed >>> KIND_BITS];
      if (first + count * WORD > end) this.refuse(at, "an object runs past the end of its section");
      const needed = kind === KIND.input ? 0 : kind === KIND.output ? 1 : count;
      if (kind < 0 || kind > KIND.output) this.refuse(at, "an object is of no known kind");
      if (count !== needed) this.refuse(at, `a port has ${count} fanins instead of ${needed}`);
      const fanins = Array.from(
        { length: count },
        (_, index) => at - this.word(first + index * WORD),
      );
      objects.set(at, { kind, cover: this.word(at + WORD), fanins });
      at = first + count * WORD;
    }
    return objects;
  }

  /** By their offset within the section, each with the number of fanins that it is for. */
  covers({ start, end }: Section): Map<number, { text: string; fanins: number }> {
    const covers = new Map<number, { text: string; fanins: number }>();
    for (let at = start; at < end;) {
      const next = at + WORD + this.word(at) * WORD;
      if (next <= at + WORD || next > end)
        this.refuse(at, "a function runs past the end of its section");
      const text = this.text({ start: at + WORD, end: next }, "a function");
      const fanins = text.indexOf(" ");
      const level = text[fanins + 1];
      const isLine = (line: string): boolean =>
        line.length === fanins + 2 && /^[01-]* [01]$/.test(line) && line.at(-1) === level;
      if (!text.endsWith("\n") || !text.slice(0, -1).split("\n").every(isLine)) {
        this.refuse(at, "a function is not a cover of 0, 1 and -");
      }
      covers.set(at - start, { text, fanins });
      at = next;
    }
    return covers;
  }
}

/** Throws a `DesignError` that gives the byte at which a file stops making sense. */
export function readBblif(bytes: Uint8Array, file: string): Network {
  if (
    /^\s*(#|\.(model|inputs)\b)/.test(decoder.decode(bytes.subarray(0, 80))) &&
    !bytes.includes(0)
  ) {
    throw new DesignError([problem("bblif-is-text", { file })]);
  }
  const reader: Reader = new Reader(bytes, file);
  const title = reader.section(0, "name");
  const body = reader.section(title.end, "objects");
  const functions = reader.section(body.end, "functions");
  if (functions.end < bytes.length)
    reader.refuse(functions.end, "there is more after the last section");
  const name = reader.text(title, "the name");
  const objects = reader.objects(body);
  const covers = reader.covers(functions);

  const [inputs, outputs]: [number[], number[]] = [[], []];
  const nodes = new Map<number, { fanins: readonly number[]; cover: string }>();
  for (const [at, { kind, cover: offset, fanins }] of objects) {
    if (fanins.some((fanin) => (objects.get(fanin)?.kind ?? KIND.output) === KIND.output)) {
      reader.refuse(at, "a fanin is neither an input nor a node");
    }
    if (kind === KIND.input) inputs.push(at);
    else if (kind === KIND.output) outputs.push(...fanins);
    else {
      const cover = covers.get(offset) ?? reader.refuse(at, "a node has no function");
      if (cover.fanins !== fanins.length) {
        reader.refuse(
          at,
          `a node has ${fanins.length} fanins, but its function takes ${cover.fanins}`,
        );
      }
      nodes.set(at, { fanins, cover: cover.text });
    }
  }
  return (
    inOrder(name, inputs, nodes, outputs) ?? reader.refuse(body.start, "the nodes form a loop")
  );
}
