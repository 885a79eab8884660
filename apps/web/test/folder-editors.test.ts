// Two pages and another program edit one folder, whose disk fails now and then. The expected
// bytes come from Node's own encoders and a list of what was typed.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { parseChange, textOf, withText } from "@lateen/project";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { ServedFolder } from "../../cli/src/serve/folder";
import { folderWith } from "../../cli/test/run";
import { FolderHome } from "../src/features/projects/storage/folder";
import { Syncer } from "../src/features/projects/storage/syncer";

const disk = { writesLeft: Infinity, failures: 0 };

function makeDiskFail() {
  for (const name of ["writeFileSync", "renameSync", "mkdirSync", "rmdirSync", "chmodSync"]) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if (disk.writesLeft-- !== 0) return real(...args);
      disk.failures++;
      if (name === "writeFileSync") real(args[0], args[1].slice(0, 3));
      throw Object.assign(new Error("injected"), { code: "ENOSPC" });
    });
  }
  syncBuiltinESMExports();
}

afterEach(() => {
  vi.useRealTimers().unstubAllGlobals().restoreAllMocks();
  syncBuiltinESMExports();
});

const SHIFT_JIS = Buffer.from("834a83458393835e", "hex");
const dos = (text) => text.replaceAll("\n", "\r\n");
const KINDS = {
  "plain.ts": { mode: 0o644, save: (text) => Buffer.from(`é\n${text}`) },
  "fw/build.sh": { mode: 0o755, save: (text) => Buffer.from(`#!/bin/sh\n${text}`) },
  "fw/dos.txt": { mode: 0o600, save: (text) => Buffer.from(dos(`\ufeffé\n${text}`)) },
  "fw/sjis.txt": {
    mode: 0o644,
    save: (text) => Buffer.concat([SHIFT_JIS, Buffer.from(`\n${text}`)]),
  },
  "rtl/wide.v": { mode: 0o664, save: (text) => Buffer.from(dos(`\ufeffé\n${text}`), "utf16le") },
  "rtl/linked.v": { mode: 0o644, save: (text) => Buffer.from(`\n${text}`) },
  "fw/rom.bin": { mode: 0o444, save: () => Buffer.from("3e410dd301c3ff80fe0a76c9", "hex") },
};
const NAMES = Object.keys(KINDS);
/** Each writer has a line of its own in each file, so no two edits overlap. */
const textWith = (lines) =>
  lines.map((words, writer) => `w${writer}:${words.map((word) => ` ${word}`).join("")}\n`).join("");
const marker = (path) => /(plain|build|dos|sjis|wide|linked|rom)\.\w+$/.exec(path)?.[0];

function snapshot(root) {
  const paths = fs.readdirSync(root, { recursive: true }).sort();
  return paths.map((path) => {
    const stats = fs.statSync(join(root, path));
    return {
      path,
      mode: stats.mode & 0o777,
      hex: stats.isFile() && fs.readFileSync(join(root, path), "hex"),
    };
  });
}

/** Answers the pages' requests, and checks that one that fails has changed nothing. */
function serve(root, faults) {
  const folder = new ServedFolder(root);
  const server = { failAfter: Infinity, meanwhile: () => {} };
  vi.stubGlobal("fetch", async (_url, { body }) => {
    const { revision, change } = JSON.parse(body);
    const before = snapshot(root);
    let reply;
    disk.writesLeft = server.failAfter;
    try {
      reply = folder.exchange({ revision, change: parseChange(change) });
    } catch (error) {
      reply = { error: error.message };
      if (JSON.stringify(snapshot(root)) !== JSON.stringify(before)) faults.push(error.message);
    }
    disk.writesLeft = Infinity;
    server.meanwhile();
    return { json: async () => JSON.parse(JSON.stringify(reply)) };
  });
  return server;
}

async function openTab() {
  const home = new FolderHome();
  return new Syncer(home, await home.read(() => false), { merged() {}, settled() {} });
}

const step = fc.record({
  action: fc.constantFrom(
    "type",
    "type",
    "erase",
    "save",
    "save",
    "move file",
    "move folder",
    "outside",
  ),
  writer: fc.nat(1),
  file: fc.nat(NAMES.length - 1),
  failAfter: fc.oneof(fc.constant(Infinity), fc.nat(7)),
  typesMeanwhile: fc.boolean(),
});

async function play(steps) {
  const typed = NAMES.map(() => [[], [], []]);
  const bytesOf = (file) => KINDS[NAMES[file]].save(textWith(typed[file]));
  const outer = folderWith(
    Object.fromEntries(NAMES.map((name, file) => [`work/${name}`, bytesOf(file)])),
  );
  const root = join(outer, "work");
  for (const name of NAMES) fs.chmodSync(join(root, name), KINDS[name].mode);
  fs.linkSync(join(root, "rtl/linked.v"), join(outer, "other-name"));
  const faults = [];
  const server = serve(root, faults);
  const tabs = [await openTab(), await openTab()];
  const find = (paths, file) => paths.find((path) => marker(path) === marker(NAMES[file]));
  let serial = 0;

  function edit(writer, file, erase) {
    const tab = tabs[writer];
    const path = find(Object.keys(tab.latest.files), file);
    const content = tab.latest.files[path];
    if (textOf(content) === undefined) return;
    const words = typed[file][writer];
    if (erase) words.pop();
    else words.push(`n${serial++}`);
    const line = `w${writer}:${words.map((word) => ` ${word}`).join("")}`;
    const text = textOf(content).replace(new RegExp(`w${writer}:.*`), line);
    tab.edit({
      ...tab.latest,
      files: { ...tab.latest.files, [path]: withText(path, content, text) },
    });
  }

  function editOutside(file) {
    if (NAMES[file].endsWith(".bin")) return;
    const path = join(root, find(fs.readdirSync(root, { recursive: true }), file));
    const word = `n${serial++}`;
    typed[file][2].unshift(word);
    const encoding = NAMES[file].includes("wide") ? "utf16le" : "latin1";
    fs.writeFileSync(path, fs.readFileSync(path, encoding).replace("w2:", `w2: ${word}`), encoding);
  }

  for (const { action, writer, file, failAfter, typesMeanwhile } of steps) {
    server.failAfter = failAfter;
    server.meanwhile = () => typesMeanwhile && edit(writer, file, false);
    const path = find(Object.keys(tabs[writer].latest.files), file);
    if (action === "type" || action === "erase") edit(writer, file, action === "erase");
    else if (action === "outside") editOutside(file);
    else if (action === "save") await tabs[writer].sync();
    else {
      const from = action === "move folder" ? path.split("/")[0] : path;
      const to = `d${serial++}/${from.split("/").at(-1)}`;
      await tabs[writer]
        .move({ from, to })
        .catch((error) => expect(error.message).toMatch(/disk is full|no longer there/));
    }
  }
  Object.assign(server, { failAfter: Infinity, meanwhile: () => {} });
  for (const tab of [...tabs, ...tabs]) expect(await tab.sync()).toBe(true);

  expect(faults).toEqual([]);
  const found = snapshot(root).filter(({ hex }) => hex !== false);
  expect(found).toHaveLength(NAMES.length);
  for (const [file, name] of NAMES.entries()) {
    const path = find(
      found.map((each) => each.path),
      file,
    );
    const hex = bytesOf(file).toString("hex");
    expect(found).toContainEqual({ path, mode: KINDS[name].mode, hex });
    for (const tab of tabs) expect(Buffer.from(tab.latest.files[path]).toString("hex")).toBe(hex);
  }
  expect(fs.readFileSync(join(outer, "other-name"))).toEqual(
    bytesOf(NAMES.indexOf("rtl/linked.v")),
  );
}

test("random edits, moves and failed writes from two editors lose and alter nothing", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  makeDiskFail();
  const steps = fc.array(step, { minLength: 15, maxLength: 40 });
  await fc.assert(fc.asyncProperty(steps, play), { seed: 1, numRuns: 40 });
  expect(disk.failures).toBeGreaterThan(40);
});
