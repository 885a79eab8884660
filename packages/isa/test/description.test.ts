import { DesignError } from "@lateen/netlist";
import { expect, test } from "vitest";
import { Random } from "../../../testing/random";
import { loadIsa, powerSubset, rv32im, SHIPPED, toy } from "../src";
import { machineText, problemsOf, section } from "./helpers";

const ADD = section("add d,a,b (op=1)", "d <- (a) + (b)");
const lineOf = (text: string, part: string) =>
  text.slice(0, text.lastIndexOf(part)).split("\n").length;

function run(text: string | Uint8Array, assembly: string, a: bigint, b: bigint) {
  const isa = loadIsa({ "isa.md": text });
  const cpu = isa.machine();
  cpu.set("r1", a);
  cpu.set("r2", b);
  cpu.execute(isa.encode(assembly));
  return cpu.get("r3");
}

test("the shipped descriptions load without a warning", () => {
  expect([rv32im, powerSubset, toy].map((isa) => [isa.mnemonics.length, isa.warnings])).toEqual([
    [57, []],
    [25, []],
    [9, []],
  ]);
});

test.for([
  ["isa-overlap", "sub d,a,b (op=1)", "d <- (a) - (b)", "* sub"],
  ["isa-overlap", "any d (k=0)", "d <- 0", "* any"],
  ["isa-no-opcode", "sub d,a,b", "d <- 0", "* sub"],
  ["isa-too-wide", "sub d (op=256)", "d <- 0", "* sub"],
  ["isa-fields-clash", "sub d,to (op=2 k=1)", "d <- 0", "* sub"],
  ["isa-unknown", "sub d,c (op=2)", "d <- 0", "* sub"],
  ["isa-bullet", "sub d (op=two)", "d <- 0", "* sub"],
  ["isa-unknown", "sub d (op=2)", "x <- 1\nd <- (c)", "(c)"],
  ["isa-unknown", "sub d (op=2)", "if XLEN = 8 then d <- nothere\nd <- 1", "nothere"],
  ["isa-unknown", "sub d (op=2)", "d <- ETXS(k)", "ETXS"],
  ["isa-unknown", "sub d (op=2)", "dd <- k", "dd <-"],
  ["isa-arguments", "sub d (op=2)", "d <- MEM(k)", "MEM"],
  ["isa-bit-range", "sub d (op=2)", "d <- 0\nd <- (a)[32:0]", "[32:0]"],
  ["isa-bit-range", "sub d (op=2)", "status[4] <- 1", "status[4]"],
  ["isa-backwards", "sub d (op=2)", "d <- (a)[0:7]", "[0:7]"],
  ["isa-no-width", "sub d (op=2)", "d <- k || 5", "|| 5"],
  ["isa-no-width", "sub d (op=2)", "d <- ((a) + 1)[3]", "[3]"],
  ["isa-too-wide", "sub d (op=2)", "if k = 256 then d <- 1", "256"],
  ["isa-not-constant", "sub d (op=2)", "d <- (a)[k:0]", "[k:0]"],
  ["isa-not-assignable", "sub d (op=2)", "CIA <- 1\nd <- 1", "CIA"],
  ["isa-unassigned", "sub d (op=2)", "d <- x\nx <- 1\nd <- x + 0", "d <- x\n"],
  ["isa-endless", "sub d (op=2)", "x <- (a)\ndo while x != 0\n  x <- x ^ (b)\nd <- x", "do while"],
  ["isa-leave", "sub d (op=2)", "leave", "leave"],
  ["isa-syntax", "sub d (op=2)", "if k d <- 1", "if k"],
  ["isa-unclosed", "sub d (op=2)", "d <- (k +\n  1", "(k +"],
  ["isa-indentation", "sub d (op=2)", "if k then\n    d <- 1\n  d <- 2", "d <- 2"],
] as const)("%s: %s / %s", ([code, bullet, pseudocode, place]) => {
  const text = machineText() + ADD + section(bullet, pseudocode);
  expect(problemsOf(() => loadIsa({ "isa.md": text }))).toMatchObject([
    { code, src: { file: "isa.md", line: lineOf(text, place) } },
  ]);
});

test.for([
  ["| Word | 32 |", "| Word | 12 |", "isa-cell"],
  ["| Word | 32 |", "| Wrod | 32 |", "isa-unknown"],
  ["| status | 4 |", "| r2 | 4 |", "isa-twice"],
  ["| k | 7:0 |", "| k | 32:0 |", "isa-bit-range"],
  ["| d | 21:20 |", "| d | 22:20 |", "isa-field-too-wide"],
])("a table with %s as %s", ([right, wrong, code]) => {
  const text = machineText().replace(right, wrong) + ADD;
  expect(problemsOf(() => loadIsa({ "isa.md": text }))).toMatchObject([
    { code, src: { line: lineOf(text, wrong) } },
  ]);
});

test("every mistake is reported at once, and bits that are cut off are warned of", () => {
  const faulty = section("x d (op=2)", "d <- p") + section("y d (op=3)", "d <- q");
  expect(
    problemsOf(() => loadIsa({ "isa.md": machineText() + faulty })).map(({ args }) => args?.name),
  ).toEqual(["p", "q"]);
  const { warnings } = loadIsa({
    "isa.md": machineText() + section("x d (op=2)", "d <- k || (a)"),
  });
  expect(warnings).toMatchObject([{ code: "isa-truncated", args: { given: 40, width: 32 } }]);
});

test("a description reads the same however it was saved or formatted", () => {
  const text = machineText() + section("nand d,a,b (op=1)", "d <- ¬((a) & (b)) <!-- not and -->");
  const crlf = text.replaceAll("\n", "\r\n");
  const fenced = text
    .replace("* nand d,a,b (op=1)", "- `nand d, a, b (op = 1)`")
    .replace(/^ {4}(.*)/m, "```text\n$1\n```");
  const forms = [
    text,
    `\ufeff${crlf}`,
    Buffer.from(`\ufeff${crlf}`, "utf16le"),
    Buffer.from(text, "latin1"),
    text.replace("    d", "\td"),
    fenced,
  ];
  expect(forms.map((form) => run(form, "nand r3,r1,r2", 0xffn, 0x0fn))).toEqual(
    forms.map(() => 0xffff_fff0n),
  );
});

test.for([
  ["x <- 0\ndo i = 31 to 0\n  if (a)[i] then leave\n  x <- x + 1\nd <- x", 0x100n, 0n, 23n],
  ["x <- 0\ndo i = 0 to (b)[2:0]\n  x <- x + i\nd <- x", 0n, 4n, 10n],
  ["if (b) then x <- (a)[7:0]\nelse x <- (a)[15:0]\nd <- x < 0", 0x80n, 1n, 1n],
  ["if (b) then x <- (a)[7:0]\nelse x <- (a)[15:0]\nd <- x < 0", 0x80n, 0n, 0n],
  ["switch ((b)[1:0])\n  case (0, 1): d <- 5\n  case (2):\n  default: d <- 7", 0n, 3n, 7n],
  ["switch ((b)[1:0])\n  case (0, 1): d <- 5\n  case (2):\n  default: d <- 7", 0n, 2n, 0n],
  ["d <- 0xff\nd[4*(b)[2:0]+3:4*(b)[2:0]] <- (a)", 0x15n, 1n, 0x5fn],
  ["R[(b)] <- (a)\nd <- R[2] + R[9]", 6n, 2n, 6n],
  ["MEM(0xffff, 2) <- (a)\nd <- MEM(0, 1)", 0x1234n, 0n, 0x12n],
  ["d <- twice(twice(a))", 3n, 0n, 12n],
  ["d <- twice(a)", 200n, 0n, 255n],
  ["d <- 1\nif (a) then HALT\nd <- 2", 1n, 0n, 1n],
] as const)("%s", ([code, a, b, result]) => {
  const twice =
    "\n## Twice\n\n    def twice(x):\n        if x >u 127 then return 255\n        return 2*x\n";
  expect(run(machineText() + twice + section("f d,a,b (op=1)", code), "f r3,r1,r2", a, b)).toBe(
    result,
  );
});

test("a description extends a shipped one, and must not collide with it", () => {
  const custom = (opcode: string) => ({
    "custom.md": `| Setting | Value |\n|-|-|\n| Extends | rv32im |\n${section(`min rd,rs1,rs2 (opcode=${opcode} funct3=0 funct7=0)`, "rd <- (rs1) < (rs2) ? rs1 : rs2")}`,
  });
  const isa = loadIsa(custom("0b0001011"));
  const cpu = isa.machine(isa.assemble("li a0, -5\nli a1, 3\nmin a2, a1, a0\nebreak"));
  cpu.run();
  expect(cpu.get("a2")).toBe(0xffff_fffbn);
  expect(problemsOf(() => loadIsa(custom("0b0110011")))).toMatchObject([
    {
      code: "isa-overlap",
      args: { other: "add" },
      src: { file: "custom.md", line: 7 },
      related: [{ src: { file: "rv32im/base.md" } }],
    },
  ]);
});

test("damaged descriptions are read or refused, and nothing else", () => {
  const random = new Random(1);
  const original =
    SHIPPED.get("toy")!["toy/toy.md"] +
    section("loop d (op=9)", "do i = 0 to 3\n  if (d)[i] then d <- [1]*i || 0b1");
  const pieces = [
    ..."|()[]*:,=#\n`<¬",
    "    ",
    "<-",
    "99999999999",
    "if ",
    "do ",
    "def f(",
    "<!--",
    "```",
    "0b",
    "-1",
    "NIA",
  ];
  let refused = 0;
  for (let trial = 0; trial < 400; trial++) {
    let text = original;
    for (let edit = random.int(1, 3); edit > 0; edit--) {
      const at = random.int(0, text.length);
      text =
        text.slice(0, at) +
        (random.chance(0.6) ? random.pick(pieces) : "") +
        text.slice(at + random.int(0, 4));
    }
    try {
      const isa = loadIsa({ "toy.md": text });
      for (let word = 0; word < 5; word++) isa.machine().perform(random.bits(isa.instructionWidth));
    } catch (error) {
      expect(error, text).toBeInstanceOf(DesignError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(100);
});
