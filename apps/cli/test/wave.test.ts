import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

const VCD = `$timescale 10ps $end
$scope module tb $end
$var wire 4 ! count [3:0] $end
$var real 64 " a@b $end
$upscope $end
$enddefinitions $end
#0
bx !
r0.5 "
#9007199254740993
b11 !
`;

test("prints a gzipped file's outline and the values asked for, in order", () => {
  const folder = folderWith({ "a.vcd.gz": gzipSync(VCD) });
  const asked = ["tb.count@9007199254740993", "tb.count@9007199254740992", "tb.a@b@3"];
  const result = lateen(
    ["wave", "a.vcd.gz", "--json", ...asked.flatMap((at) => ["--at", at])],
    folder,
  );
  expect(result.json).toEqual({
    timescale: "10 ps",
    varCount: 2,
    lastTimestamp: "9007199254740993",
    values: ["0011", "xxxx", 0.5],
    warnings: [],
  });
});

test("a truncated file is a warning, and a malformed one or an unknown signal a failure", () => {
  const folder = folderWith({
    "cut.vcd": VCD.slice(0, -3),
    "bad.vcd": VCD.replace("bx !", "bx ?"),
  });
  const cut = lateen(["wave", "cut.vcd", "--at", "tb.count@5"], folder);
  expect([cut.status, cut.stdout.split("\n").at(-2)]).toEqual([0, "tb.count@5 = xxxx"]);
  expect(cut.stderr).toMatch(/^cut\.vcd:11:1: warning: the file seems cut short/);
  expect(lateen(["wave", "bad.vcd"], folder)).toMatchObject({
    status: 1,
    stderr: 'bad.vcd:8:1: no variable has the identifier code "?"\n',
  });
  const unknown = lateen(["wave", "cut.vcd", "--at", "count@5"], folder);
  expect([unknown.status, unknown.stderr]).toEqual([
    1,
    expect.stringContaining("fix: try tb.count"),
  ]);
});
