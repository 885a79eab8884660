import type { Site } from "../source/site";
import type { Body, NameOptions } from "./body";
import { BIT, unsignedWord, type SignalNode } from "./node";
import { checkOptions } from "./options";
import { wholeNumber } from "./report";
import { wordOf } from "./shape";
import type { Value } from "./value";
import { view } from "./views";

export interface PinOptions extends Pick<NameOptions, "attributes"> {
  /** Gives `oe` one bit for each bit of the pin, instead of one for all. */
  readonly enablePerBit?: boolean;
}

/**
 * A tri-state pin. On the top design it is exported as one `inout`. On any other component it is
 * three ordinary ports, which the parent passes on with `m.connect` or uses itself.
 */
export interface Pin {
  /** The level on the pin, which is `o` while `oe` is high. */
  readonly i: Value;
  /** The value to drive. */
  readonly o: Value;
  /** High to drive the pin, low to leave it to the outside. */
  readonly oe: Value;
  /** For benches: what the outside puts on a pin of the top design. */
  readonly outside: Value;
}

export interface PinState {
  readonly handle: Pin;
  readonly i: SignalNode;
  readonly o: SignalNode;
  readonly oe: SignalNode;
  readonly pad: SignalNode;
  /** Set when a black box takes the pad itself, as a vendor's I/O cell does. */
  takenAt?: Site;
}

export function makePin(body: Body, width: number, options: PinOptions, site: Site): Pin {
  checkOptions(options, "pin", site);
  const word = wordOf(wholeNumber(width, "a pin's width", site, 1), site);
  // The top drives `i` from the pad, and an unused direction is no mistake.
  const quiet = { init: 0 };
  const i = body.signal(word, "input", quiet, site);
  const o = body.signal(word, "output", quiet, site);
  const oe = body.signal(options.enablePerBit ? unsignedWord(width) : BIT, "output", quiet, site);
  [i.flow, o.flow, oe.flow] = ["backward", "forward", "forward"];
  const pad: SignalNode = { ...i, direction: undefined, attributes: options.attributes };
  pad.drivenBy = "the outside";
  const ports = { i: view<Value>(i), o: view<Value>(o), oe: view<Value>(oe) };
  const handle = Object.defineProperty(ports, "outside", { value: view(pad) }) as Pin;
  body.pins.push({ handle, i, o, oe, pad });
  return handle;
}
