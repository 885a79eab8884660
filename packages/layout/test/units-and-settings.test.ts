import { expect, test } from "vitest";
import {
  DEFAULT_SETTINGS,
  ORIENTATIONS,
  fromDatabase,
  layerSettings,
  placeRect,
  readSettings,
  rectsOfPolygon,
  snap,
  toDatabase,
} from "../src";

const units = { perMicron: 1000, grid: 5, lambda: 70 };

test("lengths convert and snap to the grid", () => {
  expect(toDatabase(units, 0.072, "micron", "down")).toBe(70);
  expect(toDatabase(units, 0.072, "micron", "up")).toBe(75);
  expect(toDatabase(units, 0.073, "micron")).toBe(75);
  expect(toDatabase(units, -0.072, "micron", "down")).toBe(-75);
  expect(toDatabase(units, 2.5, "lambda")).toBe(175);
  expect(toDatabase(units, 3, "grid")).toBe(15);
  expect(fromDatabase(units, 175, "lambda")).toBe(2.5);
  expect(snap(1000, 460, "up", 230)).toBe(1150);
});

test("a length that is on the grid stays there, whatever binary makes of it", () => {
  for (let length = 0; length < 1000; length += 5)
    for (const how of ["up", "down"] as const)
      expect(toDatabase(units, length / 1000, "micron", how)).toBe(length);
});

test("every orientation keeps a cell's corner where it was placed", () => {
  const size = { width: 30, height: 10 };
  for (const orientation of Object.keys(ORIENTATIONS) as (keyof typeof ORIENTATIONS)[]) {
    const outline = placeRect(
      { x0: 0, y0: 0, x1: 30, y1: 10 },
      { x: 100, y: 200, orientation },
      size,
    );
    expect([outline.x0, outline.y0], orientation).toEqual([100, 200]);
  }
  const pin = { x0: 1, y0: 2, x1: 3, y1: 4 };
  expect(placeRect(pin, { x: 0, y: 0, orientation: "FS" }, size)).toEqual({
    x0: 1,
    y0: 6,
    x1: 3,
    y1: 8,
  });
  expect(placeRect(pin, { x: 0, y: 0, orientation: "W" }, size)).toEqual({
    x0: 6,
    y0: 1,
    x1: 8,
    y1: 3,
  });
});

test("a U is three rectangles", () => {
  const corners = [
    [0, 0],
    [3, 0],
    [3, 2],
    [2, 2],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ].map(([x, y]) => ({ x, y }));
  expect(rectsOfPolygon(corners).map(Object.values)).toEqual([
    [0, 0, 3, 1],
    [0, 1, 1, 2],
    [2, 1, 3, 2],
  ]);
});

test("each layer of settings overrides only what it names", () => {
  const settings = layerSettings({ topLayer: "met4", seed: 2 }, undefined, {
    seed: 3,
    topLayer: undefined,
  });
  expect(settings).toEqual({ ...DEFAULT_SETTINGS, topLayer: "met4", seed: 3 });
});

test.each([
  ['{"density": 7}', /density must be a number from 0.05 to 1, not 7/],
  ['{"seed": 1.5}', /whole number/],
  ['{"repairsTiming": "no"}', /true or false/],
  ['{"densty": 0.5}', /no layout setting named densty/],
  ['{"toString": 1}', /no layout setting named toString/],
  ['{"version": 2}', /version 2/],
  ["[]", /not an object/],
  ["{", /cannot be read/],
])("the settings %s are refused with their file's name", (text, message) => {
  expect(() => readSettings(text, "mine.json")).toThrow(message);
  expect(() => readSettings(text, "mine.json")).toThrow(/^mine\.json:/);
});
