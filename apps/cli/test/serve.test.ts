import * as fs from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { ServedFolder } from "../src/serve/folder";
import { startServer } from "../src/serve/server";
import { folderWith } from "./run";

async function serve(files) {
  const outer = folderWith({ "site/index.html": "page", "secret.txt": "secret", ...files });
  const root = join(outer, "work");
  const server = await startServer({
    site: join(outer, "site"),
    port: 0,
    folder: new ServedFolder(root),
  });
  onTestFinished(server.close);
  const { origin, port, hash } = new URL(server.url);
  const allowed = { origin, authorization: `Bearer ${hash.split("=")[1]}` };

  const send = (path, headers = {}, body?) =>
    new Promise<any>((resolve, reject) => {
      const options = { host: "127.0.0.1", port, path, headers, method: body ? "POST" : "GET" };
      request(options, async (reply) =>
        resolve({ status: reply.statusCode, body: await text(reply) }),
      )
        .on("error", reject)
        .end(body && JSON.stringify(body));
    });
  const exchange = async (body) => JSON.parse((await send("/api/folder", allowed, body)).body);
  const edit = (path, from, to, revision?) =>
    exchange({ revision, change: { files: [{ path, from, to }], settings: {} } });
  const read = (path) => fs.readFileSync(join(root, path), "utf8");
  return { outer, root, allowed, send, exchange, edit, read };
}

describe("a served folder", () => {
  test("is read byte for byte, without dot files, and says what it left out", async () => {
    const { exchange } = await serve({
      "work/rtl/é.V": Buffer.from("\ufeffa\r\n", "utf16le"),
      "work/.env": "KEY",
      "work/node_modules/x/index.js": "",
      "work/a.out": Uint8Array.of(1, 0, 0, 0),
      "work/run.vcd": "",
    });
    const { project, skipped } = await exchange({});
    const files = { "rtl/é.V": { base64: "//5hAA0ACgA=" }, "a.out": { base64: "AQAAAA==" } };
    expect([project.name, project.files]).toEqual(["work", files]);
    expect(skipped).toEqual([{ path: "run.vcd", reason: "it is a trace, not a source" }]);
  });

  test("takes edits, keeping line endings and permissions", async () => {
    const { root, exchange, edit, read } = await serve({ "work/a.ts": "a\r\n" });
    fs.chmodSync(join(root, "a.ts"), 0o750);
    const saved = await edit("a.ts", "a\n", "b\nc\n", (await exchange({})).revision);
    expect(saved.project).toBeUndefined();
    expect(read("a.ts")).toBe("b\r\nc\r\n");
    expect(fs.statSync(join(root, "a.ts")).mode & 0o777).toBe(0o750);

    await edit("x/y/new.v", null, "new");
    expect(read("x/y/new.v")).toBe("new");
    await edit("x/y/new.v", "new", null);
    expect(fs.readdirSync(root)).toEqual(["a.ts"]);
    await exchange({
      change: { files: [], settings: { top: { file: "a.ts" }, folders: ["doc"] } },
    });
    expect(JSON.parse(read("lateen.json"))).toEqual({
      format: 2,
      name: "work",
      top: { file: "a.ts" },
    });
    expect(fs.readdirSync(root)).toEqual(["a.ts", "doc", "lateen.json"]);
  });

  test("follows outside changes and never loses one", async () => {
    const { root, exchange, edit, read } = await serve({ "work/a.ts": "0" });
    const { revision } = await exchange({});
    expect((await exchange({ revision })).project).toBeUndefined();
    fs.writeFileSync(join(root, "a.ts"), "1");
    const reply = await edit("a.ts", "0", "2", revision);
    expect(reply.conflicts).toEqual([{ path: "a.ts", copy: "a.ts.conflict" }]);
    expect(reply.project.files).toEqual({ "a.ts": "2", "a.ts.conflict": "1" });
    expect([read("a.ts"), read("a.ts.conflict")]).toEqual(["2", "1"]);

    fs.writeFileSync(join(root, "lateen.json"), "{");
    expect((await edit("a.ts", "2", "3")).error).toMatch(/^lateen.json:1:2/);
    expect(read("lateen.json")).toBe("{");
  });

  test("is all that can be read or written, symbolic links included", async () => {
    const { outer, root, exchange, edit, send } = await serve({
      "work/a.out": Uint8Array.of(0, 0),
      "work/.gitignore": "*.out",
    });
    fs.symlinkSync(outer, join(root, "up"));
    fs.symlinkSync(join(outer, "secret.txt"), join(root, "link.txt"));
    fs.symlinkSync(join(outer, "absent.txt"), join(root, "dangling.txt"));
    expect((await exchange({})).project.files).toEqual({});

    const escapes = ["../secret.txt", join(outer, "secret.txt"), "..\\secret.txt", "up/secret.txt"];
    for (const path of [...escapes, "up/new", "link.txt", "dangling.txt", ".git/config", "a.out"]) {
      expect((await edit(path, null, "changed")).error, path).toBeTypeOf("string");
      await edit(path, "secret", null);
    }
    const folders = await exchange({ change: { files: [], settings: { folders: ["up/made"] } } });
    expect(folders.error).toContain("up is a symbolic link");
    expect(fs.readdirSync(outer)).toEqual(["secret.txt", "site", "work"]);
    expect(fs.readFileSync(join(outer, "secret.txt"), "utf8")).toBe("secret");

    expect((await send("/")).body).toBe("page");
    for (const path of ["/../secret.txt", "/%2e%2e/secret.txt", "/..%2fsecret.txt", "/%"]) {
      expect((await send(path)).status, path).toBe(404);
    }
  });

  test("answers only to its own page, with the token", async () => {
    const { allowed, send } = await serve({ "work/a.ts": "" });
    const status = async (headers) => (await send("/api/folder", headers, {})).status;
    expect(await status(allowed)).toBe(200);
    expect(await status({ origin: allowed.origin })).toBe(401);
    expect(await status({ ...allowed, authorization: `Bearer ${"0".repeat(48)}` })).toBe(401);
    expect(await status({ authorization: allowed.authorization })).toBe(403);
    expect(await status({ ...allowed, origin: "null" })).toBe(403);
    expect(await status({ ...allowed, origin: "http://other.test" })).toBe(403);
    expect(await status({ ...allowed, origin: "http://other.test", host: "other.test" })).toBe(403);
    expect((await send("/api/folder", allowed, { change: { files: 1 } })).status).toBe(400);
  });
});
