import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DesignError } from "@lateen/netlist";
import { expect, test } from "vitest";
import { randomBlif } from "../../../testing/bblif";
import { Random } from "../../../testing/random";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { networkFromBlif, networkToBlif, readBblif, writeBblif } from "../src";

const MUX = {
  name: "mux2",
  inputs: 3,
  nodes: [{ fanins: [0, 1, 2], cover: "01- 1\n1-1 1\n" }],
  outputs: [3],
};
const bytes = writeBblif(MUX);
const withWord = (offset: number, word: number) => {
  const copy = bytes.slice();
  new DataView(copy.buffer).setInt32(offset, word, true);
  return copy;
};

test("ABC proves random networks the same after either direction", (context) => {
  const abc = requireTool(context, "berkeley-abc");
  const folder = scratchFolder();
  const seeds = Array.from({ length: 25 }, (_, seed) => seed);
  const forAll = (script) => runTool(abc, ["-q", seeds.map(script).join("; ")], folder);
  for (const seed of seeds) {
    const text = randomBlif(new Random(seed));
    writeFileSync(join(folder, `${seed}.blif`), text);
    writeFileSync(join(folder, `${seed}-ours.bblif`), writeBblif(networkFromBlif(text)));
  }
  forAll((seed) => `read_blif ${seed}.blif; write ${seed}.bblif`);
  for (const seed of seeds) {
    const network = readBblif(readFileSync(join(folder, `${seed}.bblif`)), "a.bblif");
    writeFileSync(join(folder, `${seed}-ours.blif`), networkToBlif(network));
  }
  const log = forAll((seed) =>
    ["bblif", "blif"].map((kind) => `read ${seed}-ours.${kind}; cec -n ${seed}.blif`).join("; "),
  );
  expect(log.match(/Networks are equivalent/g), log).toHaveLength(2 * seeds.length);
});

test.each([
  ["a b a", "1-0 1\n-11 1", [0, 1], "11 1\n"],
  ["a a", "10 1\n01 1", [], " 0\n"],
  ["a a", "11 0\n00 0", [], " 0\n"],
  ["a a", "10 0", [], " 1\n"],
])("a node on %s has each fanin once, or ABC would hang", (names, rows, fanins, cover) => {
  const text = `.model m\n.inputs a b\n.outputs y\n.names ${names} y\n${rows}\n.end\n`;
  expect(networkFromBlif(text).nodes).toEqual([{ fanins, cover }]);
});

test("reads either byte order", () => {
  expect(bytes).toHaveLength(124);
  const swapped = Buffer.from(bytes);
  for (const [from, to] of [
    [0, 4],
    [20, 108],
  ])
    swapped.subarray(from, to).swap32();
  for (const given of [bytes, swapped]) expect(readBblif(given, "a.bblif")).toEqual(MUX);
});

test.each([
  [bytes.slice(0, 70), "at byte 20, its objects should take 76 bytes, but only 46 are left"],
  [Uint8Array.of(...bytes, 0), "at byte 124, there is more after the last section"],
  [withWord(72, 35), "at byte 60, a fanin is neither an input nor a node"],
  [withWord(72, 0), "the nodes form a loop"],
  [withWord(64, 4), "at byte 60, a node has no function"],
  [withWord(68, 0x7fff_fff0), "at byte 60, an object runs past the end"],
  [withWord(32, 3), "at byte 24, an object is of no known kind"],
  [withWord(108, 0x2078_3130), "at byte 104, a function is not a cover"],
  [
    writeBblif({ ...MUX, nodes: [{ fanins: [0], cover: "11 1\n" }] }),
    "has 1 fanins, but its function takes 2",
  ],
  [new TextEncoder().encode(".model a\n.end\n"), "a.bblif is text BLIF"],
])("says where a file is corrupt, %#", (given, message) => {
  expect(() => readBblif(given, "a.bblif")).toThrow(message);
});

test("every cut file is refused, and a damaged one is read or refused", () => {
  const random = new Random(1);
  const whole = writeBblif(networkFromBlif(randomBlif(random)));
  for (let length = 0; length < whole.length; length++) {
    expect(() => readBblif(whole.subarray(0, length), "a.bblif")).toThrow(DesignError);
  }
  for (let round = 0; round < 3000; round++) {
    const damaged = whole.slice();
    random.several(1, 3, () => (damaged[random.int(0, whole.length - 1)] = Number(random.bits(8))));
    try {
      expect(networkToBlif(readBblif(damaged, "a.bblif"))).not.toContain("undefined");
    } catch (error) {
      expect(error).toBeInstanceOf(DesignError);
    }
  }
});
