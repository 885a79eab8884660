import { DesignError, designError } from "@lateen/netlist";
import { expect, onTestFinished, test } from "vitest";
import { isCancellation, Peer, type CallContext, type Handlers } from "../src/rpc";

function connect(handlers: Handlers) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return { client: new Peer(port1), server: new Peer(port2, handlers), serverPort: port2 };
}

test("a call reports progress in order and moves its result", async () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const { client } = connect({
    work(steps: number, { progress, transfer }: CallContext) {
      for (let step = 1; step <= steps; step++) progress({ fraction: step / steps });
      transfer(bytes.buffer);
      return bytes;
    },
  });
  const seen: unknown[] = [];
  const result = await client.call("work", 2, {
    onProgress: ({ fraction }) => seen.push(fraction),
  });
  expect([seen, result, bytes.length]).toEqual([[0.5, 1], Uint8Array.of(1, 2, 3), 0]);
});

test("a design error keeps its diagnostics, and inherited names are no calls", async () => {
  const thrown = designError({
    code: "c",
    message: "m",
    src: { file: "a.ts", line: 3, column: 4 },
  });
  const { client } = connect({ fail: () => Promise.reject(thrown) });
  const error = await client.call("fail", undefined).catch((caught) => caught);
  expect(error).toBeInstanceOf(DesignError);
  expect((error as DesignError).diagnostics).toEqual(thrown.diagnostics);
  await expect(client.call("constructor", undefined)).rejects.toThrow("no call named");
});

test("cancelling ends the call and aborts its handler", async () => {
  let aborted = false;
  const controller = new AbortController();
  const { client } = connect({
    wait(_: never, { signal, progress }: CallContext) {
      signal.addEventListener("abort", () => (aborted = true));
      progress({});
      return new Promise(() => {});
    },
  });
  const call = client.call("wait", 0, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(call).rejects.toSatisfy(isCancellation);
  await expect.poll(() => aborted).toBe(true);
});

test("malformed messages are dropped, and closing fails what is under way", async () => {
  const { client, serverPort } = connect({
    echo: (text: string) => text,
    hang: () => new Promise(() => {}),
  });
  for (const junk of [null, "x", { kind: "failure", id: 0, failure: 7 }])
    serverPort.postMessage(junk);
  expect(await client.call("echo", "still here")).toBe("still here");
  const hanging = client.call("hang", undefined);
  client.close(new Error("gone"));
  await expect(hanging).rejects.toThrow("gone");
  await expect(client.call("echo", "")).rejects.toThrow("gone");
});
