import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DesignError } from "@lateen/netlist";
import fc from "fast-check";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { builtInLef, layoutToGds, readDef, writeGds } from "../src";
import { cells, shape, technology } from "./drawn-by-hand";

const DEF = `VERSION 5.8 ; # a comment ; END
DIVIDERCHAR "/" ; BUSBITCHARS "[]" ;
DESIGN sample ;
UNITS DISTANCE MICRONS 2000 ;
PROPERTYDEFINITIONS COMPONENT weight INTEGER ; END PROPERTYDEFINITIONS
DIEAREA ( 0 0 ) ( 80000 60000 ) ;
ROW r0 core 4000 6400 FS DO 20 BY 1 STEP 800 0 ;
TRACKS X 400 DO 100 STEP 800 LAYER metal2 ;
VIAS 2 ;
- array + VIARULE any + CUTSIZE 200 200 + LAYERS metal3 via3 metal4 + CUTSPACING 400 400
  + ENCLOSURE 100 200 300 400 + ROWCOL 2 3 ;
- drawn + RECT metal1 ( -200 -400 ) ( 200 200 ) + RECT via1 ( -100 -100 ) ( 100 100 )
  + RECT metal2 ( -600 -200 ) ( 200 200 ) ;
END VIAS
NONDEFAULTRULES 1 ;
- double + LAYER metal3 WIDTH 600 ;
END NONDEFAULTRULES
COMPONENTS 3 ;
- u\\[0\\] INV_X1 + SOURCE DIST + PLACED ( 4000 6400 ) FS ;
- u1 NAND2_X1 + FIXED ( 30000 30000 ) FE + PROPERTY note "a ; b" ;
- u2 INV_X1 + UNPLACED ;
END COMPONENTS
PINS 2 ;
- d[3] + NET d[3] + DIRECTION INPUT + USE SIGNAL + PLACED ( 1000 9000 ) W + LAYER metal3 ( -200 0 ) ( 200 900 ) ;
- VPWR + NET VPWR + SPECIAL + USE POWER
  + PORT + LAYER metal4 ( 0 0 ) ( 2400 9000 ) + FIXED ( 50000 0 ) N
  + PORT + LAYER metal4 ( 0 0 ) ( 2400 9000 ) + FIXED ( 60000 0 ) N ;
END PINS
BLOCKAGES 2 ;
- LAYER metal2 RECT ( 0 0 ) ( 200 400 ) ;
- PLACEMENT + SOFT RECT ( 0 0 ) ( 600 800 ) ;
END BLOCKAGES
SPECIALNETS 1 ;
- VPWR ( * VPWR ) + USE POWER
  + ROUTED metal4 2400 + SHAPE STRIPE ( 70000 2000 ) ( * 40000 ) ( 50000 * )
  NEW metal3 0 + SHAPE STRIPE ( 70000 20000 ) array DO 1 BY 2 STEP 0 4000
  + RECT metal5 ( 0 50000 ) ( 9000 52000 ) ;
END SPECIALNETS
NETS 2 ;
- d[3] ( PIN d[3] ) ( u\\[0\\] A ) + USE CLOCK
  + ROUTED metal3 ( 1000 9000 ) ( 4400 * ) M2M3 ( * 12000 0 )
  NEW metal1 ( 9000 20000 ) drawn W
  NEW metal2 ( 9000 24000 ) RECT ( -200 -200 200 600 ) ;
- n1 ( u\\[0\\] Y ) ( u1 B ) + NONDEFAULTRULE double
  + ROUTED metal3 ( 20000 20000 ) ( 12000 * ) ;
END NETS
END DESIGN
`;

const read = (text: string) => readDef(text, "sample.def", technology);

test("the die, rows, cells, pins and nets are read in the technology's units", () => {
  const layout = read(DEF);
  expect(layout).toMatchObject({
    name: "sample",
    die: { x1: 40_000, y1: 30_000 },
    core: { x0: 2000, y0: 3200, x1: 10_000, y1: 6400 },
    blockages: [shape("metal2", 0, 0, 100, 200), { layer: undefined, x1: 300 }],
    instances: [
      { name: "u[0]", status: "placed", x: 2000, orientation: "FS" },
      { status: "fixed", orientation: "FE" },
      { status: "unplaced" },
    ],
    ports: [
      { name: "d[3]", direction: "input", shapes: [shape("metal3", 50, 4400, 500, 4600)] },
      { name: "VPWR", shapes: [{ x0: 25_000 }, { x0: 30_000 }] },
    ],
  });
  expect(layout.instances[0].nets.map((net) => layout.nets[net]?.name)).toEqual([
    "d[3]",
    "n1",
    undefined,
    "VPWR",
  ]);
  expect(layout.nets.map(({ use }) => use)).toEqual(["clock", "power", "signal"]);
});

test("KLayout draws the same metal from it", (context) => {
  const klayout = requireTool(context, "klayout");
  const folder = scratchFolder();
  // KLayout would draw the blockages as metal, and an unplaced cell at the origin.
  const def = DEF.replace(/BLOCKAGES 2[^]*END BLOCKAGES/, "").replace(/- u2 .*/, "");
  writeFileSync(join(folder, "sample.def"), def);
  writeFileSync(join(folder, "cells.lef"), builtInLef());
  writeFileSync(join(folder, "ours.gds"), writeGds(layoutToGds(read(def), cells)));
  writeFileSync(
    join(folder, "compare.py"),
    `import pya
theirs, ours = pya.Layout(), pya.Layout()
theirs.read("sample.def"); ours.read("ours.gds")
for number, name in enumerate("metal1 via1 metal2 via2 metal3 via3 metal4 via4 metal5".split(), 11):
    region = pya.Region()
    for index in theirs.layer_indexes():
        if theirs.get_info(index).name.split(".")[0] == name:
            region += pya.Region(theirs.top_cell().begin_shapes_rec(index))
    region = region.transformed(pya.ICplxTrans(theirs.dbu / ours.dbu))
    own = pya.Region(ours.top_cell().begin_shapes_rec(ours.layer(number, 0)))
    print(name, region.area() > 0, region ^ own)`,
  );
  const lines = runTool(klayout, ["-b", "-r", "compare.py"], folder).trim().split("\n");
  expect(lines.filter((line) => !line.trim().endsWith("True"))).toEqual(["via4 False "]);
});

test.each([
  ["NAND2_X1", "NAND9", "sample.def:20:6: no cell is named NAND9"],
  ["( u1 B )", "( u1 Q )", "no pin of NAND2_X1 is named Q"],
  ["M2M3", "M7", "no via is named M7"],
  [
    "( 4000 6400 ) FS",
    "( 4000 x ) FS",
    "sample.def:19:47: expected a number in this DEF file, but found x",
  ],
  ["END DESIGN", "", "the end of the file"],
  ["ROWCOL 2 3", "ROWCOL 90000 90000", "between 1 and 100000 cuts"],
])("a fault is refused with its place: %s as %s", (good, bad, message) => {
  expect(() => read(DEF.replace(good, bad))).toThrow(message);
});

test("words dropped, doubled or swapped are read or refused, and never crash the reader", () => {
  const words = DEF.replace(/#.*/, "").split(/\s+/);
  const index = fc.nat(words.length - 1);
  const edits = fc.array(fc.tuple(index, fc.option(index)), { minLength: 1, maxLength: 3 });
  let refused = 0;
  for (const list of fc.sample(edits, { seed: 3, numRuns: 800 })) {
    const damaged = [...words];
    for (const [at, from] of list) damaged[at] = from === null ? "" : words[from];
    try {
      read(damaged.join(" "));
    } catch (error) {
      expect(error).toBeInstanceOf(DesignError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(250);
});
