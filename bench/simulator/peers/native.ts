import { at } from "@lateen/netlist";
import type { Run, Subject } from "../subject";

/** How a C++ simulator's model is driven. */
export interface Model {
  readonly preamble: string;
  readonly construct: string;
  setClock(name: string, level: string): string;
  /** May use `now`, in nanoseconds. */
  readonly evaluate: string;
  readonly finish: string;
  /** An object whose bytes are the output's bits, least significant first. */
  output(name: string): string;
}

/** A program that runs for the cycles given as its argument, with one evaluation at each edge. */
export function mainProgram({ clocks, outputs }: Subject, model: Model): string {
  const { name, period } = at(clocks, 0);
  const oneClock = `
  while (now < end) {
    now += ${period / 2}; ${model.setClock(name, "true")} ${model.evaluate}
    now += ${period / 2}; ${model.setClock(name, "false")} ${model.evaluate}
  }`;
  const each = (line: (name: string, half: number, i: number) => string): string =>
    clocks.map((clock, i) => line(clock.name, clock.period / 2, i)).join("\n    ");
  const severalClocks = `
  ${each((_, half, i) => `uint64_t next${i} = ${half}; bool level${i} = false;`)}
  while ((now = std::min({${clocks.map((_, i) => `next${i}`).join(", ")}})) <= end) {
    ${each(
      (clock, half, i) =>
        `if (next${i} == now) { next${i} += ${half}; level${i} ^= 1; ${model.setClock(clock, `level${i}`)} }`,
    )}
    ${model.evaluate}
  }`;
  return `#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
${model.preamble}

template <class Bits> static void show(const Bits &bits) {
  printf(" ");
  for (size_t i = sizeof bits; i--;) printf("%02x", reinterpret_cast<const uint8_t *>(&bits)[i]);
}

int main(int, char **argv) {
  uint64_t now = 0, end = ${period} * strtoull(argv[1], nullptr, 10);
  ${model.construct}
  ${model.evaluate}
  clock_t start = clock();${clocks.length === 1 ? oneClock : severalClocks}
  ${model.finish}
  printf("\\nresult %f", double(clock() - start) / CLOCKS_PER_SEC);
  ${outputs.map((output) => `show(${model.output(output)});`).join("\n  ")}
  printf("\\n");
}
`;
}

/** Reads the line `result SECONDS OUTPUT...` that every peer's program prints. */
export function parseResult(cycles: number, printed: string): Run {
  const line = /^result (.*)$/m.exec(printed)?.[1];
  if (!line) throw new Error(`the run ended early:\n${printed}`);
  const [seconds, ...outputs] = line.split(" ");
  return {
    cycles,
    seconds: Number(seconds),
    outputs: outputs.map((hex) => hex.replace(/^0+(?=.)/, "")),
  };
}
