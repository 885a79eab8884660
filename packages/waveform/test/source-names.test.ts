import { NetlistBuilder } from "@lateen/netlist";
import { expect, test } from "vitest";
import { partsNamed } from "../src";

const on = (line: number) => ({ file: "a.ts", line, column: 1 });

/** Lines 1 to 9 define a counter, and from line 10 the top holds two of them. */
function design() {
  const builder = new NetlistBuilder();
  const top = builder.scope({ name: "top", module: "top", definition: on(10) });
  const word = { width: 4, signed: false };
  const type = { kind: "struct" as const, fields: [{ name: "low", offset: 0, ...word }] };
  builder.net({ scope: top, ...word, name: "count", src: on(11) });
  builder.net({ scope: top, ...word, name: "bus_data", type, src: on(11) });
  for (const name of ["left", "right"]) {
    const scope = builder.scope({
      name,
      module: "counter",
      parent: top,
      definition: on(1),
      src: on(12),
    });
    builder.net({ scope, ...word, name: "count", src: on(2) });
  }
  return builder.finish();
}

test.each([
  ["count", on(3), ["left.count", "right.count"]],
  ["count", on(13), ["count"]],
  ["right.count", on(13), ["right.count"]],
  ["bus.data.low", on(13), ["bus_data.low"]],
  ["count.add", on(13), []],
  ["dut.count", { ...on(5), file: "a.test.ts" }, ["count"]],
])("%s at %j is %j", (path, place, paths) => {
  expect(partsNamed(design(), { ...place, path }).map((part) => part.path)).toEqual(paths);
});
