import * as fs from "node:fs";
import { join } from "node:path";
import { LIMITS } from "@lateen/project";
import { expect, test, vi } from "vitest";
import { requireTool, runTool } from "../../../testing/tools";
import { ServedFolder } from "../src/serve/folder";
import { FolderScanner } from "../src/serve/folder-scan";
import { folderWith } from "./run";

function serve(files, within = "") {
  const root = join(folderWith(files), within);
  const folder = new ServedFolder(root);
  const change = (parts, revision?) =>
    folder.exchange({ revision, change: { files: [], settings: {}, ...parts } });
  const shown = () => Object.keys(folder.exchange({}).project.files).sort();
  return { root, folder, change, shown, at: (path) => join(root, path) };
}

test("a folder moves with all that is in it, shown or not", () => {
  const { change, at } = serve({
    "fw/rom.bin": Uint8Array.of(62, 13, 128),
    "fw/.keep": "",
    "fw/run.vcd": "",
  });
  const { ino } = fs.statSync(at("fw/rom.bin"));
  change({ move: { from: "fw", to: "src/firmware" } });
  expect(fs.readdirSync(at(""))).toEqual(["src"]);
  expect(fs.readdirSync(at("src/firmware"))).toEqual([".keep", "rom.bin", "run.vcd"]);
  expect(fs.statSync(at("src/firmware/rom.bin")).ino).toBe(ino);
});

test("a move onto what the page does not show is refused, with the file still there", () => {
  const { change, shown } = serve({ "notes.txt": "only copy", sim: "\0", ".gitignore": "sim" });
  expect(() => change({ move: { from: "notes.txt", to: "sim/notes.txt" } })).toThrow(
    "sim is a file",
  );
  expect(() => change({ move: { from: "notes.txt", to: "sim" } })).toThrow("already has that name");
  expect(shown()).toEqual(["notes.txt"]);
});

test("an edit follows a file that another program has moved", () => {
  const { folder, change, at, shown } = serve({ "a.ts": "1\n" });
  const { revision } = folder.exchange({});
  fs.renameSync(at("a.ts"), at("b.ts"));
  const { moves } = change({ files: [{ path: "a.ts", from: "1\n", to: "2\n" }] }, revision);
  expect([moves, shown()]).toEqual([[{ from: "a.ts", to: "b.ts" }], ["b.ts"]]);
  expect(fs.readFileSync(at("b.ts"), "utf8")).toBe("2\n");
});

test.each([
  ["an edit", "one\ntwo\nmine\n", "theirs\ntwo\nmine\n"],
  ["a deletion", null, "theirs\ntwo\n"],
])("%s spares what another program writes just after the folder is read", (_, to, expected) => {
  const { change, at } = serve({ "a.v": "one\ntwo\n" });
  const { scan } = FolderScanner.prototype;
  const spy = vi.spyOn(FolderScanner.prototype, "scan").mockImplementationOnce(function () {
    const state = scan.call(this);
    fs.writeFileSync(at("a.v"), "theirs\ntwo\n");
    return state;
  });
  const { project } = change({ files: [{ path: "a.v", from: "one\ntwo\n", to }] });
  spy.mockRestore();
  expect(fs.readFileSync(at("a.v"), "utf8")).toBe(expected);
  expect(project.files).toEqual({ "a.v": expected });
  expect(fs.readdirSync(at(""))).toEqual(["a.v"]);
});

test("two names of one file follow a move together, and cannot be given two texts", () => {
  const { change, at } = serve({ "a.ts": 'import "./x";', "x.ts": "" });
  fs.linkSync(at("a.ts"), at("b.ts"));
  change({ move: { from: "x.ts", to: "y.ts" } });
  expect(fs.readFileSync(at("b.ts"), "utf8")).toBe('import "./y";');
  const edit = (path, to) => ({ path, from: 'import "./y";', to });
  expect(() => change({ files: [edit("a.ts", "1"), edit("b.ts", "2")] })).toThrow("b.ts");
  expect(fs.readFileSync(at("a.ts"), "utf8")).toBe('import "./y";');
});

// Only root can give a file away, as it is in a container with the user's folder mounted.
test.runIf(process.getuid?.() === 0)("an edited file keeps its owner", () => {
  const { change, at } = serve({ "a.v": "1" });
  fs.chownSync(at("a.v"), 1234, 5678);
  change({ files: [{ path: "a.v", from: "1", to: "2" }] });
  expect(fs.statSync(at("a.v"))).toMatchObject({ uid: 1234, gid: 5678 });
  expect(fs.readFileSync(at("a.v"), "utf8")).toBe("2");
});

test("a deleted file comes back with its mode", () => {
  const { change, at } = serve({ "run.sh": "x" });
  fs.chmodSync(at("run.sh"), 0o755);
  change({ files: [{ path: "run.sh", from: "x", to: null }] });
  change({ files: [{ path: "run.sh", from: null, to: "x" }] });
  expect(fs.statSync(at("run.sh")).mode & 0o777).toBe(0o755);
});

test("a setting is written into the user's own lateen.JSON, beside what else it holds", () => {
  const manifest = '\ufeff{\r\n  "format": 1,\r\n  "note": "keep me"\r\n}\r\n';
  const { change, at } = serve({ "lateen.JSON": manifest, "a.ts": "" });
  change({ settings: { top: { file: "a.ts" } } });
  expect(fs.readdirSync(at(""))).toEqual(["a.ts", "lateen.JSON"]);
  expect(fs.readFileSync(at("lateen.JSON"), "utf8")).toBe(
    manifest.replace('me"', 'me",\r\n  "top": {\r\n    "file": "a.ts"\r\n  }'),
  );
});

test("shows what Git does", (context) => {
  const git = requireTool(context, "git");
  const names = [
    "a.o",
    "keep.o",
    "A.O",
    "top.v",
    "out/x.v",
    "rtl/out/y.v",
    "rtl/gen.v",
    "rtl/b.o",
    "rtl/deep/gen.v",
    "tmp/keep.o",
    "my file",
  ];
  const { root, shown } = serve(
    {
      ".gitignore": "*.o\r\n!keep.o\r\n/chip/out\r\ntmp/\r\n",
      "chip/rtl/.gitignore": "/gen.v\n!b.o\n",
      ...Object.fromEntries(names.map((name) => [`chip/${name}`, ""])),
    },
    "chip",
  );
  runTool(git, ["init", "-q", ".."], root);
  fs.writeFileSync(join(root, "../.git/info/exclude"), "my*\n");
  const listed = runTool(
    git,
    ["-c", "core.ignorecase=false", "ls-files", "-oz", "--exclude-standard"],
    root,
  );
  const expected = listed.split("\0").filter((path) => path && !path.endsWith(".gitignore"));
  expect(Object.keys(new ServedFolder(root).exchange({}).project.files).sort()).toEqual(
    expected.sort(),
  );
  expect(shown()).toContain("top.v");
});

test("an ignored file is shown if a source names it or the page made it", () => {
  const { change, shown } = serve({
    ".gitignore": "build\n*.log",
    "top.ts": 'import rom from "./build/fw/a.bin" with { type: "bytes" };',
    "build/fw/a.bin": "\0",
    "build/fw/a.o": "\0",
  });
  change({ files: [{ path: "new.log", from: null, to: "" }] });
  expect(shown()).toEqual(["build/fw/a.bin", "new.log", "top.ts"]);
});

test("a build that makes too many files is left out, and saving goes on", () => {
  const { change, at, shown } = serve({ "top.ts": "1", "build/Makefile": "" });
  for (let n = 0; n <= LIMITS.files; n++) fs.writeFileSync(at(`build/${n}.o`), "");
  const { skipped } = change({ files: [{ path: "top.ts", from: "1", to: "2" }] });
  expect(fs.readFileSync(at("top.ts"), "utf8")).toBe("2");
  expect(skipped).toMatchObject([{ path: "build/*.o", count: 2001 }]);
  expect(shown()).toEqual(["build/Makefile", "top.ts"]);
});
