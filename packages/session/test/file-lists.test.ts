import { expect, test } from "vitest";
import { readFileList, tinyTapeoutList } from "../src/design/file-lists";
import { projectFiles } from "../src/loader/files";

test("a list gives files in order, with its folders, defines and top", () => {
  const files = projectFiles({
    "sim/all.f":
      "// the core\n+incdir+inc +define+FAST+W=8\n--timescale 1ns/1ps -Wall\n${RTL}/b.v\n-f more.f\n--top core",
    "sim/more.f": "../rtl/a.v # last\n-v ../rtl/cells.v\n-f all.f",
    ...Object.fromEntries(["a", "b", "cells"].map((name) => [`rtl/${name}.v`, ""])),
  });
  expect(readFileList(files, "sim/all.f", { RTL: "rtl" })).toMatchObject({
    sources: ["rtl/b.v", "rtl/a.v"],
    libraries: ["rtl/cells.v"],
    includeDirs: ["sim/inc", "inc"],
    defines: { FAST: "", W: "8" },
    top: "core",
  });
  expect(() => readFileList(files, "sim/all.f")).toThrow("sim/all.f:4:1: ${RTL}/b.v was not found");
});

test("info.yaml names the top and the sources", () => {
  const files = projectFiles({
    "info.yaml":
      'project:\n  top_module: "tt_um_x" # unique\n  source_files:\n    - "top.v"\n#   - old.v\n    - part.v\n\npinout:\n  ui[0]: ""',
    ...Object.fromEntries(
      ["top", "old", "part"].map((name) => [`src/${name}.v`, "module tt_um_x; endmodule"]),
    ),
  });
  expect(tinyTapeoutList(files)).toEqual({ sources: ["src/top.v", "src/part.v"], top: "tt_um_x" });
});
