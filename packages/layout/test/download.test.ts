import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { downloadPinned } from "../src";

// The id is what `echo hello | git hash-object --stdin` prints.
const files = [{ path: "lef/a.lef", blob: "ce013625030ba8dba906f756967f9e9ca394464a", bytes: 6 }];

/** A server on this machine, which answers with `reply`. */
async function serve(reply): Promise<string> {
  const server = createServer(reply);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/pdk`;
}

test("a file with its pinned hash is given, with progress", async () => {
  const address = await serve(({ url }, response) =>
    response.end(url === "/pdk/lef/a.lef" ? "hello\n" : ""),
  );
  const fractions: number[] = [];
  const [file] = await downloadPinned(
    { address, files },
    { onProgress: (_, fraction) => fractions.push(fraction) },
  );
  expect([file.path, await file.content.text(), fractions.at(-1)]).toEqual([
    "lef/a.lef",
    "hello\n",
    1,
  ]);
});

test.each([
  ["other content", (response) => response.end("hellO\n"), "its hash differs"],
  ["a missing file", (response) => response.writeHead(404).end(), "the server answered 404"],
  ["a broken connection", (response) => response.destroy(), "the connection failed"],
  ["a reply without end", (response) => response.write("x".repeat(1000)), "its hash differs"],
])("%s is refused", async (_, reply, message) => {
  const address = await serve((_request, response) => reply(response));
  await expect(downloadPinned({ address, files })).rejects.toThrow(message);
});

test("it can be cancelled", async () => {
  const controller = new AbortController();
  const address = await serve(() => controller.abort());
  await expect(downloadPinned({ address, files }, controller)).rejects.toMatchObject({
    name: "AbortError",
  });
});
