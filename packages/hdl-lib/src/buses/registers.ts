import {
  cat,
  component,
  flipped,
  range,
  type Design,
  type Module,
  type Value,
} from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { REGISTER_MAP_ATTRIBUTE } from "./find-registers";
import type { FieldLayout, RegisterDefinitions, RegisterMap } from "./register-map";
import { accessBegins, wishbone, wordIndex, type Wishbone, type WishboneWidths } from "./wishbone";

/** The hardware's side of a write-one-to-clear field. Of a set and a clear at once, the set wins. */
export interface FlagField {
  readonly set: Value;
  readonly value: Value;
}

/** The hardware's side of each field: an output for `rw`, an input for `ro`, a `FlagField` for `w1c`. */
export type FieldPorts<Definitions extends RegisterDefinitions> = {
  readonly [R in keyof Definitions]: {
    readonly [F in keyof Definitions[R]["fields"]]: Definitions[R]["fields"][F] extends {
      access: "w1c";
    }
      ? FlagField
      : Value;
  };
};

/** One access to the registers, from whatever bus is in front of them. */
export interface RegisterAccess {
  /** The register's address divided by its size. */
  readonly index: Value;
  /** High for one cycle to write. */
  readonly write: Value;
  readonly data: Value;
  /** One bit for each byte of `data`. */
  readonly bytes: Value;
}

/** The width of an index that reaches every register. */
export function indexWidth({ registers, dataWidth }: RegisterMap<unknown>): number {
  return range(Math.max(0, ...registers.map(({ address }) => (address * 8) / dataWidth)) + 1).width;
}

/** `changing` has a 1 for each bit of the field that is being written. */
function buildField(
  m: Module,
  field: FieldLayout,
  changing: Value,
  data: Value,
): Value | FlagField {
  const { access, width, init } = field;
  if (access === "ro") return m.input(width);
  const value = m.output(width, { init });
  if (access === "rw") {
    m.sync(value, value.and(changing.not()).or(data.and(changing)));
    return value;
  }
  const set = m.input(width);
  m.sync(value, value.and(data.and(changing).not()).or(set));
  return { set, value };
}

/**
 * Adds a map's registers to a component, behind any bus. Return `fields` among its ports. `readData`
 * shows the addressed register with no delay, and 0 where there is none.
 */
export function addRegisters<Definitions extends RegisterDefinitions>(
  m: Module,
  map: RegisterMap<Definitions>,
  { index, write, data, bytes }: RegisterAccess,
): { readonly fields: FieldPorts<Definitions>; readonly readData: Value } {
  const attributes = { [REGISTER_MAP_ATTRIBUTE]: JSON.stringify(map) };
  const readData = m.signal(map.dataWidth, { init: 0, attributes });
  const writtenBits = cat(bytes.bits().map((byte) => byte.and(write).repeat(8)));
  const registers = map.registers.map(({ name, address, fields }) => {
    const addressed = index.eq((address * 8) / map.dataWidth);
    const ports = fields.map((field) => {
      const share = (word: Value): Value => word.bitSelect(field.offset, field.width);
      const changing = share(writtenBits).and(addressed.repeat(field.width));
      const port = buildField(m, field, changing, share(data));
      m.if(addressed, () => m.comb(share(readData), "set" in port ? port.value : port));
      return [field.name, port];
    });
    return [name, Object.fromEntries(ports)];
  });
  return { fields: Object.fromEntries(registers) as FieldPorts<Definitions>, readData };
}

/** A map's registers as a Wishbone target that answers in the cycle after a request. */
export function WishboneRegisters<Definitions extends RegisterDefinitions>(
  map: RegisterMap<Definitions>,
  options: Pick<WishboneWidths, "addressWidth"> = {},
): Design<{ readonly bus: Wishbone; readonly fields: FieldPorts<Definitions> }> {
  checkOptions(options, "wishbone");
  const { addressWidth } = options;
  return component(`${map.name}_registers`, (m) => {
    const bus = m.port(flipped(wishbone({ addressWidth, dataWidth: map.dataWidth })));
    const begins = accessBegins(bus);
    const index = wordIndex(bus, indexWidth(map));
    const access = { index, write: begins.and(bus.we), data: bus.datW, bytes: bus.sel };
    const { fields, readData } = addRegisters(m, map, access);
    m.sync(bus.ack, begins);
    m.if(begins, () => m.sync(bus.datR, readData));
    return { bus, fields };
  })();
}
