import { designError, type SourceLocation } from "@lateen/netlist";
import {
  activeAtPowerOn,
  CONFIG_WIDTH,
  findMode,
  hexDigits,
  PAD_MODES,
  type PadModes,
} from "../spec/modes";
import { ALL_PADS, FIRST_USER_DEFINED_PAD, isDigital, listPads, type Chip } from "../spec/pads";

const DEFINED_PADS = ALL_PADS.slice(FIRST_USER_DEFINED_PAD);
const macroOf = (pad: number): string => `USER_CONFIG_GPIO_${pad}_INIT`;
const literal = (word: number): string => `13'h${hexDigits(word, 4)}`;

/** The text of `user_defines.v`. Pads that `modes` leaves out are as shipped. */
export function writeUserDefines(modes: PadModes): string {
  const padLine = (pad: number): string => {
    const word = activeAtPowerOn(pad, modes);
    const mode = findMode(word);
    return `\`define ${macroOf(pad).padEnd(24)} ${mode ? `\`${mode.name}` : literal(word)}`;
  };
  return [
    "// The mode of each pad at power-on. Pads 0 to 4 are fixed.",
    "// Firmware's first transfer replaces all of them, so it has to stage them again.",
    "`ifndef __USER_DEFINES_H",
    "`define __USER_DEFINES_H",
    "",
    ...PAD_MODES.map(({ name, word }) => `\`define ${name.padEnd(33)} ${literal(word)}`),
    "",
    ...DEFINED_PADS.map(padLine),
    "",
    "`endif",
    "",
  ].join("\n");
}

interface Macro {
  readonly body: string;
  readonly src: SourceLocation;
}

function refuse(src: SourceLocation, message: string, fix: string): never {
  throw designError({ code: "bad-user-defines", message, fix, src });
}

const COMMENTS = /\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))/g;
const DIRECTIVES =
  /`(?:(define)[^\S\n]+(\w+)((?:\\\n|.)*)|(ifdef|ifndef|elsif|undef)\s+(\w+)|(else|endif)\b)/g;

/** The macros that a Verilog preprocessor would know at the end of the text. */
function readMacros(text: string, file: string): Map<string, Macro> {
  const code = text
    .replace(/\r\n?/g, "\n")
    .replace(COMMENTS, (comment) => comment.replace(/[^\n]/g, " "));
  const macros = new Map<string, Macro>();
  const branches: { active: boolean; taken: boolean }[] = [];
  let [line, counted] = [1, 0];
  for (const match of code.matchAll(DIRECTIVES)) {
    line += code.slice(counted, match.index).split("\n").length - 1;
    counted = match.index;
    const src = { file, line, column: match.index - code.lastIndexOf("\n", match.index) };
    const directive = match[1] ?? match[4] ?? match[6];
    const name = match[2] ?? match[5] ?? "";
    if (directive === "ifdef" || directive === "ifndef") {
      const active = macros.has(name) === (directive === "ifdef");
      branches.push({ active, taken: active });
    } else if (directive === "elsif" || directive === "else" || directive === "endif") {
      const { taken } =
        branches.pop() ?? refuse(src, `\`${directive} has no \`ifdef before it`, "Remove it.");
      const active = !taken && (directive === "else" || macros.has(name));
      if (directive !== "endif") branches.push({ active, taken: taken || active });
    } else if (branches.every(({ active }) => active)) {
      if (directive === "undef") macros.delete(name);
      else macros.set(name, { body: (match[3] ?? "").replaceAll("\\\n", " ").trim(), src });
    }
  }
  return macros;
}

const LITERAL = /^(\d*)\s*'([hbo]|d(?=[\s\d_]+$))\s*([\da-f][\da-f_]*)$/i;
const BASES: Readonly<Record<string, string>> = { h: "0x", b: "0b", o: "0o", d: "" };

function wordOf(name: string, { body, src }: Macro, macros: ReadonlyMap<string, Macro>): number {
  const fix = "Give it a mode, such as `GPIO_MODE_USER_STD_OUTPUT, or a literal such as 13'h1808.";
  let text = body;
  for (let depth = 0; /^`\w+$/.test(text); depth++) {
    if (text === "`GPIO_MODE_INVALID")
      refuse(src, `${name} is still the placeholder GPIO_MODE_INVALID`, fix);
    if (depth > macros.size) refuse(src, `${name} is defined in terms of itself`, fix);
    // The file's own values count, since they are what would be built.
    const known = PAD_MODES.find((mode) => `\`${mode.name}` === text);
    text =
      macros.get(text.slice(1))?.body ??
      (known
        ? literal(known.word)
        : refuse(src, `${name} refers to ${text}, which is not defined`, fix));
  }
  const [, size, base = "", digits] = LITERAL.exec(text) ?? [];
  const word =
    digits === undefined ? NaN : Number(BASES[base.toLowerCase()] + digits.replaceAll("_", ""));
  if (!Number.isInteger(word))
    refuse(src, `${name} is ${text.slice(0, 40) || "empty"}, which is not a mode`, fix);
  if (word >= 2 ** CONFIG_WIDTH || (size && Number(size) !== CONFIG_WIDTH)) {
    refuse(src, `${name} is ${text.slice(0, 40)}, but a mode has 13 bits`, fix);
  }
  return word;
}

/** The power-on modes in the text of a `user_defines.v`. Throws `DesignError`, with the line. */
export function readUserDefines(
  text: string,
  options: { readonly chip?: Chip; readonly file?: string } = {},
): PadModes {
  const { chip = "caravel", file = "user_defines.v" } = options;
  const macros = readMacros(text, file);
  const pads = DEFINED_PADS.filter((pad) => isDigital(chip, pad));
  const missing = pads.filter((pad) => !macros.has(macroOf(pad)));
  if (missing[0] !== undefined) {
    const fix = `Add a line such as: \`define ${macroOf(missing[0])} \`GPIO_MODE_MGMT_STD_INPUT_NOPULL`;
    refuse({ file, line: 1, column: 1 }, `there is no power-on mode for ${listPads(missing)}`, fix);
  }
  const entries = pads.flatMap((pad) => {
    const macro = macros.get(macroOf(pad));
    return macro ? [[pad, wordOf(macroOf(pad), macro, macros)] as const] : [];
  });
  return Object.fromEntries(entries);
}
