import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { builtInLef, builtInPdk, loadPdk, neededPdkFiles, writeGds } from "../src";

describe("the files that a run needs are picked by their paths", () => {
  test("an installed sky130, with its other variant, libraries and corners", () => {
    const library = (variant: string, name: string) =>
      [
        ...["max", "min", "nom"].map((corner) => `techlef/${name}__${corner}.tlef`),
        `lef/${name}.lef`,
        `gds/${name}.gds`,
        `mag/${name}__inv_1.mag`,
        ...["ff_n40C_1v95", "tt_100C_1v80", "tt_025C_1v80"].map((one) => `lib/${name}__${one}.lib`),
      ].map((path) => `${variant}/libs.ref/${name}/${path}`);
    const paths = ["sky130B", "sky130A"].flatMap((variant) =>
      ["sky130_fd_sc_hdll", "sky130_fd_io", "sky130_fd_sc_hd"].flatMap((name) =>
        library(variant, name),
      ),
    );
    expect(
      neededPdkFiles(paths).map((path) => path.replace("sky130A/libs.ref/sky130_fd_sc_hd/", "")),
    ).toEqual([
      "techlef/sky130_fd_sc_hd__nom.tlef",
      "lef/sky130_fd_sc_hd.lef",
      "gds/sky130_fd_sc_hd.gds",
      "lib/sky130_fd_sc_hd__tt_025C_1v80.lib",
    ]);
  });

  test("an installed IHP PDK", () => {
    const wanted = [
      "lef/sg13g2_tech.lef",
      "lef/sg13g2_stdcell.lef",
      "gds/sg13g2_stdcell.gds",
      "lib/sg13g2_stdcell_typ_1p20V_25C.lib",
    ];
    const others = [
      "sg13g2_stdcell/lib/sg13g2_stdcell_typ_1p50V_25C.lib",
      "sg13g2_pr/gds/sg13g2_pr.gds",
      "sg13g2_io/lef/sg13g2_io.lef",
    ];
    const [needed, rest] = [wanted.map((path) => `sg13g2_stdcell/${path}`), others].map((list) =>
      list.map((path) => `ihp-sg13g2/libs.ref/${path}`),
    );
    const models = "ihp-sg13g2/libs.tech/ngspice/models/cornerMOSlv.lib";
    expect(neededPdkFiles([models, ...rest, ...needed])).toEqual(needed);
  });

  test("a platform folder of OpenROAD, less its pads and memories", () => {
    const needed = [
      "lef/sky130_fd_sc_hd.tlef",
      "lef/sky130_fd_sc_hd_merged.lef",
      "gds/sky130_fd_sc_hd.gds",
      "lib/sky130_fd_sc_hd__tt_025C_1v80.lib",
    ];
    const others = [
      "chameleon/lef/DFFRAM_4K.lef",
      "lib/sky130_dummy_io.lib",
      "open_ram/a/sky130_sram_TT_25C.lib",
      "lef/sky130io_fill.lef",
      "gds/RM_IHPSG13_1P_64x64.gds",
      "config.mk",
      "lef/._sky130_fd_sc_hd.lef",
    ];
    expect(neededPdkFiles([...others, ...needed])).toEqual(needed);
  });
});

describe("loading", () => {
  const pdk = builtInPdk();
  const bytes = (text: string) => new TextEncoder().encode(text);
  const { process } = pdk.technology;
  const layers = Object.fromEntries(
    Object.entries(process.layers).filter(([name]) => /\d/.test(name)),
  );
  const description = { version: 1, ...process, layers, isManufacturable: true };
  const whole = {
    "my pad/all.lef": bytes(builtInLef()),
    "my pad/cells.gds.gz": gzipSync(writeGds(pdk.cells)),
    "my pad/cells.lib": bytes(pdk.liberty.text),
    "my pad/lateen-process.json": bytes(JSON.stringify(description)),
  };
  const load = (changes = {}) =>
    loadPdk(
      Object.entries({ ...whole, ...changes }).flatMap(([path, content]) =>
        content ? { path, read: () => content } : [],
      ),
    );
  const described = (changes) => ({
    "my pad/lateen-process.json": bytes(JSON.stringify({ ...description, ...changes })),
  });

  test("a folder, a zip of it, and files as Windows saves them give the same PDK", () => {
    const zipped = loadPdk([{ path: "pdk.zip", read: () => zipSync(whole) }]);
    const windows = load({
      "my pad/all.lef": Buffer.from(`\ufeff${builtInLef().replaceAll("\n", "\r\n")}`, "utf16le"),
    });
    for (const loaded of [load(), zipped, windows]) {
      expect(loaded.technology.macros).toEqual(pdk.technology.macros);
      expect(loaded.cells.cells).toEqual(pdk.cells.cells);
      expect(loaded.library.cells.size).toBe(pdk.library.cells.size);
    }
  });

  test("avoided cells are kept from synthesis", () => {
    const { library } = load(described({ cells: { ...process.cells, avoided: ["NOR*_X2"] } }));
    expect(
      ["NOR2_X2", "NOR3_X2", "XNOR2_X2"].map((name) => library.cells.get(name)!.usable),
    ).toEqual([false, false, true]);
  });

  test.each([
    [{ "my pad/all.lef": undefined }, "no technology LEF"],
    [{ "my pad/cells.gds.gz": undefined }, "no GDS file of the cells"],
    [{ "my pad/cells.lib": undefined }, "No Liberty file"],
    [{ "my pad/cells.gds.gz": bytes("version https://git-lfs") }, "cells.gds.gz is not a GDS file"],
    [described({ site: "other" }), "no site other"],
    [described({ boundary: [1] }), "boundary.1"],
  ])("what is lacking or wrong is named (%#)", (changes, message) => {
    expect(() => load(changes)).toThrow(message);
  });
});
