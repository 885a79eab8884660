import type { SourceLocation } from "@lateen/netlist";
import * as v from "valibot";
import { locationSchema } from "./diagnostic-schema";

const MAX_TEXT = 10_000;
/** Entries kept from one call of the session. Earlier ones give way to later ones. */
const MAX_HELD = 1000;
/** Entries of one call that are sent as they come, and so are seen even if it never returns. */
const SENT_AT_ONCE = 50;

/** Text for the console. A `print` comes from the hardware and may be part of a line. */
export interface Output {
  readonly kind: "log" | "warn" | "error" | "print" | "note";
  readonly text: string;
  readonly time?: bigint | undefined;
  readonly src?: SourceLocation | undefined;
}

export const outputSchema: v.GenericSchema<unknown, Output[]> = v.pipe(
  v.array(
    v.object({
      kind: v.picklist(["log", "warn", "error", "print", "note"]),
      text: v.pipe(v.string(), v.maxLength(MAX_TEXT + 1)),
      time: v.optional(v.bigint()),
      src: v.optional(locationSchema),
    }),
  ),
  v.maxLength(2 * MAX_HELD + 1),
);

/** Batches output, so that printing in a loop cannot swamp the page. */
export class OutputBuffer {
  private readonly send: (entries: Output[]) => void;
  private held: Output[] = [];
  private dropped = 0;
  private sent = 0;

  constructor(send: (entries: Output[]) => void) {
    this.send = send;
  }

  write(entry: Output): void {
    const { text } = entry;
    this.held.push(
      text.length > MAX_TEXT ? { ...entry, text: `${text.slice(0, MAX_TEXT)}…` } : entry,
    );
    if (this.held.length >= 2 * MAX_HELD) this.dropped += this.held.splice(0, MAX_HELD).length;
    if (entry.kind !== "print" && this.sent++ < SENT_AT_ONCE) this.sendHeld();
  }

  /** Sends the rest, at the end of a call. */
  flush(): void {
    this.sendHeld();
    this.sent = 0;
  }

  private sendHeld(): void {
    if (this.dropped > 0)
      this.held.unshift({ kind: "note", text: `${this.dropped} entries left out` });
    if (this.held.length > 0) this.send(this.held);
    this.held = [];
    this.dropped = 0;
  }
}

const MAX_ITEMS = 100;
const MAX_DEPTH = 3;

function inspect(value: unknown, depth: number): string {
  if (typeof value === "string") return depth === 0 ? value : JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[function ${value.name}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Set;
  if (!isList && value.toString && value.toString !== Object.prototype.toString)
    return String(value);
  if (depth >= MAX_DEPTH) return isList ? "[…]" : "{…}";
  const parts: string[] = [];
  const members = isList || value instanceof Map ? value : Object.entries(value);
  for (const member of members as Iterable<unknown>) {
    if (parts.length === MAX_ITEMS) {
      parts.push("…");
      break;
    }
    const [key, item] = isList ? [undefined, member] : (member as [unknown, unknown]);
    parts.push((isList ? "" : `${inspect(key, 0)}: `) + inspect(item, depth + 1));
  }
  return isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
}

/** The arguments of `console.log` as one line of text. */
export function formatLogged(values: readonly unknown[]): string {
  return values.map((value) => inspect(value, 0)).join(" ");
}
