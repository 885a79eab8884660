import { at } from "@lateen/netlist";
import { ChangeStore, STATES, Tag } from "./change-store";
import { CodeTable } from "./code-table";
import { WIDEST_VARIABLE, type Stream } from "./header";
import { Malformed, quoted, type Scanner } from "./scanner";
import { Timestamps } from "./timestamps";

/** For each byte, one more than its index in `STATES`; 0 if it is no state. */
const STATE_OF = new Uint8Array(256);
for (const [index, state] of [...STATES].entries()) {
  STATE_OF[state.charCodeAt(0)] = STATE_OF[state.toUpperCase().charCodeAt(0)] = index + 1;
}
const ZERO = 1;
const X = 3;
const Z = 4;
const [HASH, DOLLAR, B, P, R, S] = Array.from("#$bprs", (char) => char.charCodeAt(0));
const LOWER_CASE = 32;

/** Reads the value changes that follow a file's declarations. */
export class Body {
  readonly store: ChangeStore;
  readonly timestamps: Timestamps;
  /** Each stream's width: as declared, or that of its longest value if it was declared as 0. */
  readonly widths: Int32Array;
  /** Set for the file's last bytes if no line end follows them, so that they may be cut short. */
  mayBeCut = false;
  private readonly codes: CodeTable;
  private readonly payload = new Uint8Array(WIDEST_VARIABLE);
  private readonly realPayload = new DataView(this.payload.buffer);
  private inComment = false;
  /** How many timestamps came before the `$dumpvars` that is still open. */
  private dumpOpenedAt: number | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly streams: readonly Stream[],
  ) {
    this.store = new ChangeStore(streams.map(({ kind }) => kind === "event"));
    this.timestamps = new Timestamps(scanner);
    this.widths = Int32Array.from(streams, ({ width }) => width);
    this.codes = new CodeTable(streams.map(({ code }) => code));
  }

  /** Some tools never close `$dumpvars`, so it counts as open only until time moves on. */
  get isInsideCommand(): boolean {
    return this.inComment || (this.dumpOpenedAt === this.timestamps.count && this.dumpOpenedAt > 0);
  }

  /** Reads what is at hand. It leaves a value whose code has not arrived for the next time. */
  parse(): void {
    const { scanner } = this;
    const { bytes } = scanner;
    while (scanner.token()) {
      const { start, position: end, line } = scanner;
      const first = bytes[start] ?? 0;
      if (this.inComment || first === DOLLAR) {
        this.command(scanner.raw());
      } else if (first === HASH) {
        this.timestamps.read();
      } else if (STATE_OF[first] !== 0 && end > start + 1) {
        scanner.start++;
        const stream = this.stream(1);
        const state = (STATE_OF[first] ?? 0) - 1;
        if (state < Tag.bits) this.add(stream, state, 0);
        else this.vector(stream, start, start + 1);
      } else {
        const letter = first | LOWER_CASE;
        const isScalar = STATE_OF[first] !== 0;
        if (!isScalar && letter !== B && letter !== R && letter !== S) this.refuse(letter);
        if (!scanner.token()) {
          scanner.position = start;
          scanner.line = line;
          return;
        }
        if (isScalar && scanner.line !== line) {
          scanner.line = line;
          throw new Malformed("this value has no identifier code");
        }
        if (isScalar) this.vector(this.stream(1), start, end);
        else if (letter === B) this.vector(this.stream(end - start - 3, line), start + 1, end);
        else if (letter === R) this.real(this.stream(0, line), start + 1, end);
        else this.text(this.stream(0, line), start + 1, end);
      }
    }
  }

  private refuse(letter: number): never {
    const hint = letter === P ? " (port values of extended VCD cannot be read)" : "";
    const found = quoted(this.scanner.raw());
    throw new Malformed(`expected a value change or a timestamp, but found ${found}${hint}`);
  }

  private command(word: string): void {
    if (this.inComment) this.inComment = !word.endsWith("$end");
    else if (word === "$end") this.dumpOpenedAt = undefined;
    else if (/^\$dump[a-z]+$/.test(word)) this.dumpOpenedAt = this.timestamps.count;
    else if (/^\$(var|scope|enddefinitions)$/.test(word)) {
      throw new Malformed(`${word} comes after the end of the declarations`);
    } else if (/^\$(comment|date|version|vcdclose|timezero|upscope|attr\w+)$/.test(word)) {
      this.inComment = true;
    } else this.refuse(0);
  }

  /** The stream of the code that the scanner has just passed, for a value of at least `bits`. */
  private stream(bits: number, valueLine?: number): number {
    const { scanner } = this;
    const stream = this.codes.find(scanner.bytes, scanner.start, scanner.position);
    if (stream < 0) {
      const strayed = valueLine !== undefined && valueLine !== scanner.line;
      scanner.line = valueLine ?? scanner.line;
      throw new Malformed(
        strayed
          ? "this value has no identifier code"
          : `no variable has the identifier code ${quoted(scanner.raw())}`,
      );
    }
    if (this.mayBeCut) {
      const rivals = this.codes.continuing(scanner.raw());
      if (rivals.some((rival) => at(this.widths, rival) >= bits)) throw new Malformed("ambiguous");
    }
    return stream;
  }

  private add(stream: number, tag: number, length: number): void {
    const { timestamps } = this;
    const index = timestamps.index < 0 ? timestamps.enter() : timestamps.index;
    this.store.add(stream, index, tag, this.payload, length);
  }

  private vector(stream: number, from: number, end: number): void {
    const { bytes } = this.scanner;
    const { payload } = this;
    // PyMTL writes Python's literals, as in b0b0101.
    let start = end - from > 2 && bytes[from + 1] === B && bytes[from] === 48 ? from + 2 : from;
    if (end - start > (this.widths[stream] ?? 0) || end === start) {
      start = this.fit(stream, start, end);
    }
    let length = 0;
    let significant = 0;
    let seen = 0;
    let place = end;
    for (; place - start >= 8; place -= 8) {
      let byte = 0;
      for (let bit = place - 8; bit < place; bit++) {
        const digit = (bytes[bit] ?? 0) ^ 48;
        seen |= digit;
        byte = (byte << 1) | digit;
      }
      payload[length++] = byte;
      if (byte !== 0) significant = length;
    }
    let top = 0;
    for (let bit = start; bit < place; bit++) {
      const digit = (bytes[bit] ?? 0) ^ 48;
      seen |= digit;
      top = (top << 1) | digit;
    }
    payload[length] = top;
    if (top !== 0) significant = length + 1;
    if (seen > 1) this.logic(stream, start, end);
    else if (significant > 1 || (payload[0] ?? 0) > 1) this.add(stream, Tag.bits, significant);
    else this.add(stream, significant, 0);
  }

  /** Where an overlong value starts once its padding is dropped. */
  private fit(stream: number, start: number, end: number): number {
    const { bytes } = this.scanner;
    const { width, kind } = at(this.streams, stream);
    if (width === 0 && end - start <= WIDEST_VARIABLE) {
      this.widths[stream] = Math.max(at(this.widths, stream), end - start);
      return start;
    }
    if (end === start) throw new Malformed("this value has no bits");
    const kept = end - width;
    const lead = STATE_OF[bytes[kept] ?? 0];
    const padding = lead === X || lead === Z ? lead : ZERO;
    const isPadding = (byte: number): boolean => STATE_OF[byte] === padding;
    if (bytes.subarray(start, kept).every(isPadding)) return kept;
    this.checkStates(start, end);
    const holds = kind === "bits" ? `has ${width}` : `is of kind ${kind}`;
    throw new Malformed(`this value has ${end - start} bits, but its variable ${holds}`);
  }

  private logic(stream: number, from: number, end: number): void {
    const { bytes } = this.scanner;
    const stateAt = (place: number): number => STATE_OF[bytes[place] ?? 0] ?? 0;
    // Drop what left-extension brings back, so that equal values are stored alike.
    let start = from;
    const lead = stateAt(start);
    const extendsItself = (state: number): boolean => state === X || state === Z;
    if (extendsItself(lead)) while (start + 1 < end && stateAt(start + 1) === lead) start++;
    else while (stateAt(start) === ZERO && !extendsItself(stateAt(start + 1))) start++;
    if (start + 1 === end && extendsItself(lead)) return this.add(stream, lead - 1, 0);
    let length = 0;
    for (let place = end - 1; place >= start; place -= 2) {
      const low = stateAt(place);
      const high = place > start ? stateAt(place - 1) : 0;
      if (low === 0 || (high === 0 && place > start)) this.checkStates(start, end);
      this.payload[length++] = low | (high << 4);
    }
    this.add(stream, Tag.logic, length);
  }

  private checkStates(start: number, end: number): void {
    const wrong = this.scanner.bytes.subarray(start, end).find((byte) => STATE_OF[byte] === 0);
    if (wrong === undefined) return;
    const found = quoted(String.fromCharCode(wrong));
    throw new Malformed(`${found} is not the state of a bit (0, 1, x, z, u, w, h, l or -)`);
  }

  private real(stream: number, start: number, end: number): void {
    let text = "";
    for (let place = start; place < end; place++) {
      text += String.fromCharCode(this.scanner.bytes[place] ?? 0);
    }
    let value = text === "" ? NaN : Number(text);
    if (Number.isNaN(value)) {
      if (/^[+-]?(inf(inity)?|1\.#inf)$/i.test(text))
        value = text[0] === "-" ? -Infinity : Infinity;
      else if (!/^[+-]?(nan|1\.#(qnan|ind))/i.test(text)) {
        throw new Malformed(`${quoted(text)} is not a real number`);
      }
    }
    this.realPayload.setFloat64(0, value, true);
    this.add(stream, Tag.real, 8);
  }

  private text(stream: number, start: number, end: number): void {
    if (end - start > this.payload.length) {
      throw new Malformed(`a string may have at most ${this.payload.length} bytes`);
    }
    this.payload.set(this.scanner.bytes.subarray(start, end));
    this.add(stream, Tag.text, end - start);
  }
}
