import { DesignError } from "@lateen/netlist";
import { inOrder, problem, type Network } from "./network";

/** Yosys reads a cover as a truth table, whose size doubles with each input, and refuses 13. */
const WIDEST_TABLE = 4;

/** As ABC names them: `pi0` to `pi9`, or `pi00` to `pi10`, so that they sort in their order. */
function portNames(prefix: string, count: number): string[] {
  const digits = String(Math.max(0, count - 1)).length;
  return Array.from({ length: count }, (_, index) => prefix + String(index).padStart(digits, "0"));
}

class BlifWriter {
  readonly lines: string[] = [];
  #helpers = 0;

  table(fanins: readonly string[], out: string, cover: string): void {
    this.lines.push(`.names ${[...fanins, out].join(" ")}\n${cover.trimStart()}`);
  }

  /** A wide cover as its products and their sum, from narrow tables. */
  wideTable(fanins: readonly string[], out: string, cover: string): void {
    const rows = cover.trimEnd().split("\n");
    const products = rows.map((row) =>
      this.#allOf(
        fanins.flatMap((name, index) =>
          row[index] === "-" ? [] : { name, level: row.charAt(index) },
        ),
      ),
    );
    const noneHolds = this.#allOf(products.map((name) => ({ name, level: "0" })));
    this.table([noneHolds], out, cover.endsWith("1\n") ? "0 1\n" : "1 1\n");
  }

  #allOf(literals: readonly { name: string; level: string }[]): string {
    if (literals.length > WIDEST_TABLE) {
      const groups = Array.from({ length: Math.ceil(literals.length / WIDEST_TABLE) }, (_, group) =>
        literals.slice(group * WIDEST_TABLE, (group + 1) * WIDEST_TABLE),
      );
      return this.#allOf(groups.map((group) => ({ name: this.#allOf(group), level: "1" })));
    }
    const out = `$part${this.#helpers++}`;
    this.table(
      literals.map(({ name }) => name),
      out,
      `${literals.map(({ level }) => level).join("")} 1\n`,
    );
    return out;
  }
}

export function networkToBlif({ name, inputs, nodes, outputs }: Network): string {
  const [inputNames, outputNames] = [portNames("pi", inputs), portNames("po", outputs.length)];
  const nameOf = (signal: number): string => inputNames[signal] ?? `n${signal}`;
  const writer = new BlifWriter();
  nodes.forEach(({ fanins, cover }, index) => {
    const [names, out] = [fanins.map(nameOf), nameOf(inputs + index)];
    if (fanins.length > WIDEST_TABLE) writer.wideTable(names, out, cover);
    else writer.table(names, out, cover);
  });
  outputs.forEach((signal, index) =>
    writer.table([nameOf(signal)], outputNames[index] ?? "", "1 1\n"),
  );
  const model = name.replace(/[^\w$.-]/g, "_") || "top";
  const head = `.model ${model}\n.inputs ${inputNames.join(" ")}\n.outputs ${outputNames.join(" ")}\n`;
  return `${head}${writer.lines.join("")}.end\n`;
}

/** ABC never ends reading a node that has one fanin twice, as a gate of Yosys's may. */
function withDistinctFanins(
  given: string[],
  lines: readonly string[],
): { fanins: string[]; cover: string } {
  const fanins = [...new Set(given)];
  if (fanins.length === given.length) return { fanins, cover: lines.join("") };
  const cubes = Array.from({ length: 2 ** fanins.length }, (_, row) =>
    row.toString(2).padStart(fanins.length, "0"),
  );
  const covers = (line: string, cube: string): boolean =>
    given.every((name, place) => ["-", cube[fanins.indexOf(name)]].includes(line[place]));
  const listed = cubes.filter((cube) => lines.some((line) => covers(line, cube)));
  const level = Number(lines[0]?.endsWith("1\n"));
  if (listed.length === 0) return { fanins: [], cover: ` ${1 - level}\n` };
  if (listed.length === cubes.length) return { fanins: [], cover: ` ${level}\n` };
  return { fanins, cover: listed.map((cube) => `${cube} ${level}\n`).join("") };
}

/**
 * The flat model that Yosys's `write_blif` gives. Each latch is cut, as ABC cuts it, into one more
 * input for its value and one more output for its next value.
 */
export function networkFromBlif(text: string): Network {
  let name = "";
  const ports = { inputs: [] as string[], outputs: [] as string[] };
  const latches: { next: string; value: string }[] = [];
  const nodes = new Map<string, { fanins: string[]; cover: string }>();
  for (const statement of text.replace(/^#.*/gm, "").split(/^\./m).slice(1)) {
    const [head = "", ...rows] = statement.trim().split("\n");
    const [keyword, ...words] = head.trim().split(/ +/);
    if (keyword === "end") break;
    if (keyword === "model") name = words[0] ?? "";
    else if (keyword === "inputs" || keyword === "outputs")
      ports[keyword] = ports[keyword].concat(words);
    else if (keyword === "latch") latches.push({ next: words[0] ?? "", value: words[1] ?? "" });
    else if (keyword === "names") {
      const fanins = rows.length > 0 ? words.slice(0, -1) : [];
      const lines = (rows.length > 0 ? rows : ["0"]).map(
        (row) => `${fanins.length > 0 ? "" : " "}${row.trim()}\n`,
      );
      nodes.set(words.at(-1) ?? "", withDistinctFanins(fanins, lines));
    } else throw new Error(`Binary BLIF cannot hold .${head}`);
  }
  const inputs = [...ports.inputs, ...latches.map(({ value }) => value)];
  const network = inOrder(name, inputs, nodes, [
    ...ports.outputs,
    ...latches.map(({ next }) => next),
  ]);
  if (!network) throw new DesignError([problem("bblif-loop", {})]);
  return network;
}
