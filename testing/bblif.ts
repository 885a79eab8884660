import type { Random } from "./random";

/** Text BLIF of a random network: constants, off-sets, wide covers, shared outputs and unused inputs. */
export function randomBlif(random: Random): string {
  const inputs = random.several(1, 16, (index) => `in${index}`);
  const signals = [...inputs];
  const nodes = random.several(1, 30, (index) => {
    const fanins = random.shuffled(signals).slice(0, random.pick([0, 1, 2, 2, 3, 4, 6, 9, 14]));
    const level = random.int(0, 1);
    const literal = (): string => random.pick(["0", "1", ...Array(fanins.length >> 1).fill("-")]);
    // ABC cannot factor a cover that is true for every input.
    const first = String(random.int(0, 1));
    const cube = (): string => fanins.map((_, place) => (place === 0 ? first : literal())).join("");
    const cubes = new Set(random.several(1, 10, cube));
    signals.push(`n${index}`);
    return `.names ${[...fanins, `n${index}`].join(" ")}\n${[...cubes].map((one) => `${one} ${level}\n`).join("")}`;
  });
  const outputs = random.several(1, 12, (index) => `out${index}`);
  const drivers = outputs.map((name) => `.names ${random.pick(signals)} ${name}\n1 1\n`);
  const head = `.model random\n.inputs ${inputs.join(" ")}\n.outputs ${outputs.join(" ")}\n`;
  return `${head}${[...nodes, ...drivers].join("")}.end\n`;
}
