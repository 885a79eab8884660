// The vocabulary in which `cell-table.ts` and `schema.ts` describe the netlist's data.

/** What an id in a field stands for. A net that is only `named` is neither read nor driven. */
export type Role = "reads" | "drives" | "named" | "memory" | "scope";

/** All that generic code needs to know of one kind of value. */
export interface Field<T> {
  /** The roles of the ids that it may hold. */
  readonly roles: readonly Role[];
  /** Appends the ids of a role that is among `roles`. */
  readonly collect: (value: T, role: Role, into: number[]) => void;
  readonly rename: (value: T, newId: (id: number, role: Role) => number) => T;
  /** The path to the first part of untrusted data that is no `T`; empty for the whole. */
  readonly fault: (value: unknown) => string[] | undefined;
  readonly print: (value: T, nameOf: (id: number, role: Role) => string) => string;
}

/** A field for every key of `T`, the optional ones too, so that none can be forgotten. */
export type Fields<T> = { readonly [K in keyof Required<T>]: Field<T[K]> };

/** A value that holds no ids. */
export function plain<T>(holds: (value: unknown) => boolean, print = printPlain): Field<T> {
  return {
    roles: [],
    collect() {},
    rename: (value) => value,
    fault: (value) => (holds(value) ? undefined : []),
    print,
  };
}

function printPlain(value: unknown): string {
  if (typeof value === "bigint") return value < 0n ? String(value) : `0x${value.toString(16)}`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, item]) => `${key}=${printPlain(item)}`);
  return `{${entries.join(" ")}}`;
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null;
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

export const count = plain<number>(isCount);
export const bits = plain<bigint>((value) => typeof value === "bigint" && value >= 0n);
export const text = plain<string>((value) => typeof value === "string");
export const yesOrNo = plain<boolean>((value) => typeof value === "boolean");

export function oneOf<const T>(...choices: readonly T[]): Field<T> {
  return plain((value) => choices.includes(value as T), String);
}

export function id(role: Role): Field<number> {
  return {
    roles: [role],
    collect: (value, _, into) => void into.push(value),
    rename: (value, newId) => newId(value, role),
    fault: count.fault,
    print: (value, nameOf) => nameOf(value, role),
  };
}

export function optional<T>(field: Field<T>): Field<T | undefined> {
  return {
    roles: field.roles,
    collect: (value, role, into) => value !== undefined && field.collect(value, role, into),
    rename: (value, newId) => (value === undefined ? value : field.rename(value, newId)),
    fault: (value) => (value === undefined ? undefined : field.fault(value)),
    print: (value, nameOf) => (value === undefined ? "none" : field.print(value, nameOf)),
  };
}

export const flag = optional(oneOf(true));

export function list<T>(item: Field<T>): Field<readonly T[]> {
  return {
    roles: item.roles,
    collect(values, role, into) {
      for (const value of values) item.collect(value, role, into);
    },
    rename: (values, newId) => values.map((value) => item.rename(value, newId)),
    fault(values) {
      if (!Array.isArray(values)) return [];
      for (let index = 0; index < values.length; index++) {
        const path = item.fault(values[index]);
        if (path) return [String(index), ...path];
      }
      return undefined;
    },
    print: (values, nameOf) => `[${values.map((value) => item.print(value, nameOf)).join(" ")}]`,
  };
}

export function record<T extends object>(fields: Fields<T>): Field<T> {
  const entries = Object.entries(fields) as [keyof T & string, Field<T[keyof T]>][];
  const withIds = entries.filter(([, field]) => field.roles.length > 0);
  const roles = [...new Set(withIds.flatMap(([, field]) => field.roles))];
  const byRole = Object.fromEntries(
    roles.map((role) => [role, withIds.filter(([, field]) => field.roles.includes(role))]),
  );
  return {
    roles,
    collect(value, role, into) {
      for (const entry of byRole[role] ?? []) entry[1].collect(value[entry[0]], role, into);
    },
    rename(value, newId) {
      const copy: T = { ...value };
      for (const [key, field] of withIds) {
        if (value[key] !== undefined) copy[key as keyof T] = field.rename(value[key], newId);
      }
      return copy;
    },
    fault(value) {
      if (!isObject(value)) return [];
      for (const [key, field] of entries) {
        const path = field.fault(value[key]);
        if (path) return [key, ...path];
      }
      return undefined;
    },
    print(value, nameOf) {
      const present = entries.filter(([key]) => value[key] !== undefined);
      return `{${present.map(([key, field]) => `${key}=${field.print(value[key], nameOf)}`).join(" ")}}`;
    },
  };
}

/** One of several forms. `choose` sees untrusted data too, and gives nothing if no form suits it. */
export function either<T>(
  roles: readonly Role[],
  choose: (value: unknown) => Pick<Field<never>, "fault"> | undefined,
): Field<T> {
  const formOf = (value: T): Field<T> => choose(value) as Field<T>;
  return {
    roles,
    collect(value, role, into) {
      const form = formOf(value);
      if (form.roles.includes(role)) form.collect(value, role, into);
    },
    rename: (value, newId) => formOf(value).rename(value, newId),
    fault(value) {
      const form = choose(value);
      return form ? form.fault(value) : [];
    },
    print: (value, nameOf) => formOf(value).print(value, nameOf),
  };
}
