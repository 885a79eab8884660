import { checkOptions } from "../options";
import { isPowerOfTwo, requireCount, requireThat } from "../require";

/** `rw`: software writes it. `ro`: hardware supplies it. `w1c`: hardware sets, writing 1 clears. */
export type FieldAccess = "rw" | "ro" | "w1c";

export interface FieldDefinition {
  readonly access: FieldAccess;
  /** Default 1. */
  readonly width?: number;
  /** Its lowest bit. By default it follows the field before it. */
  readonly offset?: number;
  readonly init?: number;
  readonly description?: string;
}

export interface RegisterDefinition {
  /** In bytes. By default it follows the register before it. */
  readonly address?: number;
  readonly description?: string;
  readonly fields: Readonly<Record<string, FieldDefinition>>;
}

export type RegisterDefinitions = Readonly<Record<string, RegisterDefinition>>;

export interface FieldLayout extends Required<FieldDefinition> {
  readonly name: string;
}

export interface RegisterLayout {
  readonly name: string;
  readonly address: number;
  readonly description: string;
  /** From the least significant. */
  readonly fields: readonly FieldLayout[];
}

declare const DEFINITIONS: unique symbol;

/** Control registers with every address and position worked out. Plain data. */
export interface RegisterMap<Definitions = RegisterDefinitions> {
  readonly name: string;
  readonly dataWidth: number;
  readonly registers: readonly RegisterLayout[];
  readonly [DEFINITIONS]?: Definitions;
}

function requireIdentifier(name: string): void {
  requireThat(/^[A-Za-z_]\w*$/.test(name), `"${name}" must be a name that C accepts`);
}

function layOutFields(
  register: string,
  given: RegisterDefinition["fields"],
  dataWidth: number,
): FieldLayout[] {
  const fields: FieldLayout[] = [];
  let next = 0;
  for (const [name, field] of Object.entries(given)) {
    checkOptions(field, "field");
    const { access, width = 1, offset = next, init = 0, description = "" } = field;
    const label = `${register}.${name}`;
    requireIdentifier(name);
    requireCount(width, `the width of ${label}`);
    requireCount(offset, `the offset of ${label}`, 0);
    requireThat(
      ["rw", "ro", "w1c"].includes(access),
      `the access of ${label} must be rw, ro or w1c`,
    );
    requireThat(offset + width <= dataWidth, `${label} reaches past bit ${dataWidth - 1}`);
    requireThat(
      Number.isInteger(init) && init >= 0 && init < 2 ** width,
      `the init of ${label} does not fit it`,
    );
    const rival = fields.find((f) => f.offset < offset + width && offset < f.offset + f.width);
    requireThat(!rival, `${label} overlaps ${register}.${rival?.name}`);
    fields.push({ name, access, width, offset, init, description });
    next = offset + width;
  }
  return fields.sort((a, b) => a.offset - b.offset);
}

/**
 * Describes control registers once, for the hardware, the C header and the diagrams.
 *
 * @example
 * const Timer = registerMap("timer", {
 *   control: { fields: { enable: { access: "rw" }, prescale: { access: "rw", width: 4 } } },
 *   status: { fields: { expired: { access: "w1c" }, count: { access: "ro", width: 16, offset: 16 } } },
 * });
 */
export function registerMap<const Definitions extends RegisterDefinitions>(
  name: string,
  definitions: Definitions,
  options: { readonly dataWidth?: 8 | 16 | 32 } = {},
): RegisterMap<Definitions> {
  checkOptions(options, "registerMap");
  const { dataWidth = 32 } = options;
  const bytes = dataWidth / 8;
  requireIdentifier(name);
  requireThat(
    isPowerOfTwo(bytes) && bytes <= 4,
    `a register has 8, 16 or 32 bits, not ${dataWidth}`,
  );
  const registers: RegisterLayout[] = [];
  let next = 0;
  for (const [key, definition] of Object.entries(definitions)) {
    checkOptions(definition, "register");
    const { address = next, description = "", fields } = definition;
    requireIdentifier(key);
    requireCount(address, `the address of ${key}`, 0);
    requireThat(address % bytes === 0, `the address of ${key} must be a multiple of ${bytes}`);
    const rival = registers.find((register) => register.address === address);
    requireThat(!rival, `${key} has the same address as ${rival?.name}`);
    registers.push({
      name: key,
      address,
      description,
      fields: layOutFields(key, fields, dataWidth),
    });
    next = address + bytes;
  }
  return { name, dataWidth, registers };
}

/** The byte address of a register. */
export function addressOf<Definitions>(
  map: RegisterMap<Definitions>,
  register: keyof Definitions & string,
): number {
  const found = map.registers.find(({ name }) => name === register);
  requireThat(found !== undefined, `${map.name} has no register called ${register}`);
  return found.address;
}
