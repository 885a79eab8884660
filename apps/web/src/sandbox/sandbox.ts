import type { Netlist } from "@lateen/netlist";
import { hdlRequestSchema, netlistSchema, outputSchema, type Output } from "@lateen/session";
import * as v from "valibot";
import { BUNDLE_NAMES, librarySources } from "../library";
import { isCancellation, Peer, type CallContext, type CallOptions } from "../rpc";
import { allFeatures } from "../shell/registry";
import { startIsolatedWorker } from "./frame";

/** Far above what the session sends; code that has got hold of the port cannot swamp the page. */
const MAX_MESSAGES_PER_SECOND = 5000;

const OUT_OF_MEMORY =
  "The browser ended the design’s code, most likely because it ran out of memory. " +
  "Look for an array or a loop that grows without end.";

async function loadScript(): Promise<string> {
  return (await import("virtual:sandbox-bundle")).default;
}

/** Checks data from the sandbox. */
export function checked<T>(schema: v.GenericSchema<unknown, T>, data: unknown): T {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const detail = `The sandbox sent data that is not valid, at “${v.getDotPath(issue) ?? ""}”.`;
  throw new Error(issue.kind === "schema" ? detail : issue.message);
}

/** A session, running where the user's code can do no harm. It serves one project only. */
export class Sandbox {
  readonly #script = loadScript();
  readonly #worker = startIsolatedWorker(this.#script, () => this.end(new Error(OUT_OF_MEMORY)));
  readonly #peer: Peer;
  readonly #calls = new Set<{ start: number }>();
  #yosysDone = 0;
  #servingYosys = false;
  #ended = false;

  constructor(
    onOutput: (entries: Output[]) => void,
    toGates?: (design: Netlist) => Promise<Netlist>,
  ) {
    this.#peer = new Peer(this.#worker.port, {
      output: (entries: unknown) => onOutput(checked(outputSchema, entries)),
      librarySources: (name: unknown) => librarySources([checked(v.picklist(BUNDLE_NAMES), name)]),
      eventEngine: async () => (await import("virtual:event-engine")).default,
      importHdl: (request: unknown, context) => this.#importHdl(request, context),
      ...(toGates && { toGates: (design: unknown) => toGates(checked(netlistSchema, design)) }),
    });
    this.#script.catch(() => this.end(new Error("The simulator could not be downloaded.")));
    this.#limitRate();
  }

  get ended(): boolean {
    return this.#ended;
  }

  /** For how many milliseconds its oldest call has been under way, since Yosys last answered. */
  get busyFor(): number {
    const [oldest] = this.#calls;
    if (!oldest || this.#servingYosys) return 0;
    return performance.now() - Math.max(oldest.start, this.#yosysDone);
  }

  async call<T>(
    method: string,
    request: unknown,
    schema: v.GenericSchema<unknown, T>,
    options?: CallOptions,
  ): Promise<T> {
    const call = { start: performance.now() };
    this.#calls.add(call);
    try {
      return checked(schema, await this.#peer.call(method, request, options));
    } finally {
      this.#calls.delete(call);
    }
  }

  /** Ends it at once. Calls fail with `reason`, by default as cancelled. */
  end(reason?: Error): void {
    this.#ended = true;
    this.#worker.destroy();
    this.#peer.close(reason);
  }

  async #importHdl(request: unknown, { signal }: CallContext): Promise<unknown> {
    const importHdl = allFeatures().find((feature) => feature.importHdl)?.importHdl;
    if (!importHdl) throw new Error("This build of Lateen cannot read Verilog.");
    if (this.#servingYosys) throw new Error("Yosys is already reading this project.");
    this.#servingYosys = true;
    try {
      return await importHdl(checked(hdlRequestSchema, request), { signal });
    } catch (error) {
      // Cancelling Yosys stops the build that needs it, rather than being a fault in the design.
      if (isCancellation(error)) this.end();
      throw error;
    } finally {
      this.#servingYosys = false;
      this.#yosysDone = performance.now();
    }
  }

  #limitRate(): void {
    let second = { start: performance.now(), messages: 0 };
    this.#worker.port.addEventListener("message", () => {
      const now = performance.now();
      if (now - second.start > 1000) second = { start: now, messages: 0 };
      if (++second.messages <= MAX_MESSAGES_PER_SECOND) return;
      this.end(new Error("The design’s code flooded the page with messages, and was stopped."));
    });
  }
}
