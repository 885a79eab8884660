import { at, type Driver, type NetId, type RegisterCell, type Trigger } from "@lateen/netlist";
import type { ModuleContext, Translator, Translators } from "./context";
import {
  bitsParameter,
  constantValue,
  flag,
  isConstant,
  port,
  sameBits,
  type Bits,
  type JsonCell,
} from "./json";
import type { Wiring } from "./wiring";

type Controls = Pick<RegisterCell, "data" | "enable" | "reset" | "load">;
type PowerUp = Pick<RegisterCell, "init" | "uninitialised">;

export function triggerOf(wiring: Wiring, clock: Bits, rising: boolean): Trigger {
  return { clock: wiring.exact(clock), edge: rising ? "rising" : "falling" };
}

export function powerUp(bits: Bits): PowerUp {
  const init = constantValue(bits);
  return bits.includes("x") ? { init, uninitialised: true } : { init };
}

function has(cell: JsonCell, name: string): boolean {
  return port(cell, name).length > 0;
}

function control(cell: JsonCell, wiring: Wiring, name: string): NetId {
  return wiring.active(port(cell, name), flag(cell, `${name}_POLARITY`));
}

function resetOf(cell: JsonCell, wiring: Wiring): Controls["reset"] {
  const name = ["ARST", "SRST"].find((candidate) => has(cell, candidate));
  if (name === undefined) return undefined;
  const activeLow = !flag(cell, `${name}_POLARITY`);
  let signal = wiring.exact(port(cell, name));
  if (cell.type === "$sdffce") {
    const enable = control(cell, wiring, "EN");
    signal = wiring.make(1, { kind: "and", a: control(cell, wiring, name), b: enable });
  }
  return {
    signal,
    async: name === "ARST",
    activeLow: activeLow && cell.type !== "$sdffce",
    value: BigInt.asUintN(port(cell, "Q").length, bitsParameter(cell, `${name}_VALUE`)),
  };
}

/** `proc` leaves `if (rst) q <= 0; else if (en) q <= d;` as muxes: this finds the pins in them. */
function recoverControls(cell: JsonCell, context: ModuleContext): Controls {
  const { wiring } = context;
  let data = port(cell, "D");
  /** Steps past a mux in front of `data` that has an arm that `matches`. */
  const peel = (matches: (arm: Bits) => boolean): { mux: JsonCell; arm: string } | undefined => {
    const mux = context.forDrawing ? undefined : context.producer(data[0]);
    if (mux?.type !== "$mux" || !sameBits(port(mux, "Y"), data)) return undefined;
    const arm = ["B", "A"].find((name) => matches(port(mux, name)));
    if (arm === undefined || isConstant(port(mux, "S"))) return undefined;
    data = port(mux, arm === "A" ? "B" : "A");
    return { mux, arm };
  };
  let reset = resetOf(cell, wiring);
  let enable = has(cell, "EN") ? control(cell, wiring, "EN") : undefined;
  const clear = cell.type === "$dff" ? peel(isConstant) : undefined;
  if (clear) {
    const value = constantValue(port(clear.mux, clear.arm));
    const signal = wiring.exact(port(clear.mux, "S"));
    reset = { signal, async: false, activeLow: clear.arm === "A", value };
  }
  const hold = enable === undefined ? peel((arm) => sameBits(arm, port(cell, "Q"))) : undefined;
  if (hold) enable = wiring.active(port(hold.mux, "S"), hold.arm === "A");
  return { data: wiring.exact(data), enable, reset };
}

const flipFlop: Translator = (cell, context) => {
  const { wiring } = context;
  const load = has(cell, "ALOAD")
    ? { signal: control(cell, wiring, "ALOAD"), value: wiring.exact(port(cell, "AD")) }
    : undefined;
  context.drive("Q", {
    kind: "register",
    ...triggerOf(wiring, port(cell, "CLK"), flag(cell, "CLK_POLARITY")),
    ...recoverControls(cell, context),
    ...powerUp(context.initialBits(port(cell, "Q"))),
    load,
  });
};

const onGlobalClock: Translator = (cell, context) => {
  const { wiring } = context;
  context.drive("Q", {
    kind: "register",
    ...wiring.globalClock(),
    data: wiring.exact(port(cell, "D")),
    ...powerUp(context.initialBits(port(cell, "Q"))),
  });
};

function either(wiring: Wiring, a: NetId, b: NetId): NetId {
  return wiring.make(1, { kind: "or", a, b });
}

const latch: Translator = (cell, context) => {
  const { wiring } = context;
  const width = port(cell, "Q").length;
  let enable = control(cell, wiring, "EN");
  let data = wiring.exact(port(cell, "D"));
  if (has(cell, "ARST")) {
    const select = control(cell, wiring, "ARST");
    const whenTrue = wiring.constant(bitsParameter(cell, "ARST_VALUE"), width);
    enable = either(wiring, enable, select);
    data = wiring.make(width, { kind: "mux", select, whenTrue, whenFalse: data });
  }
  const state = powerUp(context.initialBits(port(cell, "Q")));
  context.drive("Q", { kind: "latch", enable, data, ...state });
};

/** Each bit has a set and a clear of its own, so each becomes a cell. Clear wins. */
const withSetAndClear: Translator = (cell, context) => {
  const { wiring } = context;
  const enable = has(cell, "EN") ? control(cell, wiring, "EN") : undefined;
  const bits = port(cell, "Q").map((stored, index): Driver => {
    const pin = (name: string): Bits => port(cell, name).slice(index, index + 1);
    const set = wiring.active(pin("SET"), flag(cell, "SET_POLARITY"));
    const clear = wiring.active(pin("CLR"), flag(cell, "CLR_POLARITY"));
    const state = powerUp(context.initialBits([stored]));
    const data = wiring.exact(pin("D"));
    if (has(cell, "CLK")) {
      return {
        kind: "register",
        ...triggerOf(wiring, port(cell, "CLK"), flag(cell, "CLK_POLARITY")),
        ...state,
        data,
        enable,
        reset: { signal: clear, async: true, activeLow: false, value: 0n },
        load: { signal: set, value: wiring.constant(1n, 1) },
      };
    }
    const forced = either(wiring, set, clear);
    const kept = wiring.make(1, { kind: "not", a: clear });
    return {
      kind: "latch",
      ...state,
      enable: enable === undefined ? forced : either(wiring, enable, forced),
      data: wiring.make(1, { kind: "and", a: either(wiring, data, set), b: kept }),
    };
  });
  if (bits.length === 1) context.drive("Q", at(bits, 0));
  else context.drive("Q", { kind: "concat", parts: bits.map((bit) => wiring.make(1, bit)) });
};

/** Flip-flops and latches. */
export const storageTranslators: Translators = {
  $ff: onGlobalClock,
  $anyinit: onGlobalClock,
  $dff: flipFlop,
  $dffe: flipFlop,
  $adff: flipFlop,
  $adffe: flipFlop,
  $aldff: flipFlop,
  $aldffe: flipFlop,
  $sdff: flipFlop,
  $sdffe: flipFlop,
  $sdffce: flipFlop,
  $dlatch: latch,
  $adlatch: latch,
  $dffsr: withSetAndClear,
  $dffsre: withSetAndClear,
  $dlatchsr: withSetAndClear,
  $sr: withSetAndClear,
};
