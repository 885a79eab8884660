import * as v from "valibot";
import {
  cancellation,
  fromFailure,
  messageSchema,
  toFailure,
  type Message,
  type Progress,
} from "./messages";

export interface CallContext {
  /** Aborted when the caller cancels. A handler sees that only after yielding to the event loop. */
  readonly signal: AbortSignal;
  progress(progress: Progress): void;
  /** Moves these buffers with the result instead of copying them. */
  transfer(...buffers: Transferable[]): void;
}

export type Handlers = Readonly<Record<string, (request: never, context: CallContext) => unknown>>;

export interface CallOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  readonly transfer?: Transferable[] | undefined;
}

/** A worker, a worker's global scope or a message port. */
export interface Endpoint {
  postMessage(message: unknown, options: { transfer: Transferable[] }): void;
  onmessage: ((event: MessageEvent) => void) | null;
}

interface PendingCall {
  resolve(value: unknown): void;
  reject(error: Error): void;
  readonly onProgress: CallOptions["onProgress"];
}

/** One end of a channel on which both ends may call each other. Malformed messages are dropped. */
export class Peer {
  readonly #endpoint: Endpoint;
  readonly #handlers: Handlers;
  readonly #pending = new Map<number, PendingCall>();
  readonly #serving = new Map<number, AbortController>();
  #nextId = 0;
  #closedBy: Error | undefined;

  constructor(endpoint: Endpoint, handlers: Handlers = {}) {
    this.#endpoint = endpoint;
    this.#handlers = handlers;
    endpoint.onmessage = ({ data }) => {
      const parsed = v.safeParse(messageSchema, data);
      if (parsed.success) this.#receive(parsed.output);
    };
  }

  async call(method: string, request: unknown, options: CallOptions = {}): Promise<unknown> {
    const { signal, onProgress, transfer } = options;
    if (this.#closedBy) throw this.#closedBy;
    if (signal?.aborted) throw cancellation();
    const id = this.#nextId++;
    const cancel = (): void => {
      this.#send({ kind: "cancel", id });
      this.#pending.get(id)?.reject(cancellation());
    };
    signal?.addEventListener("abort", cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.set(id, { resolve, reject, onProgress });
        this.#send({ kind: "call", id, method, request }, transfer);
      });
    } finally {
      this.#pending.delete(id);
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Fails every call made from this end, now and later, and aborts those being served. */
  close(reason: Error = cancellation()): void {
    this.#closedBy = reason;
    this.#endpoint.onmessage = null;
    for (const call of this.#pending.values()) call.reject(reason);
    for (const controller of this.#serving.values()) controller.abort();
  }

  #send(message: Message, transfer: Transferable[] = []): void {
    if (!this.#closedBy) this.#endpoint.postMessage(message, { transfer });
  }

  #receive(message: Message): void {
    switch (message.kind) {
      case "call":
        return void this.#serve(message.id, message.method, message.request);
      case "cancel":
        return this.#serving.get(message.id)?.abort();
      case "progress":
        return this.#pending.get(message.id)?.onProgress?.(message.progress);
      case "result":
        return this.#pending.get(message.id)?.resolve(message.value);
      case "failure":
        return this.#pending.get(message.id)?.reject(fromFailure(message.failure));
    }
  }

  async #serve(id: number, method: string, request: unknown): Promise<void> {
    const controller = new AbortController();
    const moved: Transferable[] = [];
    this.#serving.set(id, controller);
    try {
      const handler = Object.hasOwn(this.#handlers, method) ? this.#handlers[method] : undefined;
      if (!handler) throw new Error(`There is no call named ${method}`);
      const value = await handler(request as never, {
        signal: controller.signal,
        progress: (progress) => this.#send({ kind: "progress", id, progress }),
        transfer: (...buffers) => moved.push(...buffers),
      });
      this.#send({ kind: "result", id, value }, moved);
    } catch (error) {
      this.#send({ kind: "failure", id, failure: toFailure(error) });
    } finally {
      this.#serving.delete(id);
    }
  }
}
