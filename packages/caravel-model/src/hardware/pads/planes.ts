import { cat, type Value } from "@lateen/hdl-core";
import { CONFIG_BITS, CONFIG_WIDTH } from "../../spec/modes";

// The pads are all alike, so their logic is written once, on words with a bit for each pad.

/** One bit of every configuration word. */
export function plane(words: Value, bit: number): Value {
  const length = words.width / CONFIG_WIDTH;
  return cat(Array.from({ length }, (_, pad) => words.bit(pad * CONFIG_WIDTH + bit)));
}

/** Gives a function from drive modes to the pads that are in any of them. */
export function driveModes(words: Value): (...modes: number[]) => Value {
  const planes = [0, 1, 2].map((bit) => plane(words, CONFIG_BITS.driveMode + bit));
  const inMode = (mode: number): Value =>
    planes.map((bits, bit) => ((mode >> bit) & 1 ? bits : bits.not())).reduce((a, b) => a.and(b));
  return (...modes) => modes.map(inMode).reduce((a, b) => a.or(b));
}

/** A multiplexer for each bit. */
export function blend(select: Value, whenHigh: Value, whenLow: Value): Value {
  return select.and(whenHigh).or(select.not().and(whenLow));
}
