import { runTool } from "../../../testing/tools";
import type { Engine, Subject } from "../subject";
import { cachedBuild } from "./cache";
import { mainProgram, parseResult } from "./native";

const PREAMBLE = `#include "model.cc"
template <size_t N> static const auto &bits(const cxxrtl::value<N> &port) { return port.data; }
template <size_t N> static const auto &bits(const cxxrtl::wire<N> &port) { return port.curr.data; }`;

function mangled(name: string): string {
  return `p_${name.replaceAll("_", "__")}`;
}

export function cxxrtl(subject: Subject): Engine {
  const main = mainProgram(subject, {
    preamble: PREAMBLE,
    construct: `static cxxrtl_design::${mangled(subject.top)} top;`,
    setClock: (name, level) => `top.${mangled(name)}.set<bool>(${level});`,
    evaluate: "top.step();",
    finish: "top.step();",
    output: (name) => `bits(top.${mangled(name)})`,
  });
  const script = [
    `read_verilog -sv ${Object.keys(subject.verilog).join(" ")}`,
    `hierarchy -top ${subject.top}`,
    "write_cxxrtl -O6 -g0 model.cc",
  ].join("\n");
  const files = { ...subject.verilog, ...subject.data, "main.cpp": main, "script.ys": script };
  const folder = cachedBuild("cxxrtl", files, (cwd) => {
    runTool("yosys", ["-q", "script.ys"], cwd);
    const include = `${runTool("yosys-config", ["--datdir"]).trim()}/include`;
    runTool(
      "g++",
      ["-std=c++14", "-O3", "-DNDEBUG", "-I", include, "main.cpp", "-o", "model"],
      cwd,
    );
  });
  return (cycles) => parseResult(cycles, runTool("./model", [String(cycles)], folder));
}
