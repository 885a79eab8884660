// What a system task is, and ways to read its arguments.
import { INTEGER, REAL, STRING, convertValue, isSigned } from "@lateen/verilog";
import type { Expression, SystemCall, Type, Value } from "@lateen/verilog";
import type { LiveInstance } from "../model/hierarchy";
import { indexNumber } from "../runtime/references";
import type { System } from "./system";

export interface CallSite {
  readonly system: System;
  readonly at: LiveInstance;
  readonly call: SystemCall;
}

/** It leaves new values for the arguments that it writes in `values`. */
export type Handler = (values: Value[]) => Value | void;

export interface SystemTask {
  /** Does once, for each call in each instance, whatever needs no values. */
  prepare(site: CallSite): Handler;
  /** The least number of arguments, and what they are. */
  readonly needs?: readonly [number, string];
  readonly writes?: (position: number) => boolean;
  /** These arguments are not evaluated. */
  readonly names?: (position: number) => boolean;
  /** This argument comes as a `Reference`, since it may be huge. */
  readonly memory?: { readonly position: number; readonly written: boolean };
  /** It runs at the end of this time step, or of every one in which an argument changes. */
  readonly postponed?: "once" | "onChange";
}

export type TaskTable = Readonly<Record<string, SystemTask>>;

/** The values of a call's arguments, each read as the task needs it. */
export class Arguments {
  constructor(
    readonly site: CallSite,
    readonly values: Value[],
  ) {}

  has(position: number): boolean {
    return (this.site.call.args[position]?.kind ?? "omitted") !== "omitted";
  }

  type(position: number): Type {
    return (this.site.call.args[position] as Expression).type;
  }

  private as(position: number, type: Type): Value {
    const from = this.type(position);
    return convertValue(this.values[position] as Value, from, type, isSigned(from));
  }

  /** NaN if it has an x. */
  number(position: number, absent = NaN): number {
    return this.has(position)
      ? indexNumber(this.values[position] as Value, this.type(position))
      : absent;
  }

  descriptor(position: number): number {
    return this.number(position) >>> 0;
  }

  real(position: number): number {
    return this.as(position, REAL) as number;
  }

  text(position: number): string {
    return this.as(position, STRING) as string;
  }

  /** Has the call assign to an argument. */
  set(position: number, value: Value, from: Type): void {
    this.values[position] = convertValue(value, from, this.type(position), isSigned(from));
  }

  setInteger(position: number, value: number): void {
    this.set(position, integer(value), INTEGER);
  }
}

export const integer = (value: number): bigint => BigInt(value >>> 0);

/** A task that has nothing to prepare. */
export function simple(
  run: (args: Arguments, system: System) => Value | void,
  more: Omit<SystemTask, "prepare"> = {},
): SystemTask {
  return { ...more, prepare: (site) => (values) => run(new Arguments(site, values), site.system) };
}
