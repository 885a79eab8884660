import { DesignError } from "@lateen/netlist";
import { expect, test } from "vitest";
import { antennaLimit, readLef } from "../src";
import { Random } from "../src/random";
import { guessProcess } from "../src/technology/guess-process";

const TECHNOLOGY = `VERSION 5.7 ; # a comment ; END
UNITS DATABASE MICRONS 2000 ; END UNITS
MANUFACTURINGGRID 0.005 ;
PROPERTYDEFINITIONS LAYER rule STRING ; END PROPERTYDEFINITIONS
LAYER low TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.4 0.3 ; WIDTH 0.14; AREA 0.083 ;
  PROPERTY rule "SPACING 9 ; END low" ;
  SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 0.14 0.14 WIDTH 3 0.14 0.28 ;
  SPACING 0.5 ENDOFLINE 0.1 WITHIN 0.1 ;
  ANTENNAAREARATIO 100 ; ANTENNADIFFAREARATIO PWL ( ( 0 500 ) ( 1 1500 ) ) ;
END low
LAYER hole TYPE CUT ; SPACING 0.17 ; ENCLOSURE BELOW 0.085 0.055 ; END hole
LAYER high TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.46 ; WIDTH 0.2 ; SPACING 0.2 ; END high
Via up DEFAULT LAYER high ; RECT -0.1 -0.1 0.1 0.1 ; LAYER hole ; RECT -0.05 -0.05 0.05 0.05 ;
  LAYER low ; RECT ( 0.1 0.1 ) ( -0.1 -0.1 ) ; END up
VIARULE many GENERATE LAYER low ; ENCLOSURE 0 0 ; END many
SITE core SIZE 0.46 BY 2.7 ; END core
END LIBRARY`;

const CELLS = `MACRO FILL CLASS CORE SPACER ; SIZE 0.46 BY 2.7 ; SITE core ;
  PIN vdd USE POWER ; END vdd PIN gnd USE GROUND ; END gnd END FILL
MACRO gate CLASS CORE ; ORIGIN 0.1 0 ; SIZE 0.92 BY 2.7 ; SITE core ;
  PIN A<1> DIRECTION INPUT ; ANTENNAGATEAREA 0.126 LAYER low ;
    PORT LAYER low ; POLYGON 0 0 0.2 0 0.2 0.1 0.1 0.1 0.1 0.3 0 0.3 ; END
    PORT LAYER well ; RECT 0 0 1 1 ; END
  END A<1>
  OBS LAYER high ; WIDTH 0.1 ; PATH 0 1 0.5 1 ; VIA 0.2 2 up ; END
END gate`;

const read = (technology = TECHNOLOGY, cells = CELLS) =>
  readLef([
    { file: "cells.lef", text: cells },
    { file: "tech.lef", text: technology },
  ]);

test("layers, vias and sites are read in database units", () => {
  const { units, layers, vias, sites } = read();
  expect(units).toEqual({ perMicron: 2000, grid: 10, lambda: 140 });
  expect(layers[0]).toMatchObject({
    isHorizontal: true,
    pitch: { x: 800, y: 600 },
    offset: { x: 400, y: 300 },
    width: 280,
    spacing: 280,
    leastArea: 332_000,
    wideSpacings: [{ width: 6000, runLength: 2000, spacing: 560 }],
  });
  expect(layers[1]).toMatchObject({
    kind: "cut",
    width: 200,
    enclosureBelow: [110, 170],
    enclosureAbove: [0, 0],
  });
  expect(vias).toMatchObject([{ name: "up", below: 0, cut: 1, above: 2 }]);
  expect(sites.get("core")).toMatchObject({ width: 920, height: 5400 });
});

test("a plain antenna ratio holds only without diffusion", () => {
  const [rule] = read().layers[0].antennaRules;
  expect([0, 0.5, 9].map((area) => Math.round(antennaLimit(rule, area)))).toEqual([
    100, 1000, 1500,
  ]);
});

test("a cell's polygons, paths and vias become rectangles from its corner", () => {
  const { pins, obstructions } = read().macros.get("gate")!;
  expect(pins).toMatchObject([{ name: "A[1]", direction: "input", gateUm2: 0.126 }]);
  expect(pins[0].shapes).toEqual([
    { layer: 0, x0: 200, y0: 0, x1: 600, y1: 200 },
    { layer: 0, x0: 200, y0: 200, x1: 400, y1: 600 },
  ]);
  expect(obstructions).toContainEqual({ layer: 2, x0: 100, y0: 1900, x1: 1300, y1: 2100 });
  expect(obstructions).toContainEqual({ layer: 1, x0: 500, y0: 3900, x1: 700, y1: 4100 });
});

test("line ends make no difference", () => {
  expect(read(TECHNOLOGY.replaceAll("\n", "\r\n"), CELLS.replaceAll("\n", "\r\n"))).toEqual(read());
});

test("a process can be guessed from the LEF alone, and is not manufacturable", () => {
  expect(guessProcess(read(), "mine")).toMatchObject({
    isManufacturable: false,
    site: "core",
    power: "vdd",
    ground: "gnd",
    cells: { fillers: ["FILL"] },
  });
});

test("a fault is named with its place", () => {
  expect(() => read(TECHNOLOGY.replace("WIDTH 0.2", "WIDTH wide"))).toThrow(
    /^tech\.lef:12:67: expected a number.* found wide/,
  );
  expect(() => read(TECHNOLOGY, CELLS.slice(0, -9))).toThrow(/^cells\.lef:.*the end of the file/);
  expect(() => read("")).toThrow(/no layer is named low/);
});

test("a damaged file is read or refused, and never anything else", () => {
  const random = new Random(1);
  const words = `${TECHNOLOGY}\n`.replace("END LIBRARY", CELLS).split(/(?<=\s)/);
  const strays = ["", "END ", "; ", '" ', "1e99 ", "( ", ...words];
  let refused = 0;
  for (let round = 0; round < 1500; round++) {
    const damaged = words.with(
      random.below(words.length),
      strays[random.below(round % 2 ? 6 : strays.length)],
    );
    try {
      readLef([{ file: "a.lef", text: damaged.join("") }]);
    } catch (error) {
      expect(error).toBeInstanceOf(DesignError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(300);
});
