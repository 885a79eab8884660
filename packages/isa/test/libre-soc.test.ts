// Files in Libre-SOC's layout, written for these tests. The real ones are a conformance run.
import { expect, test } from "vitest";
import { loadIsa, powerSubset } from "../src";
import { problemsOf } from "./helpers";

const page = (form: string, bullets: string[], code: string, altered = "None") =>
  `<!-- a remark -->\n# A title\n\n${form}-Form\n\n${bullets.map((bullet) => `* ${bullet}\n`).join("")}\nPseudo-code:\n\n${code.replace(/^/gm, "    ")}\n\nDescription:\n\n    Words, and no code.\n\nSpecial Registers Altered:\n\n    ${altered}\n\n`;
const field = (entry: string, forms: string) =>
  `    ${entry}\n        Its use (in words).\n        Formats: ${forms}\n`;

const FILES = {
  "openpower/isa/sums.mdwn": [
    page(
      "XO",
      ["subfe RT,RA,RB (OE=0 Rc=0)", "subfeo.  RT,RA,RB (OE=1 Rc=1)"],
      "RT <- CA + (RB) + ¬(RA)",
      "CA CA32\n    CR0 (if Rc=1)",
    ),
    page(
      "MD",
      ["rldicl RA,RS,sh,mb (Rc=0)"],
      "RA <- ROTL64((RS), sh) & MASK(mb[5] || mb[0:4], 63)",
    ),
    page("DS", ["ld RT,DS(RA)"], "RT <- MEM((RA|0) + EXTS(DS || 0b00), 8)"),
    page("XFX", ["mfspr RT,spr"], "RT <- SPR(spr)"),
    page(
      "DS",
      ["stmw RS,DS(RA)"],
      "n <- RS[0:63]\ndo while n < 32\n    MEM(4*n, 4) <- GPR(n)[32:63]\n    n <- n + 1",
    ),
  ].join(""),
  "openpower/isa/fpmove.mdwn": page("XO", ["fmr FRT,RB"], "FRT <- RB"),
  "openpower/isatables/insndb.csv":
    "path,opcode,bitsel,suffix,mode\nminor_31.csv,31,21:30,NONE,integer\nminor_30.csv,30,27:30,NONE,pattern\nminor_58.csv,58,30:31,NONE,integer\n",
  "openpower/isatables/minor_31.csv":
    '# a remark\nopcode,unit,comment,unofficial,comment2\n0b0010001000,"a, b",subfe,,\n0b1010001000,ALU,subfeo,,\n339,SPR,mfspr,0,\n5,ALU,subfe,1,\n6,FPU,fmr,,\n',
  "openpower/isatables/minor_30.csv": "opcode,comment\n000-,rldicl\n",
  "openpower/isatables/minor_58.csv": "opcode,comment\n0,ld\n",
  "openpower/isatables/sprs.csv": "Idx,SPR,len\n1,XER,64\n256,VRSAVE,32\n",
  "openpower/isatables/fields.text": `    RT (1:2)\n# 1.6.28 Instruction Fields\n${[
    field("RT (6:10)", "DS, XFX,\n        XO"),
    field("FRT (6:10)", "XO"),
    field("RS (6:10)", "DS, MD"),
    field("RA (11:15)", "DS, MD, XO"),
    field("RB (16:20)", "XO"),
    field("DS (16:29)", "DS"),
    field("OE (21)", "XO"),
    field("Rc (31)", "MD, XO"),
    field("sh (30,16:20)", "MD"),
    field("mb (21:26)", "MD"),
    field("spr (16:20,11:15)", "XFX"),
  ].join("")}`,
};
const power = loadIsa(FILES);

function after(isa: typeof power, text: string, before: Record<string, bigint>) {
  const cpu = isa.machine();
  for (const [name, value] of Object.entries(before)) cpu.set(name, value);
  cpu.execute(isa.encode(text));
  return cpu;
}

test("opcodes come from the tables, and operands go where GNU as puts them", () => {
  const texts = [
    "subfe 1,2,3",
    "subfeo. r1,r2,r3",
    "rldicl 3,4,33,35",
    "ld 3,-8(1)",
    "mfspr 3,256",
  ];
  expect(texts.map((text) => power.encode(text))).toEqual([
    0x7c221910n,
    0x7c221d11n,
    0x788308e2n,
    0xe861fff8n,
    0x7c6042a6n,
  ]);
  expect(power.disassemble(0x788308e2n)).toBe("rldicl r3, r4, 33, 35");
});

test("carry, overflow and CR0 happen unwritten", () => {
  const cpu = after(power, "subfeo. 1,2,3", { r2: 1n, r3: 1n << 63n, xer: 0x2000_0000n });
  expect([cpu.get("r1"), cpu.get("xer"), cpu.get("cr")]).toEqual([
    (1n << 63n) - 1n,
    0xe000_0000n,
    0x5000_0000n,
  ]);
});

test("the shipped subset has the four spellings of add", () => {
  const flags = ["add", "add.", "addo", "addo."].map((name) => {
    const cpu = after(powerSubset, `${name} 1,3,2`, { r2: 1n, r3: (1n << 63n) - 1n });
    return [cpu.get("r1"), cpu.get("cr"), cpu.get("xer"), cpu.get("pc")];
  });
  const [sum, overflow] = [1n << 63n, 0xc000_0000n];
  expect(flags).toEqual([
    [sum, 0n, 0n, 4n],
    [sum, 0x8000_0000n, 0n, 4n],
    [sum, 0n, overflow, 4n],
    [sum, 0x9000_0000n, overflow, 4n],
  ]);
});

test("special registers go by number, and a register's name can be its number", () => {
  expect(after(power, "mfspr 3,256", { vrsave: 77n }).get("r3")).toBe(77n);
  expect(problemsOf(() => after(power, "mfspr 3,999", {}))).toMatchObject([
    { code: "isa-stopped", src: { file: "openpower/isa/sums.mdwn" } },
  ]);
  const { memory } = after(power, "stmw 30,0(0)", { r29: 9n, r30: 5n, r31: 6n });
  expect([29n, 30n, 31n].map((number) => memory.read(4n * number, 4))).toEqual([0n, 5n, 6n]);
});

test("a page outside the fixed-point facility is left out, but a mistake in another is an error", () => {
  expect(power.mnemonics).not.toContain("fmr");
  expect(power.warnings).toMatchObject([
    { code: "isa-left-out", src: { file: "openpower/isa/fpmove.mdwn" } },
  ]);
  const path = "openpower/isa/sums.mdwn";
  expect(
    problemsOf(() => loadIsa({ ...FILES, [path]: FILES[path].replace("(RB)", "(RQ)") })),
  ).toMatchObject([{ code: "isa-unknown", src: { file: path, line: 11, column: 17 } }]);
});
