import { Fault, fault, illegal } from "../fault";
import { DEEPEST_EXPANSION, MOST_EXPANDED_TEXT, MOST_EXPANSIONS } from "../limits";
import type { Place } from "../tree";
import { Footprint, type Carried } from "./environment";
import type { FileFinder } from "./files";
import { keywordsOf, type Keywords } from "./keywords";
import { defineMacro, readMacroText, splitArguments, substitute } from "./macros";
import type { Macro, MacroArgument } from "./macros";
import { PlaceTable, type FileRegion, type Region } from "./places";
import { Scanner, type Token } from "./scanner";
import { INITIAL_SETTINGS, SETTING_DIRECTIVES } from "./settings";

export interface PreprocessorOptions {
  readonly finder: FileFinder;
  readonly carried: Carried;
  readonly keywords: Keywords;
  readonly synthesis: boolean;
  /** The first place that no other text has. */
  readonly firstPlace: Place;
}

export interface Comment {
  readonly text: string;
  readonly place: Place;
}

const NAME = /[ \t]*([a-zA-Z_][\w$]*|\\\S+)/y;
const REST_OF_LINE = /[^\n]*/y;
const PRAGMA = /^\/[/*]\s*(?:synopsys|synthesis|pragma|cadence)\b/;
const CONDITIONALS = new Set(["ifdef", "ifndef", "elsif", "else", "endif"]);
const IGNORED =
  /^((end)?celldefine|(end)?protect|(no)?suppress_faults|(en|dis)able_portfaults|delay_mode_\w+|(no)?accelerate|(no|auto)?expand_vectornets|(no)?remove_(gate|net)names)$/;
const IGNORED_WITH_LINE = /^(default_decay_time|default_trireg_strength|uselib)$/;
const DIRECTIVES =
  /^(define|undef|undefineall|include|line|pragma|resetall|(begin|end)_keywords|__FILE__|__LINE__)$/;

/** Gives the tokens of one source file, with its directives obeyed and its macros expanded. */
export class Preprocessor {
  readonly regions: Region[] = [];
  readonly comments: Comment[] = [];
  readonly faults: Fault[] = [];
  readonly footprint: Footprint;
  nextPlace: Place;
  /** The parser sets it, since `resetall may not stand inside a module. */
  insideModule = false;
  /** Where the last `full_case` comment was. */
  fullCase: Place = -1;
  private readonly table = new PlaceTable(this.regions);
  private readonly outer: { scanner: Scanner; file: FileRegion }[] = [];
  private scanner: Scanner;
  private file: FileRegion;
  /** For each open `ifdef: taking this branch, waiting for one, or past it. */
  private readonly branches: { state: "taking" | "waiting" | "past"; place: Place }[] = [];
  private active = true;
  private translating = true;
  private keywords: Keywords;
  private readonly earlierKeywords: Keywords[] = [];
  private expandedText = 0;

  constructor(
    path: string,
    private readonly options: PreprocessorOptions,
  ) {
    this.footprint = new Footprint(options.carried);
    this.keywords = options.keywords;
    this.nextPlace = options.firstPlace;
    this.file = { start: this.nextPlace, path, text: options.finder.read(path), renumbered: [] };
    this.scanner = this.open(this.file, this.file.text);
  }

  next(): Token {
    for (;;) {
      const token = this.scanner.next(this.keywords);
      const { tag } = token;
      if (tag === "#comment") this.comment(token);
      else if (tag === "#directive") this.tryDirective(token);
      else if (tag === "#end") {
        if (!this.leave()) return this.finish(token);
      } else if (this.active && this.translating) return token;
      else if (this.active && tag === "assert" && this.macro("FORMAL")) {
        this.faults.push(fault("hidden-assertion", {}, token.place));
      }
    }
  }

  private macro(name: string): Macro | undefined {
    return this.footprint.macro(name, this.options.carried);
  }

  private open(region: Region, text: string): Scanner {
    this.regions.push(region);
    this.nextPlace += text.length + 1;
    return new Scanner(text, region.start);
  }

  private enter(region: Region, text: string, use: Place): void {
    this.expandedText += text.length;
    const tooDeep = this.outer.length >= DEEPEST_EXPANSION;
    if (
      tooDeep ||
      this.expandedText > MOST_EXPANDED_TEXT ||
      this.regions.length > MOST_EXPANSIONS
    ) {
      while (this.leave());
      this.scanner.position = this.scanner.text.length;
      this.branches.length = 0;
      if (tooDeep)
        throw fault("too-deep", { what: "macros and includes", limit: DEEPEST_EXPANSION }, use);
      const what = "text that macros and includes add to this file";
      throw fault(
        "too-large",
        { what, limit: `${MOST_EXPANDED_TEXT} characters in ${MOST_EXPANSIONS} uses` },
        use,
      );
    }
    this.outer.push({ scanner: this.scanner, file: this.file });
    this.scanner = this.open(region, text);
    if ("path" in region) this.file = region;
  }

  private leave(): boolean {
    const resumed = this.outer.pop();
    if (resumed) ({ scanner: this.scanner, file: this.file } = resumed);
    return resumed !== undefined;
  }

  private finish(end: Token): Token {
    for (const { place } of this.branches.splice(0))
      this.faults.push(illegal("this `ifdef needs an `endif", place));
    return end;
  }

  private comment({ text, place }: Token): void {
    if (!this.active) return;
    this.comments.push({ text, place });
    if (!PRAGMA.test(text)) return;
    if (text.includes("full_case")) this.fullCase = place;
    const switched = /\b(?:translate|synthesis)[_ ](on|off)\b/.exec(text)?.[1];
    if (switched && this.options.synthesis) this.translating = switched === "on";
  }

  private tryDirective(token: Token): void {
    try {
      if (CONDITIONALS.has(token.text)) this.conditional(token);
      else if (this.active) this.directive(token);
      else if (token.text === "define") readMacroText(this.scanner);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      if (this.translating || thrown.diagnostic.code.startsWith("too-")) this.faults.push(thrown);
    }
  }

  private name({ text, place }: Token): string {
    const name = this.scanner.match(NAME)?.[1];
    if (name === undefined) throw illegal(`\`${text} needs the name of a macro`, place);
    return name.replace(/^\\/, "");
  }

  private conditional(token: Token): void {
    const { text, place } = token;
    const holds = (): boolean => {
      this.scanner.match(/\s*/y);
      return this.macro(this.name(token)) !== undefined;
    };
    if (text === "ifdef" || text === "ifndef") {
      const state = !this.active ? "past" : holds() === (text === "ifdef") ? "taking" : "waiting";
      this.branches.push({ state, place });
    } else {
      const branch = this.branches.at(-1);
      if (!branch) throw illegal(`\`${text} needs an \`ifdef before it`, place);
      if (text === "endif") this.branches.pop();
      else if (branch.state !== "waiting") branch.state = "past";
      else if (text === "else" || holds()) branch.state = "taking";
    }
    this.active = (this.branches.at(-1)?.state ?? "taking") === "taking";
  }

  private directive(token: Token): void {
    const { text, place } = token;
    const setting = SETTING_DIRECTIVES.get(text);
    if (setting) {
      const words =
        this.scanner.match(setting[0])?.[0] ??
        this.expandText(this.scanner.match(REST_OF_LINE)?.[0] ?? "", place);
      this.footprint.settings = { ...this.footprint.settings, ...setting[1](words.trim(), place) };
    } else if (DIRECTIVES.test(text)) this.command(token);
    else if (text === "" && this.scanner.text[this.scanner.position] === '"') this.stringify(place);
    else if (IGNORED_WITH_LINE.test(text)) this.scanner.match(REST_OF_LINE);
    else if (!IGNORED.test(text))
      this.expand(text || (this.scanner.match(/\\(\S+)/y)?.[1] ?? ""), place);
  }

  private command(token: Token): void {
    const { text, place } = token;
    switch (text) {
      case "define":
        return this.define(token);
      case "undef":
        return this.footprint.define(this.name(token), undefined);
      case "undefineall":
        return this.footprint.undefineAll(this.options.carried);
      case "include":
        return this.include(place);
      case "line":
        return this.renumber(place);
      case "pragma":
        if (!this.scanner.match(/[ \t]*\w[^\n]*/y)) throw illegal("`pragma needs a name", place);
        return;
      case "resetall":
        if (this.insideModule) throw illegal("`resetall must stand outside any module", place);
        this.footprint.settings = INITIAL_SETTINGS;
        return;
      case "begin_keywords": {
        const keywords = keywordsOf(this.scanner.match(/\s*"([^"\n]*)"/y)?.[1] ?? "");
        if (!keywords) throw illegal('`begin_keywords takes a version such as "1364-2005"', place);
        this.earlierKeywords.push(this.keywords);
        this.keywords = keywords;
        return;
      }
      case "end_keywords":
        this.keywords = this.earlierKeywords.pop() ?? this.keywords;
        return;
      default:
        return this.insert(this.builtIn(text, place) ?? "", place);
    }
  }

  private builtIn(name: string, place: Place): string | undefined {
    if (name === "__FILE__") return JSON.stringify(this.table.locate(place).file);
    return name === "__LINE__" ? `${this.table.locate(place).line}` : undefined;
  }

  /** Reads `text` as if it stood at `use`. */
  private insert(text: string, use: Place): void {
    const copies = [...text].map((_, offset) => ({ offset, length: 1, from: use }));
    this.enter(
      { start: this.nextPlace, name: "", defined: this.table.locate(use), use, copies },
      text,
      use,
    );
  }

  private define(token: Token): void {
    const name = this.name(token);
    const { text, openString } = readMacroText(this.scanner);
    if (DIRECTIVES.test(name) || CONDITIONALS.has(name) || SETTING_DIRECTIVES.has(name)) {
      throw illegal(`${name} is a directive, so no macro may have that name`, token.place);
    }
    if (openString)
      throw illegal(`a string in the macro ${name} needs its closing quote`, token.place);
    this.footprint.define(
      name,
      defineMacro(name, text, this.table.locate(token.place), token.place),
    );
  }

  private include(place: Place): void {
    const bracketed = this.scanner.match(/[ \t]*<([^>\n]*)>/y)?.[1];
    const token = bracketed === undefined ? this.fileName() : { text: bracketed, place };
    const path = this.footprint.find(token.text, this.file.path, this.options.finder);
    if (path === undefined) throw fault("missing-include", { name: token.text }, token.place);
    const text = this.options.finder.read(path);
    this.enter({ start: this.nextPlace, path, text, renumbered: [] }, text, place);
  }

  private fileName(): Token {
    const { translating } = this;
    this.translating = true;
    const token = this.next();
    this.translating = translating;
    if (token.tag !== "#string")
      throw illegal("`include needs the name of a file, in quotes", token.place);
    return token;
  }

  private renumber(place: Place): void {
    const [, line, file] =
      this.scanner.match(/[ \t]+([1-9]\d*)[ \t]+"([^"\n]*)"[ \t]+[012]\b/y) ?? [];
    if (file === undefined)
      throw illegal('`line takes a number, a "file" and a level of 0, 1 or 2', place);
    // A place in a file that is not here would lead nowhere.
    const path = this.options.finder.find(file, this.file.path);
    if (path !== undefined && this.scanner.start === this.file.start) {
      this.file.renumbered.push({ offset: this.scanner.position, line: Number(line), file: path });
    }
  }

  /** Makes a string of the text up to the closing `", with its macros expanded. */
  private stringify(place: Place): void {
    const inner = this.scanner.match(/"((?:`\\`"|(?!`")[^])*)`"/y)?.[1];
    if (inner === undefined) throw illegal('`" needs another `" to close it', place);
    const pieces = inner
      .split('`\\`"')
      .map((piece) => this.expandText(piece, place).replace(/(?<!\\)"/g, '\\"'));
    this.insert(`"${pieces.join('\\"').replace(/\s*\n\s*/g, " ")}"`, place);
  }

  private expandText(text: string, place: Place): string {
    let result = text;
    for (let count = 0, use; (use = /`([a-zA-Z_][\w$]*)/.exec(result)); count++) {
      if (count > 10 * DEEPEST_EXPANSION || result.length > MOST_EXPANDED_TEXT) {
        throw fault("too-deep", { what: "macros and includes", limit: DEEPEST_EXPANSION }, place);
      }
      const [whole, name = ""] = use;
      let end = use.index + whole.length;
      let expansion = this.builtIn(name, place);
      if (expansion === undefined) {
        const macro = this.defined(name, place);
        const list = macro.formals && splitArguments(result, result.indexOf("(", end));
        expansion = substitute(
          macro,
          list?.items.map((item) => ({ text: item.text, place })) ?? [],
          place,
        ).text;
        end = list?.end ?? end;
      }
      result = result.slice(0, use.index) + expansion + result.slice(end);
    }
    return result;
  }

  private defined(name: string, place: Place): Macro {
    const macro = this.macro(name);
    if (macro) return macro;
    if (name === "")
      throw illegal("` must be followed by the name of a macro or a directive", place);
    if (this.translating) this.footprint.missing.add(name);
    throw fault("undefined-macro", { name }, place);
  }

  private expand(name: string, use: Place): void {
    if (!this.translating) return;
    const macro = this.defined(name, use);
    const { text, copies } = substitute(
      macro,
      macro.formals ? this.macroArguments(macro, use) : [],
      use,
    );
    this.enter({ start: this.nextPlace, name, defined: macro.defined, use, copies }, text, use);
  }

  private macroArguments({ name, formals = [] }: Macro, use: Place): MacroArgument[] {
    // The list may follow the end of the macro that gave this one's name.
    do this.scanner.match(/(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y);
    while (this.scanner.position >= this.scanner.text.length && this.leave());
    const { text, position, start } = this.scanner;
    const list = text[position] === "(" ? splitArguments(text, position) : undefined;
    if (!list) throw fault("macro-arguments", { name, wanted: formals.length, given: 0 }, use);
    this.scanner.position = list.end;
    return list.items.map((item) => ({ text: item.text, place: start + item.offset }));
  }
}
