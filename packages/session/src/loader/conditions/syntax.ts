/** Questions about a module's syntax tree. */
import type { AnyNode } from "acorn";

const isNode = (thing: unknown): thing is AnyNode =>
  typeof thing === "object" && thing !== null && "type" in thing;

export function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node).flat().filter(isNode);
}

/** Whether `found` holds for a node or for one inside it. */
export function contains(node: AnyNode, found: (node: AnyNode) => boolean): boolean {
  return found(node) || childrenOf(node).some((child) => contains(child, found));
}

export const isLoop = ({ type }: AnyNode): boolean => /^(While|For|DoWhile)/.test(type);
export const isFunction = ({ type }: AnyNode): boolean => type.includes("Function");

/** The kind of jump that a statement ends in, if it does. */
export function exitOf(statement: AnyNode | null | undefined): string | undefined {
  if (statement?.type === "BlockStatement") return exitOf(statement.body.at(-1));
  return /^(Return|Throw|Break|Continue)Statement$/.exec(statement?.type ?? "")?.[1];
}

/** The variable that an expression such as `dut.lanes[0].done` starts from. */
export function rootOf(node: AnyNode): string | undefined {
  if (node.type === "ChainExpression") return rootOf(node.expression);
  if (node.type === "MemberExpression") return rootOf(node.object);
  return node.type === "Identifier" ? node.name : undefined;
}

const TAKES_FROM_LIST = new Set(["pop", "shift", "splice"]);

/** What a node gives a new value to. */
export function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression" || node.type === "ForOfStatement") return node.left;
  if (node.type === "ForInStatement") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type === "VariableDeclarator") return node.id;
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const { object, property } = node.callee;
  return property.type === "Identifier" && TAKES_FROM_LIST.has(property.name) ? object : undefined;
}

function variablesIn(node: AnyNode): string[] {
  if (node.type === "Identifier") return [node.name];
  const isField = node.type === "MemberExpression" && !node.computed;
  return (isField ? [node.object] : childrenOf(node)).flatMap(variablesIn);
}

/** Whether an expression may be another object in each turn of a loop, as in a walk along a list. */
export function changesIn(loop: AnyNode, expression: AnyNode): boolean {
  const used = new Set(variablesIn(expression));
  return contains(loop, (node) => {
    const target = targetOf(node);
    if (!target) return false;
    const root = rootOf(target);
    return (root === undefined ? variablesIn(target) : [root]).some((name) => used.has(name));
  });
}
