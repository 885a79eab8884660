import { placeAt } from "@lateen/gates";
import { designError, type DesignError, type SourceLocation } from "@lateen/netlist";

const WORD = /(?:\s|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$))*("[^"\n]*"|\S*)/y;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The words of a SPEF file, without its comments. */
export class SpefWords {
  /** Empty at the end. */
  next = "";
  private end = 0;
  private previous = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.take();
  }

  /** Where the word that was taken last starts. */
  get place(): SourceLocation {
    return placeAt(this.file, this.text, this.previous);
  }

  /** The next word is such as `*CAP`, or there is none. `*12` is a name. */
  get isAtKeyword(): boolean {
    return this.next === "" || (this.next[0] === "*" && this.next.charAt(1) > "9");
  }

  get isAtNumber(): boolean {
    return (
      NUMBER.test(this.next) ||
      (this.next.includes(":") && this.next.split(":").every((part) => NUMBER.test(part)))
    );
  }

  take(): string {
    const word = this.next;
    this.previous = this.end - word.length;
    WORD.lastIndex = this.end;
    this.next = WORD.exec(this.text)?.[1] ?? "";
    this.end = WORD.lastIndex;
    return word;
  }

  accept(word: string): boolean {
    return this.next === word && this.take() === word;
  }

  name(): string {
    const isKeyword = this.isAtKeyword;
    const word = this.take();
    if (isKeyword)
      throw this.error(
        word ? `expected a name, not ${word.slice(0, 40)}` : "the file ends too soon",
      );
    return word;
  }

  /** Of a triple such as `1:2:3`, the typical value. */
  number(): number {
    const isNumber = this.isAtNumber;
    const word = this.take();
    const parts = word.split(":");
    const value = Number(parts[parts.length >> 1]);
    if (isNumber && value >= 0 && value < 1e15) return value;
    throw this.error(
      word
        ? `expected a number of 0 or more, not "${word.slice(0, 40)}"`
        : "the file ends too soon",
    );
  }

  error(message: string, fix?: string): DesignError {
    return designError({ code: "spef", message, fix, src: this.place });
  }
}
