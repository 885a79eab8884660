import {
  CONFIG_WIDTH,
  FIRST_USER_DEFINED_PAD,
  PAD_COUNT,
  PAD_MODES,
  findMode,
  hexDigits,
  type PadModes,
  type StartUpRequest,
} from "@lateen/caravel-model";
import { FormatError } from "@lateen/project";
import * as v from "valibot";

/** A mode's name, with or without `GPIO_MODE_`, or a word such as `0x1808`. */
export function parseMode(text: string): number | undefined {
  const name = text.trim().toUpperCase();
  const known = PAD_MODES.find((mode) => mode.name === name || mode.name === `GPIO_MODE_${name}`);
  const word = /^0X[\dA-F]+$/.test(name) ? Number(name) : Infinity;
  return known?.word ?? (word < 2 ** CONFIG_WIDTH ? word : undefined);
}

type ModeTexts = Readonly<Record<string, string>>;

export function modeWords(texts: ModeTexts): PadModes {
  return Object.fromEntries(
    Object.entries(texts).map(([pad, text]) => [pad, parseMode(text) ?? 0]),
  );
}

export function modeTexts(words: PadModes): Record<string, string> {
  const textOf = (word: number): string => findMode(word)?.name ?? `0x${hexDigits(word, 4)}`;
  return Object.fromEntries(Object.entries(words).map(([pad, word]) => [pad, textOf(word)]));
}

function modesFrom(first: number): v.GenericSchema<ModeTexts> {
  const isPad = (key: string): boolean =>
    /^(0|[1-9]\d?)$/.test(key) && +key >= first && +key < PAD_COUNT;
  return v.record(
    v.pipe(v.string(), v.check(isPad, `The pads here run from ${first} to 37`)),
    v.pipe(
      v.string(),
      v.check((text) => parseMode(text) !== undefined, "That is not a mode"),
    ),
  );
}

/** `views.caravel` of a project. */
export const caravelSetupSchema = v.object({
  version: v.literal(1),
  /** The top design is simulated inside the chip. */
  harness: v.optional(v.boolean(), false),
  chip: v.optional(v.picklist(["caravel", "caravan"]), "caravel"),
  userProjectId: v.optional(v.pipe(v.string(), v.regex(/^0x[\da-f]{1,8}$/i)), "0x00000000"),
  dll: v.optional(v.boolean(), false),
  /** Power-on modes. */
  userDefines: v.optional(modesFrom(FIRST_USER_DEFINED_PAD), {}),
  /** The modes that start-up firmware gives. */
  modes: v.optional(modesFrom(0), {}),
  /** The bus through which the panel reaches housekeeping. */
  bus: v.optional(v.picklist(["wishbone", "spi"]), "wishbone"),
});
export type CaravelSetup = v.InferOutput<typeof caravelSetupSchema>;

export const NO_CARAVEL: CaravelSetup = v.parse(caravelSetupSchema, { version: 1 });

/** Throws `FormatError`, naming the field, unless the view is good or absent. */
export function readCaravelSetup(stored: unknown): CaravelSetup {
  const { success, output, issues } = v.safeParse(caravelSetupSchema, stored ?? NO_CARAVEL);
  if (success) return output;
  const field = ["views.caravel", v.getDotPath(issues[0])].filter(Boolean).join(".");
  throw new FormatError("damaged", `lateen.json: ${field}: ${issues[0].message}.`);
}

export function startUpOf({ chip, userDefines, modes }: CaravelSetup): StartUpRequest {
  return { chip, userDefines: modeWords(userDefines), modes: modeWords(modes) };
}
