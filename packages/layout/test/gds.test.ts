import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DesignError } from "@lateen/netlist";
import fc from "fast-check";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { ORIENTATIONS, emptyGdsCell, layerKey, layoutToGds, placeShape, readGds } from "../src";
import { missingCells, shapesOn, topCells, traceLayout, unpacked, writeGds } from "../src";
import { placedCells, transformPoint } from "../src/gds/hierarchy";
import { piecesOf } from "../src/gds/pieces";
import { cells, gdsOf, pairOfGates } from "./drawn-by-hand";

const KEY = layerKey(5, 7);
const plain = { mirrored: false, angle: 0, magnification: 1, x: 0, y: 0 };
const libraryOf = (...list) => ({
  name: "test",
  unitsPerMicron: 1000,
  cells: new Map(list.map((cell) => [cell.name, cell])),
});

function codeOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof DesignError) return error.diagnostics[0].code;
    throw error;
  }
}

function everyKindOfElement() {
  const [leaf, top] = [emptyGdsCell("leaf"), emptyGdsCell("top")];
  const { rects, polygons, paths } = shapesOn(leaf, KEY);
  rects.push(-100, -200, 300, 400);
  polygons.push([1000, 0, 2000, 0, 2000, 900, 1500, 300, 1000, 900]);
  polygons.push([3000, 0, 3900, 0, 3900, 300, 3300, 300, 3300, 900, 3000, 900]);
  paths.push({ points: [0, 2000, 900, 2000], width: 100, extensions: [0, 0], round: false });
  paths.push({ points: [0, 3000, 0, 3900], width: 100, extensions: [50, 50], round: false });
  paths.push({ points: [2000, 2000, 2900, 2000], width: 200, extensions: [30, 70], round: false });
  leaf.labels.push({ layer: KEY, text: "näme[3]", x: -5, y: 7 });
  const array = { columns: 3, rows: 2, columnStep: [9000, 0], rowStep: [0, 9000] } as const;
  top.references.push(
    { ...plain, cell: "leaf", x: -50_000, mirrored: true, angle: 90, name: "odd" },
    { ...plain, cell: "leaf", y: -50_000, angle: 270, magnification: 2 },
    { ...plain, cell: "leaf", array },
  );
  return libraryOf(leaf, top);
}

/** The area and the bounds of all that the top cell draws. */
function measure(library) {
  let area = 0;
  const points = placedCells(library, "top").flatMap(({ cell, transform }) => {
    const { rects, quads } = piecesOf(
      cell.layers.get(KEY) ?? { rects: [], polygons: [], paths: [] },
    );
    const corners = [...quads];
    for (let at = 0; at < rects.length; at += 4) {
      const [x0, y0, x1, y1] = rects.slice(at);
      corners.push(x0, y0, x1, y0, x1, y1, x0, y1);
    }
    const placed = [];
    for (let at = 0; at < corners.length; at += 8) {
      const [a, b, c, d] = [0, 2, 4, 6].map((i) =>
        transformPoint(transform, corners[at + i], corners[at + i + 1]),
      );
      area += Math.abs((c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0])) / 2;
      placed.push(a, b, c, d);
    }
    return placed;
  });
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return [area, Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)].join(" ");
}

test("what is written is read back, gzipped or not, and is the same each time", () => {
  const library = everyKindOfElement();
  const bytes = writeGds(library);
  expect(readGds(bytes)).toEqual(library);
  expect(writeGds(readGds(gzipSync(bytes)))).toEqual(bytes);
  expect(topCells(library)).toEqual(["top"]);
});

test("KLayout sees the same shapes, and its own file reads alike", (context) => {
  const klayout = requireTool(context, "klayout");
  const folder = scratchFolder();
  writeFileSync(join(folder, "ours.gds"), writeGds(everyKindOfElement()));
  writeFileSync(
    join(folder, "measure.py"),
    `import pya
layout = pya.Layout(); layout.read("ours.gds"); layout.write("theirs.gds")
region = pya.Region(layout.top_cell().begin_shapes_rec(layout.layer(5, 7))); box = region.bbox()
print(region.area(), box.left, box.bottom, box.right, box.top, layout.dbu)`,
  );
  const printed = runTool(klayout, ["-b", "-r", "measure.py"], folder).trim();
  expect(printed).toBe(`${measure(everyKindOfElement())} 0.001`);
  expect(printed).toBe(`${measure(readGds(readFileSync(join(folder, "theirs.gds"))))} 0.001`);
});

test.each(Object.keys(ORIENTATIONS))(
  "a cell turned %s is drawn where the database has it",
  (turn) => {
    const layout = pairOfGates();
    const instance = Object.assign(layout.instances[1], { orientation: turn, x: 50_000 });
    const { boxes } = traceLayout(layout, gdsOf(layout)).flat.layers[0];
    const drawn = Array.from({ length: boxes.count }, (_, box) => boxes.rect(box));
    const { layer: _, ...pin } = placeShape(instance.macro.pins[0].shapes[0], instance);
    expect(drawn).toContainEqual(pin);
  },
);

test("files that cannot be read say why", () => {
  const bytes = writeGds(everyKindOfElement());
  const text = (content: string) => new TextEncoder().encode(content);
  expect(codeOf(() => readGds(new Uint8Array()))).toBe("gds-not-gds");
  expect(codeOf(() => readGds(text("module m; endmodule")))).toBe("gds-not-gds");
  expect(codeOf(() => readGds(text("%SEMI-OASIS\r\n")))).toBe("gds-oasis");
  expect(codeOf(() => readGds(gzipSync(bytes).subarray(0, 60)))).toMatch(/bad-archive|cut-short/);
  for (let end = 6; end < bytes.length; end += 7) {
    expect(codeOf(() => readGds(bytes.subarray(0, end)))).toBe("gds-cut-short");
  }
  expect(codeOf(() => unpacked({ length: 2 ** 30 } as Uint8Array, "big.gds"))).toBe(
    "file-too-large",
  );
});

test("a cell that holds itself, or expands without end, is refused at once", () => {
  const [top, leaf] = [emptyGdsCell("top"), emptyGdsCell("abc")];
  const array = { columns: 30_000, rows: 30_000, columnStep: [1, 0], rowStep: [0, 1] } as const;
  top.references.push({ ...plain, cell: "abc", array }, { ...plain, cell: "absent" });
  const library = libraryOf(top, leaf);
  expect(missingCells(library, "top")).toEqual(["absent"]);
  expect(codeOf(() => placedCells(library, "top"))).toBe("gds-too-many");
  const bytes = Buffer.from(writeGds(library));
  bytes.write("top", bytes.lastIndexOf("abc"));
  expect(codeOf(() => readGds(bytes))).toBe("gds-cell-holds-itself");
});

test("a layout is not written with a cell missing, or named as one of its cells", () => {
  const without = { ...cells, cells: new Map([...cells.cells].filter(([name]) => name !== "TAP")) };
  expect(codeOf(() => layoutToGds(pairOfGates(), without))).toBe("gds-cell-missing");
  expect(codeOf(() => layoutToGds({ ...pairOfGates(), name: "TAP" }, cells))).toBe(
    "gds-name-taken",
  );
});

test("damaged bytes are read or refused, and never crash the reader", () => {
  const bytes = writeGds(everyKindOfElement());
  const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), {
    minLength: 1,
    maxLength: 4,
  });
  const outcomes = fc.sample(edits, { seed: 1, numRuns: 2000 }).map((list) => {
    const damaged = bytes.slice();
    for (const [at, value] of list) damaged[at] = value;
    return codeOf(() => readGds(damaged));
  });
  expect([...new Set(outcomes)]).toEqual(expect.arrayContaining([undefined, "gds-damaged"]));
});
