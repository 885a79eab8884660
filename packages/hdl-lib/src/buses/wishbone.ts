import {
  bundle,
  cat,
  component,
  flipped,
  input,
  mux,
  output,
  pick,
  repeated,
} from "@lateen/hdl-core";
import type { Interface, Value } from "@lateen/hdl-core";
import { RoundRobinArbiter } from "../basics/arbiter";
import { checkOptions, withOptions } from "../options";
import { isPowerOfTwo, requireCount, requireThat } from "../require";

/** Wishbone B4 classic cycles. `adr` counts bytes, and `sel` has one bit for each byte of data. */
export interface Wishbone {
  readonly cyc: Value;
  readonly stb: Value;
  readonly we: Value;
  readonly adr: Value;
  readonly sel: Value;
  readonly datW: Value;
  readonly datR: Value;
  readonly ack: Value;
  readonly err: Value;
}

export interface WishboneWidths {
  /** Default 32. */
  readonly addressWidth?: number;
  /** 8, 16, 32 and so on. Default 32. */
  readonly dataWidth?: number;
}

/** A Wishbone bus, as the initiator sees it. A target declares `flipped(wishbone())`. */
export function wishbone(options: WishboneWidths = {}): Interface<Wishbone> {
  checkOptions(options, "wishbone");
  const { addressWidth = 32, dataWidth = 32 } = options;
  requireThat(isPowerOfTwo(dataWidth / 8), `a bus has 8, 16, 32 or more bits, not ${dataWidth}`);
  return bundle({
    cyc: output(1),
    stb: output(1),
    we: output(1),
    adr: output(addressWidth),
    sel: output(dataWidth / 8),
    datW: output(dataWidth),
    datR: input(dataWidth),
    ack: input(1),
    err: input(1, { init: 0 }),
  });
}

/** One bit, for a target that answers a cycle later: a new access is asked for. */
export function accessBegins({ cyc, stb, ack, err }: Wishbone): Value {
  return cyc.and(stb).and(ack.or(err).not());
}

/** The low `width` bits of the number of the word that is addressed. */
export function wordIndex({ adr, sel }: Wishbone, width: number): Value {
  const low = Math.log2(sel.width);
  requireThat(
    low + width <= adr.width,
    `reaching every word takes ${low + width} address bits, but the bus has ${adr.width}`,
  );
  return adr.bitSelect(low, width);
}

/** `size` bytes of addresses from `base`. `size` is a power of two that divides `base`. */
export interface AddressWindow {
  readonly base: number;
  readonly size: number;
}

function checkWindows(windows: readonly AddressWindow[], addressWidth: number): void {
  const show = ({ base, size }: AddressWindow): string => `${size} bytes at 0x${base.toString(16)}`;
  windows.forEach((window, index) => {
    const { base, size } = window;
    requireThat(
      isPowerOfTwo(size) && base % size === 0,
      `${show(window)}: the size must be a power of two that divides the base`,
    );
    requireThat(
      base + size <= 2 ** addressWidth,
      `${show(window)} lie past the bus's last address`,
    );
    const rival = windows
      .slice(0, index)
      .find((w) => w.base < base + size && base < w.base + w.size);
    requireThat(!rival, `${show(window)} overlap ${rival && show(rival)}`);
  });
}

/** Sends each access to the target whose window holds it, less the base. Any other gets `err`. */
export const WishboneDecoder = withOptions(
  "wishbone",
  1,
  component(
    "wishbone_decoder",
    (m, windows: readonly AddressWindow[], widths: WishboneWidths = {}) => {
      const bus = m.port(flipped(wishbone(widths)));
      const targets = m.port(repeated(wishbone(widths), windows.length));
      checkWindows(windows, bus.adr.width);

      m.comb(bus.err, bus.cyc.and(bus.stb));
      targets.forEach((target, index) => {
        const { base, size } = windows[index] as AddressWindow;
        const offsetWidth = Math.log2(size);
        m.comb(target.adr, bus.adr.slice(0, offsetWidth));
        for (const name of ["we", "sel", "datW"] as const) m.comb(target[name], bus[name]);
        m.if(bus.adr.slice(offsetWidth).eq(base / size), () => {
          for (const name of ["cyc", "stb"] as const) m.comb(target[name], bus[name]);
          for (const name of ["datR", "ack", "err"] as const) m.comb(bus[name], target[name]);
        });
      });
      return { bus, targets };
    },
  ),
);

/** Lets `count` initiators take turns. Each keeps the bus for as long as it holds `cyc`. */
export const WishboneArbiter = withOptions(
  "wishbone",
  1,
  component("wishbone_arbiter", (m, count: number, widths: WishboneWidths = {}) => {
    const initiators = m.port(flipped(repeated(wishbone(widths), count)));
    const bus = m.port(wishbone(widths));
    const arbiter = m.add(RoundRobinArbiter(count));

    // A cycle's pause at each change of owner keeps a late answer from reaching the next one.
    const owner = m.signal(count);
    const changing = owner.any().and(owner.ne(arbiter.grant));
    m.sync(owner, arbiter.grant);
    m.comb(arbiter.requests, cat(initiators.map(({ cyc }) => cyc)));
    m.comb(arbiter.done, 0);

    const chosen = (name: keyof Wishbone): Value =>
      pick(
        arbiter.index,
        initiators.map((each) => each[name]),
      );
    for (const name of ["we", "adr", "sel", "datW"] as const) m.comb(bus[name], chosen(name));
    for (const name of ["cyc", "stb"] as const) m.comb(bus[name], mux(changing, 0, chosen(name)));
    initiators.forEach((initiator, index) => {
      m.comb(initiator.datR, bus.datR);
      m.if(arbiter.grant.bit(index).and(bus.cyc), () => {
        m.comb(initiator.ack, bus.ack);
        m.comb(initiator.err, bus.err);
      });
    });
    return { initiators, bus };
  }),
);

export interface WishboneRamOptions extends WishboneWidths {
  /** The first words at power-up. */
  readonly init?: Iterable<number | bigint>;
  /** Writes are answered and ignored. */
  readonly readOnly?: boolean;
}

/** `words` words of memory with byte writes. It answers in the cycle after a request. */
export const WishboneRam = withOptions(
  "wishbone",
  1,
  component(
    "wishbone_ram",
    (m, words: number, { init, readOnly = false, ...widths }: WishboneRamOptions = {}) => {
      requireCount(words, "the number of words");
      const bus = m.port(flipped(wishbone(widths)));
      const rows = m.memory(bus.datW.width, words, { init });

      const index = wordIndex(bus, rows.addressWidth);
      const begins = accessBegins(bus);
      m.sync(bus.ack, begins);
      if (!readOnly) m.if(begins.and(bus.we), () => rows.write(index, bus.datW, { mask: bus.sel }));
      m.comb(bus.datR, rows.readSync(index, { enable: begins }));
      return { bus };
    },
  ),
);
