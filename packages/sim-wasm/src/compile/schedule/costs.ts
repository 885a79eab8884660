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
      return true;
    case "xor":
    case "eq":
      return arg(node, 1).op === "const" && isStoredBits(arg(node, 0));
    default:
      return isStoredBits(node);
  }
}

function isStoredBits(node: Node): boolean {
  return (node.op === "extract" ? arg(node, 0) : node).op === "load";
}

/** The work that a branch must save, if its subject is a control signal and if it is data. */
const CONTROL_BRANCH_COST = 6;
const DATA_BRANCH_COST = 30;
const MIN_DATA_WIDTH = 12;

export function branchCost(subject: Node): number {
  return isData(subject, 2) ? DATA_BRANCH_COST : CONTROL_BRANCH_COST;
}

/** Signs, carries and comparisons of wide words are the conditions that processors mispredict. */
function isData(bit: Node, depth: number): boolean {
  switch (bit.op) {
    case "extract":
    case "lt":
    case "ltSigned":
    case "parity":
      return bit.args.some((word) => word.width >= MIN_DATA_WIDTH);
    case "xor":
      return depth > 0 && bit.args.some((operand) => isData(operand, depth - 1));
    default:
      return false;
  }
}
