import type { Node } from "./node";
import type { Logic } from "./walk";

const hex = (value: number | bigint): string => `0x${value.toString(16)}`;

const ADDRESSED = new Set(["load", "loadAt"]);

/**
 * A list of writes as text, for people and for tests: a line for each node, operands first, such as
 * `%2: 8 = add %1 0x1`, then a line for each write. Nodes are numbered as they are printed.
 */
export function printLogic({ nodes, writes }: Logic): string {
  const computed = nodes.filter(({ op }) => op !== "const");
  const numbers = new Map(computed.map((node, index) => [node, index]));
  const name = (node: Node): string =>
    node.op === "const" ? hex(node.value) : `%${numbers.get(node)}`;
  const lines = computed.map((node) => {
    const { op, width, args, imm, cases } = node;
    const immediate = ADDRESSED.has(op) ? [`@${hex(imm)}`] : imm === 0 ? [] : [`#${imm}`];
    const arms = cases?.map((values) => `[${values.join(",")}]`) ?? [];
    return [`${name(node)}: ${width} = ${op}`, ...args.map(name), ...immediate, ...arms].join(" ");
  });
  for (const { target, value, when } of writes) {
    const guard = when.length > 0 ? ` when ${when.map(name).join(" ")}` : "";
    lines.push(`@${hex(target.address)}: ${target.width} <- ${name(value)}${guard}`);
  }
  return lines.map((line) => `${line}\n`).join("");
}
