import type { Netlist } from "@lateen/netlist";
import type { ViewRequest } from "@lateen/netlist-viewer";
import { useEffect, useState } from "react";
import { isCancellation, workerClient } from "../../rpc";
import { runJob } from "../../stores/jobs";
import { errorMessage } from "../../ui";
import type { LayoutCalls } from "./layout.worker";

export interface Order {
  readonly netlist: Netlist;
  readonly view: ViewRequest;
  readonly machine: string | undefined;
  /** Pictures with the same subject share a viewport. */
  readonly subject: string;
}

/** A picture and the order that it answers, whose netlist its ids belong to. */
export type Drawn = Order & Awaited<ReturnType<LayoutCalls["draw"]>>;

let sent: Netlist | undefined;
const worker = workerClient<LayoutCalls>(
  () => {
    sent = undefined;
    return new Worker(new URL("./layout.worker.ts", import.meta.url), { type: "module" });
  },
  { cancel: "terminate" },
);

/** A layout that nobody wants any more may run this long, since ending it loses the cache. */
const GRACE_MS = 1500;
let queue: Promise<unknown> = Promise.resolve();

function draw(order: Order, superseded: AbortSignal): Promise<Drawn | undefined> {
  const run = async (): Promise<Drawn | undefined> => {
    if (superseded.aborted) return undefined;
    const overdue = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const startGrace = (): void => void (timer = setTimeout(() => overdue.abort(), GRACE_MS));
    superseded.addEventListener("abort", startGrace);
    try {
      return await runJob(
        "Drawing the schematic",
        async (job) => {
          await worker.call("prepare", undefined, job);
          const netlist = order.netlist === sent ? undefined : order.netlist;
          sent = order.netlist;
          return { ...order, ...(await worker.call("draw", { ...order, netlist }, job)) };
        },
        overdue.signal,
      );
    } finally {
      superseded.removeEventListener("abort", startGrace);
      clearTimeout(timer);
    }
  };
  const result = queue.then(run);
  queue = result.catch(() => undefined);
  return result;
}

interface Outcome {
  readonly order: Order;
  readonly error?: string;
  /** The fault is in the filter's text. */
  readonly isFilterError?: boolean;
}

interface PictureState extends Omit<Outcome, "order"> {
  /** The latest picture, which stays while the next is made. */
  readonly drawn: Drawn | undefined;
  readonly busy: boolean;
  retry(): void;
}

/** Keeps a picture of `order` current. Memoise `order`. */
export function usePicture(order: Order | undefined): PictureState {
  const [drawn, setDrawn] = useState<Drawn>();
  const [outcome, setOutcome] = useState<Outcome>();
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    if (!order) return void worker.call("prepare", undefined).catch(() => undefined);
    const superseded = new AbortController();
    draw(order, superseded.signal).then(
      (result) => {
        if (superseded.signal.aborted) return;
        setDrawn(result);
        setOutcome({ order });
      },
      (error: unknown) => {
        if (superseded.signal.aborted) return;
        const isFilterError = error instanceof Error && error.name === "SelectionError";
        setOutcome({
          order,
          isFilterError,
          error: isCancellation(error) ? "Drawing was cancelled." : errorMessage(error),
        });
      },
    );
    return () => superseded.abort();
  }, [order, attempt]);
  const retry = (): void => {
    setOutcome(undefined);
    setAttempt(attempt + 1);
  };
  const isCurrent = outcome?.order === order;
  return { ...(isCurrent && outcome), drawn: order && drawn, busy: !isCurrent, retry };
}
