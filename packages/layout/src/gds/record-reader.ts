import { DesignError } from "@lateen/netlist";
import { gdsProblem } from "./problems";
import { readReal } from "./records";

const utf8 = new TextDecoder();

/** Steps through a stream's records, and reads the data of the current one. */
export class RecordReader {
  private readonly view: DataView;
  private start = 0;
  private end = 0;

  constructor(
    private readonly bytes: Uint8Array,
    readonly file: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Moves to the next record and returns its kind. */
  next(): number {
    this.start = this.end;
    if (this.start + 4 > this.bytes.length) this.cutShort();
    const length = this.view.getUint16(this.start);
    if (length < 4 || length % 2) this.damaged(`a record has the length ${length}`);
    this.end = this.start + length;
    if (this.end > this.bytes.length) this.cutShort();
    return this.view.getUint16(this.start + 2);
  }

  word(index = 0): number {
    return this.view.getUint16(this.place(index, 2));
  }

  integer(): number {
    return this.view.getInt32(this.place(0, 4));
  }

  real(index = 0): number {
    return readReal(this.view, this.place(index, 8));
  }

  text(): string {
    let end = this.end;
    while (end > this.start + 4 && this.bytes[end - 1] === 0) end--;
    return utf8.decode(this.bytes.subarray(this.start + 4, end));
  }

  appendPoints(points: number[]): void {
    if ((this.end - this.start - 4) % 8) this.damaged("a point lacks one of its coordinates");
    for (let at = this.start + 4; at < this.end; at += 4) points.push(this.view.getInt32(at));
  }

  damaged(cause: string): never {
    throw new DesignError([
      gdsProblem("gds-damaged", { file: this.file, byte: this.start, cause }),
    ]);
  }

  private place(index: number, size: number): number {
    const at = this.start + 4 + index * size;
    if (at + size > this.end) this.damaged("a record is too short for its kind");
    return at;
  }

  private cutShort(): never {
    const { file, bytes } = this;
    throw new DesignError([gdsProblem("gds-cut-short", { file, byte: bytes.length })]);
  }
}
