import { DesignError } from "@lateen/netlist";
import { diagnosticSchema } from "@lateen/session";
import * as v from "valibot";

const progressSchema = v.object({
  message: v.optional(v.string()),
  /** From 0 to 1; absent when the amount of work is unknown. */
  fraction: v.optional(v.number()),
  /** Anything else to stream to the caller, such as log text. */
  data: v.optional(v.unknown()),
});
export type Progress = v.InferOutput<typeof progressSchema>;

const failureSchema = v.object({
  name: v.string(),
  message: v.string(),
  diagnostics: v.optional(v.array(diagnosticSchema)),
});
type Failure = v.InferOutput<typeof failureSchema>;

const id = v.number();
export const messageSchema = v.variant("kind", [
  v.object({ kind: v.literal("call"), id, method: v.string(), request: v.unknown() }),
  v.object({ kind: v.literal("cancel"), id }),
  v.object({ kind: v.literal("progress"), id, progress: progressSchema }),
  v.object({ kind: v.literal("result"), id, value: v.unknown() }),
  v.object({ kind: v.literal("failure"), id, failure: failureSchema }),
]);
export type Message = v.InferOutput<typeof messageSchema>;

export function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const diagnostics = error instanceof DesignError ? [...error.diagnostics] : undefined;
  return { name: error.name, message: error.message, diagnostics };
}

export function fromFailure({ name, message, diagnostics }: Failure): Error {
  return diagnostics ? new DesignError(diagnostics) : Object.assign(new Error(message), { name });
}

export function cancellation(): Error {
  return new DOMException("Cancelled", "AbortError");
}

/** Whether a call ended because it was cancelled, which is never worth reporting. */
export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === "AbortError";
}
