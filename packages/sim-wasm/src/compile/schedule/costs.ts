import { arg, type Node } from "../ir/node";

/** Roughly, machine instructions. */
export function ownCost(node: Node): number {
  switch (node.op) {
    case "const":
      return 0;
    case "mul":
    case "loadAt":
    case "mux":
      return 2;
    case "switch":
      return 5;
    case "div":
    case "rem":
      return 15;
    case "multiply":
    case "divide":
      return 100;
    default:
      return 1;
  }
}

/** Cheaper to compute again at each use than to keep in a machine register. */
export function isTrivial(node: Node): boolean {
  switch (node.op) {
    case "const":
    case "load":
      return true;
    case "extract":
      return arg(node, 0).op === "load";
    case "xor":
    case "eq":
      return arg(node, 0).op === "load" && arg(node, 1).op === "const";
    default:
      return false;
  }
}

export function isChoice(node: Node): boolean {
  return node.op === "mux" || node.op === "switch";
}
