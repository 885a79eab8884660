import { escapeXml } from "@lateen/text";
import type { WaveJson } from "./wavejson";

/** A field of a register. One with no name is drawn as unused. */
export interface BitField {
  readonly bits: number;
  readonly name?: string | undefined;
  /** Lines of text under the field, such as its access and reset value. */
  readonly attr?: string | readonly string[] | undefined;
  /** One of WaveDrom's fill colours, 2 to 7. */
  readonly type?: number | undefined;
}

export interface BitFieldOptions {
  /** In pixels; 800 if absent. */
  readonly width?: number | undefined;
  /** How many lines to wrap the bits into; 1 if absent. */
  readonly lanes?: number | undefined;
  readonly fontSize?: number | undefined;
}

/**
 * WaveDrom reads tags in text as markup, and writes attributes as they are. So it gets these
 * stand-ins, which Unicode keeps for such use, and its output has them turned into entities.
 */
const MARKUP = "&<>\"'";
const FIRST_STAND_IN = 0xfdd0;

function withStandIns(_key: string, value: unknown): unknown {
  if (typeof value !== "string") return value;
  return value
    .replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu, "\ufffd")
    .replace(/[&<>"']/g, (char) => String.fromCharCode(FIRST_STAND_IN + MARKUP.indexOf(char)));
}

/** WaveDrom is handed data, never text to evaluate. It loads on first use. */
async function render(source: object): Promise<string> {
  const { default: wavedrom } = await import("wavedrom");
  const safe = JSON.parse(JSON.stringify(source, withStandIns)) as object;
  // It draws into the skin that it is given.
  const tree = wavedrom.renderAny(0, safe, structuredClone(wavedrom.waveSkin));
  return wavedrom.onml
    .stringify(tree)
    .replace(/[\ufdd0-\ufdd4]/g, (char) =>
      escapeXml(MARKUP.charAt(char.charCodeAt(0) - FIRST_STAND_IN)),
    );
}

/** A timing diagram as a complete SVG file, black on white. Its styles are global: show it in an `<img>`. */
export function renderWaveJson(diagram: WaveJson): Promise<string> {
  return render(diagram);
}

/**
 * A register's fields, least significant first, as SVG. It is drawn in `currentColor` and has no
 * styles or ids, so it can be put into a page as it is.
 */
export async function renderBitFields(
  fields: readonly BitField[],
  { width = 800, lanes = 1, fontSize = 12 }: BitFieldOptions = {},
): Promise<string> {
  const bits = fields.reduce((sum, field) => sum + field.bits, 0);
  const fieldWidth = (field: BitField): number => (field.bits * width * lanes) / bits;
  const isCramped = (field: BitField): boolean =>
    (field.name?.length ?? 0) * 0.62 * fontSize > fieldWidth(field);
  const longest = Math.max(0, ...fields.filter(isCramped).map(({ name }) => name?.length ?? 0));
  const notes = Math.max(0, ...fields.map(({ attr }) => [attr ?? []].flat().length));
  const boxHeight = Math.max(2.5 * fontSize - 4, longest * 0.62 * fontSize + 12);
  const svg = await render({
    reg: fields.map((field) => {
      const { bits, name, attr, type } = field;
      return { bits, name, attr, type, rotate: isCramped(field) ? -90 : undefined };
    }),
    config: {
      hspace: width,
      vspace: Math.round(boxHeight + (1.5 + notes) * fontSize + 4),
      lanes,
      bits,
      fontsize: fontSize,
    },
  });
  return svg
    .replace("<svg", '<svg fill="currentColor"')
    .replaceAll('stroke="black"', 'stroke="currentColor"');
}
