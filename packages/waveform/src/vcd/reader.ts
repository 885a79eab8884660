import { DesignError } from "@lateen/netlist";
import { ByteNormalizer } from "@lateen/text";
import { Gunzip } from "fflate";
import { Body } from "./body";
import { StoreFull } from "./change-store";
import { Header, WIDEST_VARIABLE } from "./header";
import { Malformed, Scanner } from "./scanner";
import { storedSignals } from "./signals";
import { VcdTrace } from "./trace";

const PIECE = 1 << 18;
/** Compressed data can grow a thousandfold, so it is unpacked in smaller pieces. */
const COMPRESSED_PIECE = 1 << 14;
const LONGEST_TOKEN = WIDEST_VARIABLE + 64;

/**
 * Reads a VCD file, gzipped or not, from its pieces, which it does not keep. Whatever comes before
 * a fault is returned, with the fault among its `problems`; if that is nothing, it throws.
 */
export async function readVcd(
  file: string,
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<VcdTrace> {
  const reader = new VcdReader(file);
  for await (const piece of pieces) if (!reader.push(piece)) break;
  return reader.end();
}

class VcdReader {
  private readonly scanner: Scanner;
  private readonly header: Header;
  private readonly normalizer = new ByteNormalizer();
  private readonly buffer = new Uint8Array(LONGEST_TOKEN + PIECE + 2);
  private used = 0;
  private body: Body | undefined;
  /** The file's first bytes, until there are enough to tell what it is. */
  private magic: number[] | undefined = [];
  private gunzip: Gunzip | undefined;
  private stopped = false;
  private endsLine = true;

  constructor(file: string) {
    this.scanner = new Scanner(file);
    this.scanner.bytes = this.buffer;
    this.header = new Header(this.scanner);
  }

  /** False once there is no use in more. */
  push(piece: Uint8Array): boolean {
    this.guarded(() => this.unpack(piece));
    return !this.stopped;
  }

  end(): VcdTrace {
    const { scanner, header } = this;
    this.guarded(() => this.readLastBytes());
    if (header.variables.length === 0) {
      if (!this.stopped) {
        const unread = this.magic?.length === 0 ? "the file is empty" : "this is not a VCD file";
        const why = header.hasBegun ? "the file declares no variables" : unread;
        scanner.report("error", "vcd-malformed", why, header.hasBegun ? scanner.line : 1);
      }
      throw new DesignError(scanner.problems.filter(({ severity }) => severity === "error"));
    }
    const { store, timestamps, widths } = this.body ?? new Body(scanner, header.streams);
    const streams = header.streams.map((stream, id) =>
      stream.width > 0 ? stream : { ...stream, width: widths[id] || 1 },
    );
    return new VcdTrace({
      scopes: header.scopes,
      signals: storedSignals(header.variables, streams, (stream) => store.varies(stream)),
      varCount: header.variables.length,
      timescale: header.timescale,
      problems: scanner.problems,
      timestamps,
      store,
    });
  }

  private guarded(step: () => void): void {
    if (this.stopped) return;
    try {
      step();
    } catch (error) {
      this.stopped = true;
      if (error instanceof Malformed) this.scanner.report("error", "vcd-malformed", error.message);
      else if (error instanceof StoreFull) {
        this.scanner.report("error", "vcd-too-large", "the changes exceed the limit of 2 GiB");
      } else if (isGzipError(error)) {
        this.scanner.report(
          "error",
          "vcd-gzip",
          `the compressed data is damaged: ${error.message}`,
        );
      } else throw error;
    }
  }

  private unpack(piece: Uint8Array): void {
    if (this.magic) {
      const held = this.magic;
      const [first, second, third] = [...held, ...piece.subarray(0, 3)];
      if (third === undefined) return void held.push(...piece);
      this.magic = undefined;
      if (first === 0x1f && second === 0x8b) this.gunzip = new Gunzip((bytes) => this.take(bytes));
      else if ((first === 0 || first === 0xfe) && second === 0 && third === 0) {
        throw new Malformed("this is not a VCD file; if it is FST, convert it with fst2vcd");
      }
      if (held.length > 0) this.unpack(Uint8Array.from(held));
    }
    if (!this.gunzip) return this.take(piece);
    for (let start = 0; start < piece.length; start += COMPRESSED_PIECE) {
      this.gunzip.push(piece.slice(start, start + COMPRESSED_PIECE));
    }
  }

  private take(bytes: Uint8Array): void {
    this.append(this.normalizer.push(bytes));
  }

  private append(bytes: Uint8Array): void {
    const { buffer } = this;
    for (let start = 0; start < bytes.length; start += PIECE) {
      const piece = bytes.subarray(start, start + PIECE);
      buffer.set(piece, this.used);
      this.used += piece.length;
      this.endsLine = (buffer[this.used - 1] ?? 0) <= 32;
      // A carriage return waits too, since a line feed may follow.
      let limit = buffer[this.used - 1] === 13 ? this.used - 1 : this.used;
      while (limit > 0 && (buffer[limit - 1] ?? 0) > 32) limit--;
      this.parse(limit);
      if (this.used > LONGEST_TOKEN) {
        throw new Malformed(
          `a word of more than ${WIDEST_VARIABLE} bytes is no part of a VCD file`,
        );
      }
    }
  }

  private parse(limit: number): void {
    const { scanner, header } = this;
    scanner.position = 0;
    scanner.limit = limit;
    if (!this.body && header.parse()) this.body = new Body(scanner, header.streams);
    this.body?.parse();
    this.buffer.copyWithin(0, scanner.position, this.used);
    this.used -= scanner.position;
  }

  private readLastBytes(): void {
    const warn = (message: string): void =>
      this.scanner.report("warning", "vcd-truncated", `the file seems cut short: ${message}`);
    try {
      this.gunzip?.push(new Uint8Array(0), true);
    } catch (error) {
      if (!isGzipError(error)) throw error;
      warn("its compressed data ends early");
    }
    this.append(this.normalizer.end());
    const { line } = this.scanner;
    try {
      if (this.body) this.body.mayBeCut = !this.endsLine;
      this.parse(this.used);
    } catch (error) {
      if (!(error instanceof Malformed) || this.endsLine) throw error;
      this.scanner.line = line;
    }
    if (!this.body) warn("it ends among the declarations");
    else if (this.used > 0) warn("its last line is left out, since it may be incomplete");
    else if (this.body.isInsideCommand) warn("it ends before a $end");
    else if (!this.endsLine) warn("its last line has no line end");
  }
}

/** fflate's errors carry a number. */
function isGzipError(error: unknown): error is Error {
  return error instanceof Error && "code" in error && typeof error.code === "number";
}
