import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import {
  LIMITS,
  checkPath,
  createProject,
  decodeFragment,
  diffProjects,
  editManifest,
  encodeFragment,
  projectFromFiles,
  projectFromZip,
  projectToZip,
  textFiles,
  writeManifest,
} from "../src";

const project = createProject({
  name: "Démo <b>",
  files: {
    "rtl/mon compteur.ts": "// µ 🙂\n".repeat(40),
    constructor: "",
    "rom.bin": Uint8Array.of(0, 13, 0x80, 255),
    "dos.txt": Uint8Array.of(0xe9, 13, 10),
    ".gitignore": "x\n",
  },
  folders: ["empty"],
  top: { file: "rtl/mon compteur.ts", name: "Top" },
  verilog: { defines: { SIM: "" }, parameters: { W: "8" }, includeDirs: ["rtl"] },
  unknown: { note: "keep me", files: [] },
  views: { waves: { version: 1, rows: [] }, notYetInvented: [1, null] },
});

const fault = (promise) =>
  promise.then(
    () => "opened",
    (error) => error.fault ?? error,
  );

function fragmentOf(json: string | Buffer, format = 1) {
  const data = gzipSync(json).toString("base64url");
  return `#project=${format}.${data.length}.${data}`;
}

describe("a link", () => {
  test("restores everything, and is gzip that zlib reads and writes", async () => {
    const fragment = await encodeFragment(project);
    expect(await decodeFragment(fragment)).toEqual(project);
    const json = gunzipSync(Buffer.from(fragment.split(".")[2], "base64url"));
    expect(await decodeFragment(fragmentOf(json))).toEqual(project);
  });

  test("survives line wrapping and a full stop after it", async () => {
    const fragment = await encodeFragment(project);
    const mailed = `${fragment.slice(0, 70)}%0D%0A${fragment.slice(70)}).`;
    expect(await decodeFragment(mailed)).toEqual(project);
  });

  test("cut off anywhere says so", async () => {
    const fragment = await encodeFragment(project);
    for (let length = "#project=".length; length < fragment.length; length++) {
      expect(await fault(decodeFragment(fragment.slice(0, length)))).toBe("cut-off");
    }
  });

  test("with any character changed is refused, or else is unharmed", async () => {
    const fragment = await encodeFragment(project);
    let refused = 0;
    for (let at = fragment.lastIndexOf(".") + 1; at < fragment.length; at++) {
      const changed =
        fragment.slice(0, at) + (fragment[at] === "x" ? "Y" : "x") + fragment.slice(at + 1);
      const result = await decodeFragment(changed).catch((error) => error);
      if (result.fault === "damaged") refused++;
      else expect(result).toEqual(project);
    }
    expect(refused).toBeGreaterThan(200);
  });

  test("from a newer version, too large, or with bad contents names the cause", async () => {
    expect(await fault(decodeFragment("#project=3.anything"))).toBe("newer-format");
    const bomb = fragmentOf(Buffer.alloc(LIMITS.linkInflatedBytes + 1, " "));
    expect(await fault(decodeFragment(bomb))).toBe("too-large");
    const holding = (files) => decodeFragment(fragmentOf(JSON.stringify({ format: 1, files })));
    expect(await fault(holding({ "../a.ts": "" }))).toBe("bad-path");
    expect(await fault(holding({ a: "", "a/b": "" }))).toBe("bad-path");
    await expect(holding({ "a.ts": 1 })).rejects.toThrow(`This link is not valid at "files.a.ts"`);
    const huge = createProject({ files: { a: "x".repeat(LIMITS.linkInflatedBytes) } });
    expect(await fault(encodeFragment(huge))).toBe("too-large");
  });
});

describe("a zip", () => {
  const open = (bytes) => projectFromZip(new Blob([bytes]), "Sent.ZIP");

  test("restores everything", async () => {
    expect(await open(await projectToZip(project))).toEqual({ project, skipped: [] });
  });

  test("restores any files", async () => {
    const path = fc.string({ unit: "grapheme", minLength: 1 }).map((name) => name.normalize());
    const content = fc.oneof(fc.string({ unit: "grapheme" }), fc.uint8Array());
    const files = fc.dictionary(
      path.filter((name) => !checkPath(name) && !name.includes("/")),
      content,
    );
    const property = fc.asyncProperty(files, async (files) => {
      const opened = await open(await projectToZip(createProject({ files })));
      expect(Object.keys(opened.project.files).sort()).toEqual(Object.keys(files).sort());
      expect(diffProjects(opened.project, createProject({ files })).files).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test("of a folder as people make it loses the wrapper and the clutter", async () => {
    const { project, skipped } = await open(
      zipSync({
        "uart/TOP.V": Buffer.from("\ufeff// é\r\n", "utf16le"),
        "uart/rtl\\cafe\u0301.v": Buffer.from("// é\r\n", "latin1"),
        "uart/logo.png": Uint8Array.of(0x89, 0, 0, 0),
        "uart/.git/HEAD": strToU8("x"),
        "__MACOSX/uart/._TOP.V": strToU8("x"),
      }),
    );
    expect(project.name).toBe("uart");
    expect(textFiles(project.files)).toEqual({ "TOP.V": "// é\n", "rtl/café.v": "// é\n" });
    expect([project.files["logo.png"], skipped]).toEqual([Uint8Array.of(0x89, 0, 0, 0), []]);
  });

  test("keeps paths inside the project", async () => {
    const opened = await open(zipSync({ "../a.v": strToU8("a"), "../b.v": strToU8("b") }));
    expect(opened.project.files).toEqual({});
    expect(opened.skipped).toHaveLength(2);
  });

  test.each([0, 6] as const)(
    "never gives wrong text when a byte flips (level %i)",
    async (level) => {
      const text = "assign y = a + b;\n".repeat(3);
      const zip = zipSync({ "a.v": strToU8(text) }, { level });
      let refused = 0;
      for (let at = 0; at < zip.length; at++) {
        const result = await open(zip.with(at, zip[at] ^ 4)).catch((error) => error);
        if (result.fault) refused++;
        else for (const found of Object.values(result.project.files)) expect(found).toBe(text);
      }
      expect(refused).toBeGreaterThan(30);
      await expect(open(zip.slice(0, -30))).rejects.toThrow("its end is cut off");
    },
  );

  test("that would inflate past the limit is refused from its directory", async () => {
    const zip = Buffer.from(
      zipSync(Object.fromEntries([..."abcde"].map((name) => [name, strToU8("x")]))),
    );
    for (let at = 0; (at = zip.indexOf("PK\x01\x02", at + 1)) > 0;) {
      zip.writeUInt32LE(LIMITS.fileBytes, at + 24);
    }
    await expect(open(zip)).rejects.toThrow("A project can hold at most 64 MB of files.");
  });
});

describe("lateen.json", () => {
  const read = (text) => () => projectFromFiles({ "lateen.json": text }, "folder");

  test("leaves out defaults, and takes numbers as parameters", () => {
    expect(JSON.parse(writeManifest(createProject()))).toEqual({ format: 2, name: "Untitled" });
    const { name, verilog } = read(`{"format": 1, "verilog": {"parameters": {"W": 8}}}`)();
    expect([name, verilog.parameters]).toEqual(["folder", { W: "8" }]);
  });

  test("keeps what it does not know, whatever the case of its name", () => {
    const fields = { format: 2, name: "x", note: [], files: 1, verilog: { later: true } };
    const project = projectFromFiles({ "Lateen.JSON": JSON.stringify(fields) }, "folder");
    expect([project.files, JSON.parse(writeManifest(project))]).toEqual([{}, fields]);
  });

  test("is edited only where a setting changed", () => {
    const text = `{\n\t"big": 12345678901234567890,\n\t"format": 1,\n\t"top": {"file": "a.ts"},\n\t"name": "x"\n}`;
    const before = read(text)();
    const after = { ...before, top: { file: "b.ts" } };
    expect(editManifest(text, before, after)).toBe(text.replace("a.ts", "b.ts"));
  });

  test("with a fault names the place", () => {
    expect(read(`{\n  "format": 1,\n}`)).toThrow(/^lateen.json:3:1: This is not valid JSON/);
    expect(read(`{"format": 1,\n "top": "a.ts"}`)).toThrow(
      `lateen.json:2:9: lateen.json is not valid at "top"`,
    );
    expect(read(`{"format": 1,\n\n "name": uart}`)).toThrow(
      /^lateen.json:3:10: This is not valid JSON/,
    );
    expect(read(`{}`)).toThrow("has no format number");
    expect(read(`{"format": 3}`)).toThrow("made by a newer version");
  });
});

test("the zip of a project with as many files as it may hold opens again", async () => {
  const names = Array.from({ length: LIMITS.files }, (_, n) => [`f${n}.v`, ""]);
  const full = createProject({ files: Object.fromEntries(names) });
  const { project: opened } = await projectFromZip(new Blob([await projectToZip(full)]), "a.zip");
  expect(opened.files).toEqual(full.files);
});
