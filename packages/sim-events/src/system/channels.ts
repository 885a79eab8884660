// The files that a bench has open.
import { decodeBytes } from "@lateen/verilog";
import type { Environment, OpenFile, Origin } from "./environment";

const BUFFER_BYTES = 1 << 16;
export const END_OF_FILE = -1;

export function latin1Bytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** A source of bytes that can take some back. */
export interface Reader {
  next(): number;
  putBack(byte: number): void;
}

/** An open file with a position, as C's `FILE` is. */
export class Channel implements Reader {
  atEnd = false;
  private position = 0;
  private unwritten = "";
  private readonly ahead = new Uint8Array(BUFFER_BYTES);
  private aheadFrom = 0;
  private aheadTo = 0;
  private readonly returned: number[] = [];

  constructor(
    private readonly file: OpenFile,
    private readonly mode: string,
  ) {
    if (mode.startsWith("a")) this.position = file.size();
  }

  write(text: string): void {
    if (!/[wa+]/.test(this.mode)) return;
    this.unwritten += text;
    if (this.unwritten.length >= BUFFER_BYTES) this.flush();
  }

  flush(): void {
    if (this.unwritten === "") return;
    if (this.mode.startsWith("a")) this.position = this.file.size();
    this.file.write(this.position, latin1Bytes(this.unwritten));
    this.position += this.unwritten.length;
    this.unwritten = "";
    this.aheadTo = 0;
  }

  next(): number {
    if (this.returned.length > 0) return this.returned.pop() as number;
    if (!/[r+]/.test(this.mode)) return END_OF_FILE;
    this.flush();
    if (this.position < this.aheadFrom || this.position >= this.aheadTo) {
      this.aheadFrom = this.position;
      this.aheadTo = this.position + this.file.read(this.position, this.ahead);
    }
    if (this.position < this.aheadTo) return this.ahead[this.position++ - this.aheadFrom] as number;
    this.atEnd = true;
    return END_OF_FILE;
  }

  putBack(byte: number): void {
    if (byte === END_OF_FILE) return;
    this.returned.push(byte);
    this.atEnd = false;
  }

  tell(): number {
    return this.position + this.unwritten.length - this.returned.length;
  }

  /** From the start, the position or the end, as `whence` is 0, 1 or 2. */
  seek(offset: number, whence: number): boolean {
    this.flush();
    const position = offset + ([0, this.tell(), this.file.size()][whence] ?? NaN);
    if (!(position >= 0)) return false;
    this.position = position;
    this.returned.length = 0;
    this.atEnd = false;
    return true;
  }

  close(): void {
    this.flush();
    this.file.close();
  }
}

/** A descriptor has its top bit set. Without it, each bit of the number is a channel. */
const DESCRIPTOR = 2 ** 31;
export const STANDARD_OUTPUT = 1;
const STREAMS = new Map<number, Origin["stream"]>([
  [STANDARD_OUTPUT, "out"],
  [DESCRIPTOR + 1, "out"],
  [DESCRIPTOR + 2, "error"],
]);
const MAX_DESCRIPTORS = 1024;

export class Channels {
  /** What `$ferror` tells. */
  lastError = { code: 0, text: "" };
  private readonly open = new Map<number, Channel>();

  constructor(private readonly environment: Environment) {}

  /** One that the bench has no number for. */
  channel(path: string, mode: string): Channel | undefined {
    const access = {
      writes: /[wa+]/.test(mode),
      creates: !mode.startsWith("r"),
      truncates: mode.startsWith("w"),
    };
    const file =
      path !== "" &&
      /^[rwa](b?\+?|\+b)$/.test(mode) &&
      this.environment.open(decodeBytes(path), access);
    this.lastError = file ? { code: 0, text: "" } : { code: 2, text: "No such file or directory" };
    return file ? new Channel(file, mode) : undefined;
  }

  /** Gives 0 if it fails. With no mode, gives a channel's bit. */
  add(path: string, mode: string | undefined): number {
    const count = mode === undefined ? 30 : MAX_DESCRIPTORS;
    const numbers = Array.from({ length: count }, (_, at) =>
      mode === undefined ? 2 << at : DESCRIPTOR + 3 + at,
    );
    const number = numbers.find((free) => !this.open.has(free));
    const channel = number && this.channel(path, mode ?? "w");
    if (!number || !channel) return 0;
    this.open.set(number, channel);
    return number;
  }

  get(number: number): Channel | undefined {
    const input =
      number === DESCRIPTOR && !this.open.has(number) && this.channel("/dev/stdin", "r");
    if (input) this.open.set(number, input);
    return this.open.get(number);
  }

  /** The single channels in a number. */
  private split(number: number): number[] {
    if (number >= DESCRIPTOR || (number & (number - 1)) === 0) return [number];
    return Array.from({ length: 31 }, (_, bit) => number & (1 << bit)).filter(Boolean);
  }

  write(number: number, text: string, origin: Omit<Origin, "stream">): void {
    for (const one of this.split(number)) {
      const stream = STREAMS.get(one);
      if (stream) this.environment.print(text, { ...origin, stream });
      else this.open.get(one)?.write(text);
    }
  }

  flush(): void {
    for (const channel of this.open.values()) channel.flush();
  }

  close(number: number): void {
    for (const one of this.split(number)) {
      this.open.get(one)?.close();
      this.open.delete(one);
    }
  }

  closeAll(): void {
    for (const number of this.open.keys()) this.close(number);
  }
}
