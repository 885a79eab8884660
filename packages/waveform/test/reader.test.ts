import { gzipSync } from "node:zlib";
import { formatDiagnostic } from "@lateen/netlist";
import { describe, expect, test } from "vitest";
import { findClock, inspectVcd, signalPath, type VcdTrace } from "../src";
import { changesOf, encode, read, spelled, vcd } from "./helpers";

const problems = (trace: VcdTrace) => trace.problems.map(formatDiagnostic);
const paths = async (trace: VcdTrace) => {
  const { tree } = await trace.info();
  return tree.signals.map((_, id) => signalPath(tree, id));
};

describe("values", () => {
  test("short vectors extend with 0, x or z, and nine states are kept", async () => {
    const body =
      "#0 b1 !\n#1 bx1 !\n#2 BZ0 !\n#3 b0x !\n#4 bU !\n#5 bWHL- !\n#6 x!\n#7 bxxxx !\n#8 b0b0101 !\n#9 b00000110 !\n";
    expect(await spelled(await read(vcd(["wire 4 ! v"], body)), "v")).toBe(
      "0:1 1:xxx1 2:zzz0 3:000x 4:000u 5:whl- 6:xxxx 8:5 9:6",
    );
  });

  test("reals, strings and events", async () => {
    const body = "#0 r1.5e3 r sa\\040b\\\\\\351 s 1e\n#5 r-inf r s s 1e\n#6 sIDLE r rNaN s\n";
    const trace = await read(vcd(["real 64 r real", "string 0 s text", "event 1 e tick"], body));
    expect(await spelled(trace, "real")).toBe("0:1500 5:-Infinity 6:IDLE");
    expect(await spelled(trace, "text")).toBe("0:a b\\é 5: 6:NaN");
    expect(await spelled(trace, "tick")).toBe("0:1 5:1");
  });

  test("a change undone at the same time stays visible, and the last one holds", async () => {
    const trace = await read(vcd(["wire 1 ! a"], "0!\n#5\n1!\n#5\n0 !\n#9\n"));
    expect(await spelled(trace, "a")).toBe("0:0 5:1 5:0");
    expect((await inspectVcd(trace, [{ path: "a", time: "5" }])).values).toEqual(["0"]);
  });

  test("a variable declared with no width is as wide as its values", async () => {
    const trace = await read(vcd(["parameter 0 ! P"], "#0 b101 !\n"));
    expect((await inspectVcd(trace, [{ path: "P", time: "0" }])).values).toEqual(["101"]);
  });
});

describe("times", () => {
  test("stay exact past 2^53, in full pages too", async () => {
    for (const step of [1n, 7n ** 12n, 3n ** 33n]) {
      const times = Array.from(
        { length: 2500 },
        (_, n) => 2n ** 53n + 1n + BigInt(n) * (step + 1n) + BigInt(n % 2),
      );
      const trace = await read(
        vcd(["wire 1 ! a"], times.map((time, n) => `#${time}\n${n % 2}!\n`).join("")),
      );
      expect(await spelled(trace, "a")).toBe(times.map((time, n) => `${time}:${n % 2}`).join(" "));
    }
  });

  test("fractional timestamps make the tick finer and lose nothing", async () => {
    const trace = await read(
      vcd(["wire 2 ! a"], "#0 b0 !\n#3.0 b1 !\n#3.25 b10 !\n#4 b11 !\n#15.50\n"),
    );
    const times = ["3", "3.2", "3.25", "3250ps", "4"];
    expect(
      await inspectVcd(
        trace,
        times.map((time) => ({ path: "a", time })),
      ),
    ).toEqual({
      timescale: "1 ns",
      varCount: 1,
      lastTimestamp: "15.5",
      values: ["01", "01", "10", "10", "11"],
    });
  });

  test("the clock is the signal that is named like one and beats evenly", async () => {
    const body = Array.from(
      { length: 30 },
      (_, n) => `#${n * 4} ${n % 2}! ${(n * n) % 7 > 2 ? 1 : 0}g\n`,
    );
    const trace = await read(vcd(["wire 1 g gated_clk", "wire 1 ! clk_i"], body.join("")));
    expect(await findClock(trace, await trace.info())).toEqual({ name: "clk_i", period: 8n });
  });
});

describe("names", () => {
  test("reopened and unnamed scopes, aliases, escapes and namesakes", async () => {
    const trace =
      await read(`$scope module $end $scope module top $end $var wire 1 ! a $end $upscope $end
      $scope module top $end $var wire 1 ! a $end $var wire 1 ! alias $end $var wire 1 " a $end
      $var wire 8 # \\m.x[0] [7:0] $end $var wire 2 $ part[3:2] $end $var wire 2 % part [1:0] $end
      $var wire 1 $end odd $end $upscope $end $upscope $end $enddefinitions $end #0 1! 0" 1$end\n`);
    expect(await paths(trace)).toEqual([
      "top.a",
      "top.a#2",
      "top.alias",
      "top.m.x[0]",
      "top.part[3:2]",
      "top.part[1:0]",
      "top.odd",
    ]);
    expect(trace.varCount).toBe(8);
    expect(
      await Promise.all(["top.alias", "top.a#2", "top.odd"].map((path) => spelled(trace, path))),
    ).toEqual(["0:1", "0:0", "0:1"]);
  });

  test("bits declared one by one make a bus, and bits go by their declared indices", async () => {
    const variables = ["wire 1 a n [1]", "wire 1 b n [2]", "wire 1 c n [3]", "wire 4 d up [1:4]"];
    const trace = await read(vcd(variables, "#0 1a 0b 0c b1000 d\n#1 1c 0a\n#2 xb\n"));
    expect(await spelled(trace, "n")).toBe("0:1 1:4 2:1x0");
    expect(await spelled(trace, "n[3]")).toBe("0:0 1:1");
    expect(await spelled(trace, "up[1]")).toBe("0:1");
    expect(await spelled(trace, "up[4]")).toBe("0:0");
  });
});

const SAMPLE = vcd(
  ["wire 1 ! größe", "wire 8 !! count [7:0]", "wire 8 !!! other [7:0]"],
  "#0\n$dumpvars\n0!\nb0 !!\nb11 !!!\n$end\n$comment #99 1! $end\n#10\n1!\nb10100101 !!!\n#200\nb1 !!\n",
);

describe("a file as people save it", () => {
  const utf16 = Buffer.from(`\ufeff${SAMPLE}`, "utf16le");
  test.each([
    ["plain", encode(SAMPLE)],
    ["with a byte-order mark", encode(`\ufeff${SAMPLE}`)],
    ["with CRLF", encode(SAMPLE.replaceAll("\n", "\r\n"))],
    ["in Latin-1", Buffer.from(SAMPLE, "latin1")],
    ["in UTF-16", utf16],
    ["gzipped", gzipSync(SAMPLE)],
    [
      "gzipped in two members",
      Buffer.concat([gzipSync(utf16.subarray(0, 99)), gzipSync(utf16.subarray(99))]),
    ],
  ])("%s reads the same, however it is cut up", async (_, bytes) => {
    for (const size of [1, 2, 7, Infinity]) {
      const trace = await read(bytes, size);
      expect(problems(trace)).toEqual([]);
      expect(await spelled(trace, "größe")).toBe("0:0 10:1");
      expect(await spelled(trace, "count")).toBe("0:0 200:1");
      expect(await spelled(trace, "other")).toBe("0:3 10:165");
    }
  });
});

describe("a truncated file", () => {
  test("shows only true values wherever it is cut, and warns unless it ends a line", async () => {
    const whole = await read(SAMPLE);
    for (let length = SAMPLE.indexOf("$enddefinitions"); length < SAMPLE.length; length++) {
      const text = SAMPLE.slice(0, length);
      const trace = await read(text);
      for (const path of ["größe", "count", "other"]) {
        const [all, some] = [await spelled(whole, path), await spelled(trace, path)];
        expect(some === "" || `${all} `.startsWith(`${some} `), text).toBe(true);
      }
      expect(
        trace.problems.filter(({ severity }) => severity === "error"),
        text,
      ).toEqual([]);
      if (!text.endsWith("\n")) expect(problems(trace).join(), text).toContain("cut short");
    }
  });

  test("warns of compressed data that ends early", async () => {
    const body = Array.from({ length: 5000 }, (_, n) => `#${n}\n${n % 2}!\n`).join("");
    const bytes = gzipSync(vcd(["wire 1 ! a"], body));
    const trace = await read(bytes.subarray(0, bytes.length / 2));
    expect(problems(trace).join()).toContain("its compressed data ends early");
    expect((await trace.info()).end).toBeGreaterThan(1000n);
  });
});

describe("a malformed file", () => {
  test.each([
    ["1?", 'no variable has the identifier code "?"'],
    ["b102 !", '"2" is not the state of a bit (0, 1, x, z, u, w, h, l or -)'],
    ["b10000 !", "this value has 5 bits, but its variable has 4"],
    ["b1", "this value has no identifier code"],
    ["r1.2.3 !", '"1.2.3" is not a real number'],
    ["#4", "time goes backwards, from #5 to #4"],
    ["#1x", '"#1x" is not a timestamp'],
    [
      "#18446744073709551616",
      '"#18446744073709551616" is past the last time that can be held, 2^64 - 1 ticks',
    ],
    ["@oops", 'expected a value change or a timestamp, but found "@oops"'],
    ["$var wire 1 a a $end", "$var comes after the end of the declarations"],
  ])("names the line of %s, and keeps what came before", async (line, message) => {
    for (const ending of ["\n", "\r\n", "\r"]) {
      const text = vcd(["wire 4 ! v"], `#5\nb1 !\n${line}\n#9\nb0 !\n`).replaceAll("\n", ending);
      const trace = await read(text, 3);
      expect(problems(trace)).toEqual([`t.vcd:6:1: ${message}`]);
      expect(await spelled(trace, "v")).toBe("5:1");
    }
  });

  test.each([
    ["", "t.vcd:1:1: the file is empty"],
    [
      "lorem ipsum\n".repeat(50),
      "t.vcd:1:1: this is not a VCD file: it does not begin with declarations",
    ],
    [
      "\0\0\0\0\0\0\0\x01I",
      "t.vcd:1:1: this is not a VCD file; if it is FST, convert it with fst2vcd",
    ],
    ["\n$var wire many ! a $end\n", 't.vcd:2:1: "many" is not a width'],
    ["$var wire 1 ! a\n$var wire 1 # b $end\n", "t.vcd:1:1: this $var has no $end"],
    ["$timescale 1 week $end\n", 't.vcd:1:1: "1 week" is not a timescale such as "1 ns"'],
    [
      "$var wire 9999999999 ! a $end\n",
      "t.vcd:1:1: a variable may have at most 1048576 bits, not 9999999999",
    ],
    ["x".repeat(3 << 20), "t.vcd:1:1: a word of more than 1048576 bytes is no part of a VCD file"],
  ])("with nothing to show is refused (%#)", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

test("a bit keeps every change, however many timestamps lie between them", async () => {
  const gaps = [
    1,
    7,
    8,
    127,
    128,
    129,
    1023,
    1024,
    ...Array.from({ length: 200 }, (_, i) => 1 + (i % 3)),
  ];
  const lines: string[] = [];
  const expected: [bigint, unknown][] = [];
  for (const [index, gap] of [...gaps, ...gaps].entries()) {
    const state = index % 37 === 36 ? "x" : String(index & 1);
    const time = lines.length;
    expected.push([BigInt(time), state === "x" ? { logic: "x" } : BigInt(state)]);
    for (let step = 0; step < gap; step++) {
      lines.push(`#${time + step} ${(time + step) & 1}c ${step === 0 ? `${state}a` : ""}`);
    }
  }
  const trace = await read(vcd(["wire 1 a a", "wire 1 c c"], `${lines.join("\n")}\n`));
  expect(await changesOf(trace, "a")).toEqual(expected);
});
