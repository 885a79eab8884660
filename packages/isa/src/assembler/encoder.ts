// From a mnemonic and its operands to instruction words.
import { at, type SourceLocation } from "@lateen/netlist";
import { onesOf, placeField, widthOf } from "../description/model";
import type { Description, Field, Instruction, Register, Shorthand } from "../description/model";
import { refuse, suggestion } from "../problems";
import { formulaOf, parseFormula, type Formula, type Names } from "./expressions";
import { statementsOf, tokensOf, type Token } from "./tokens";

/** The program around an instruction. */
export interface Site extends Names {
  /** Of the next word. */
  readonly address: bigint;
  /** Whether a name is a place in the program. */
  isLabel(token: Token): boolean;
  emit(word: () => bigint): void;
  /** Picks among the rows of a shorthand, given whether each one's condition holds. */
  choose(holds: readonly boolean[]): number;
}

/** One way to write a mnemonic's operands. */
interface Form {
  readonly syntax: string;
  readonly template: readonly Token[];
  readonly fieldOf: (name: string) => Field | undefined;
  readonly instruction?: Instruction;
  readonly shorthand?: Shorthand;
}

type Captures = ReadonlyMap<string, readonly Token[]>;

const DEEPEST = 8;
/** Keeps the search for where an operand ends short. */
const MOST_TOKENS = 200;

export class Encoder {
  private readonly description: Description;
  private readonly forms = new Map<string, Form[]>();
  private readonly elements = new Map<string, { file: Register; index: number }>();
  private readonly operators = new Map<string, Formula>();

  constructor(description: Description) {
    this.description = description;
    const add = (
      { mnemonic, syntax, src }: Instruction | Shorthand,
      form: Omit<Form, "syntax" | "template">,
    ): void => {
      const template = tokensOf({ text: syntax, src });
      this.forms.set(mnemonic, [
        ...(this.forms.get(mnemonic) ?? []),
        { ...form, syntax, template },
      ]);
    };
    for (const instruction of description.instructions) {
      add(instruction, {
        instruction,
        fieldOf: (name) => instruction.operands.find((field) => field.name === name),
      });
    }
    for (const shorthand of description.shorthands) {
      add(shorthand, {
        shorthand,
        fieldOf: (name) => description.fields.find((field) => field.name === name),
      });
    }
    for (const file of description.registers.values()) {
      if (!file.isFile) continue;
      file.elements.forEach(({ name, aliases }, index) => {
        for (const each of [name, ...aliases]) this.elements.set(each, { file, index });
      });
    }
  }

  /** Applies one of the description's operators, such as `%hi`. */
  operator(name: string, value: bigint, src: SourceLocation, site: Names, depth = 0): bigint {
    const { operators } = this.description;
    const text =
      operators.get(name) ??
      refuse("isa-unknown", { what: "operator", name, ...suggestion(name, operators.keys()) }, src);
    if (depth > DEEPEST)
      refuse("isa-limit", { what: "operators inside operators", most: DEEPEST }, src);
    const formula = this.operators.get(name) ?? formulaOf(tokensOf({ text, src }), src);
    this.operators.set(name, formula);
    return formula({
      symbol: (token) => (token.text === "x" ? value : site.symbol({ ...token, src })),
      operator: (inner, argument) => this.operator(inner, argument, src, site, depth + 1),
    });
  }

  encode({ text, src }: Token, operands: readonly Token[], site: Site, depth = 0): void {
    const forms =
      this.forms.get(text) ??
      this.forms.get(text.toLowerCase()) ??
      refuse(
        "isa-unknown",
        { what: "instruction", name: text, ...suggestion(text, this.forms.keys()) },
        src,
      );
    if (depth > DEEPEST)
      refuse("isa-limit", { what: "shorthands inside shorthands", most: DEEPEST }, src);
    if (operands.length > MOST_TOKENS)
      refuse("isa-limit", { what: "tokens in one instruction", most: MOST_TOKENS }, src);
    const fitting = forms.flatMap((form) => {
      const captures = this.match(form, 0, operands);
      return captures ? [{ ...form, captures }] : [];
    });
    const [first] = fitting;
    if (first?.instruction) {
      const { instruction, captures } = first;
      return site.emit(() => this.wordOf(instruction, captures, site));
    }
    const filled = (template: string, captures: Captures): Token[][] =>
      statementsOf(template, "", "//").map((line) =>
        tokensOf(line).flatMap((token, index) => {
          // An expansion's first word is its mnemonic, even if an operand has that name.
          const captured = index > 0 ? captures.get(token.text) : undefined;
          return captured ? this.bracketed(captured, src) : [{ ...token, src }];
        }),
      );
    const holds = fitting.map(({ shorthand, captures }) => {
      const [[, ...condition] = []] = filled(`if ${shorthand?.condition || "1"}`, captures);
      return formulaOf(condition, src)(site) !== 0n;
    });
    const chosen = fitting[site.choose(holds)];
    if (!chosen?.shorthand) {
      const written = new Set(forms.map(({ syntax }) => `${text} ${syntax}`.trim()));
      refuse(
        "asm-operands",
        { mnemonic: text, forms: [...written].join(", or ") },
        operands[0]?.src ?? src,
      );
    }
    for (const [mnemonic, ...rest] of filled(chosen.shorthand.expansion, chosen.captures)) {
      if (mnemonic) this.encode(mnemonic, rest, site, depth + 1);
    }
  }

  private bracketed(tokens: readonly Token[], src: SourceLocation): readonly Token[] {
    if (tokens.length === 0) return [{ kind: "number", text: "0", src }];
    if (tokens.length === 1 || this.registerIn(tokens)) return tokens;
    return [
      { kind: "symbol", text: "(", src: at(tokens, 0).src },
      ...tokens,
      { kind: "symbol", text: ")", src },
    ];
  }

  private registerIn(tokens: readonly Token[]): { file: Register; index: number } | undefined {
    const [name, ...more] = tokens[0]?.text === "%" ? tokens.slice(1) : tokens;
    return name && more.length === 0 ? this.elements.get(name.text) : undefined;
  }

  /** Shares the operands out among the template's names, from its token `position` on. */
  private match(form: Form, position: number, tokens: readonly Token[]): Captures | undefined {
    const part = form.template[position];
    if (!part) return tokens.length === 0 ? new Map() : undefined;
    if (part.kind !== "name") {
      return tokens[0]?.text === part.text
        ? this.match(form, position + 1, tokens.slice(1))
        : undefined;
    }
    const file = form.fieldOf(part.text)?.file;
    const follower = form.template[position + 1]?.text;
    const comma = tokens.findIndex(({ text }) => text === ",");
    for (let length = 0; length <= (comma < 0 ? tokens.length : comma); length++) {
      if (tokens[length]?.text !== follower) continue;
      const taken = tokens.slice(0, length);
      const register = this.registerIn(taken);
      const isNumber =
        !register && (length === 0 ? follower === "(" && !file : parseFormula(taken) !== undefined);
      const suits = file
        ? register?.file === file || (isNumber && this.description.settings.power)
        : isNumber;
      const rest = suits ? this.match(form, position + 1, tokens.slice(length)) : undefined;
      if (rest) return new Map([...rest, [part.text, taken]]);
    }
    return undefined;
  }

  private wordOf(
    { operands, patterns, src: place }: Instruction,
    captures: Captures,
    site: Site,
  ): bigint {
    return operands.reduce((word, field) => {
      const tokens = captures.get(field.name) ?? [];
      const src = tokens[0]?.src ?? place;
      const register = this.registerIn(tokens);
      const value = register ? BigInt(register.index) : this.valueOf(field, tokens, site);
      checkFits(field, value, src);
      return word | placeField(field, value);
    }, at(patterns, 0).match);
  }

  private valueOf(field: Field, tokens: readonly Token[], site: Site): bigint {
    const { valueNames, settings } = this.description;
    const own = valueNames.get(field.name);
    const names: Names = {
      symbol: (token) => own?.get(token.text) ?? site.symbol(token),
      operator: site.operator,
    };
    const value = parseFormula(tokens)?.(names) ?? 0n;
    if (field.kind === "relative") {
      // In Power's assembly a plain number is the distance itself.
      const isDistance = settings.power && !tokens.some((token) => site.isLabel(token));
      if (value > onesOf(settings.addressWidth)) return value;
      return BigInt.asIntN(settings.addressWidth, isDistance ? value : value - site.address);
    }
    // `@l` gives a signed half, which an unsigned field takes as its bits.
    const [mark, half] = tokens.slice(-2);
    if (mark?.text === "@" && half?.text === "l" && field.kind === "unsigned")
      return BigInt.asUintN(16, value);
    // 0xffffffff is a way to write -1.
    const isWord =
      value <= onesOf(settings.wordWidth) && value >= 0n && widthOf(field) <= settings.wordWidth;
    return isWord && (field.kind === "signed" || field.kind === "either")
      ? BigInt.asIntN(settings.wordWidth, value)
      : value;
  }
}

function checkFits(field: Field, value: bigint, src: SourceLocation): void {
  const width = widthOf(field);
  const name = field.kind === "relative" ? `the distance to ${field.name}` : field.name;
  const last = at(field.pieces, field.pieces.length - 1);
  const step = last.low === undefined ? 2 ** last.width : field.isPair ? 2 : 1;
  const isSigned = field.kind === "signed" || field.kind === "relative";
  const least = isSigned || field.kind === "either" ? ~onesOf(width - 1) : 0n;
  const most = onesOf(isSigned ? width - 1 : width) + 1n - BigInt(step);
  if (value % BigInt(step) !== 0n)
    refuse("asm-multiple", { name, value: String(value), step }, src);
  if (value < least || value > most) {
    refuse(
      "asm-range",
      { name, value: String(value), least: String(least), most: String(most) },
      src,
    );
  }
}
