import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "../../../apps/cli/test/run";

function conformance(files: Record<string, string>) {
  const args = ["--import", "tsx", "conformance/caravel.ts", folderWith(files)];
  return spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
}

function vectors(...ops: object[]): string {
  const header = {
    format: "caravel-vectors/1",
    chip: "caravel",
    user_project_id: "0",
    user_defines: {},
  };
  return JSON.stringify({ ...header, ops: [{ op: "reset" }, ...ops] });
}

const readId = (expected: object) => ({
  op: "wb_read",
  addr: "26100004",
  sel: "f",
  expect: expected,
});

test("the conformance run fails on each kind of mismatch, and on a file that checks nothing", () => {
  const row = { dm: 6, oeb: 0, out: 1, inp_dis: 0, ext: "0", expect: { pad: "1" } };
  const { status, stdout } = conformance({
    "good.json": vectors(readId({ ack: 9, data: "00045611" })),
    "data.json": vectors(readId({ ack: 9, data: "00045610" })),
    "timing.json": vectors(readId({ ack: 8 })),
    "silence.json": vectors(readId({ ack: null })),
    "spi.json": vectors({
      op: "spi",
      tx: "480300",
      half: 1,
      expect: { rx: "000013" },
      ignore: "000001",
    }),
    "output.json": vectors({ op: "observe", expect: { no_such_output: 0 } }),
    "operation.json": vectors({ op: "dance" }),
    "nothing.json": vectors(),
    "cell.json": JSON.stringify({ format: "caravel-pad-table/1", rows: [row] }),
    "broken.json": "{",
  });
  expect(stdout).toContain("ok   good.json");
  expect(stdout).toContain("op 1 (wb_read): data is 00045611, not 00045610");
  expect(stdout).toContain("1 of 10 files pass");
  expect(status).toBe(1);
});

test("the conformance run fails if it finds no vectors", () => {
  expect(conformance({})).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("No vector files"),
  });
});
