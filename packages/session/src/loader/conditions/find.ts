/** Finds the places where JavaScript may take a signal for true, or compare it with a number. */
import type { AnyNode, BinaryExpression, IfStatement, LogicalExpression } from "acorn";
import { changesIn, childrenOf, contains, exitOf, isFunction, isLoop, targetOf } from "./syntax";

export type Construct = "if" | "loop" | "!" | "&&" | "||" | "?" | "===" | "switch";

export interface Condition {
  /** What is tested, or for `===` the whole comparison. */
  readonly node: AnyNode;
  readonly construct: Construct;
  /** It decides when a loop ends, though nothing in the loop can change it. */
  readonly endsLoop: boolean;
}

/** How an expression's truth is used. */
interface Use {
  readonly construct: Construct;
  /** The code that runs only if it is true, and only if it is false. */
  readonly whenTrue: readonly AnyNode[];
  readonly whenFalse: readonly AnyNode[];
  readonly loop?: AnyNode | undefined;
}

const MAY_BE_SIGNAL = /^(Identifier|(Member|Call|Chain|Await)Expression)$/;
const present = (...nodes: (AnyNode | null | undefined)[]): AnyNode[] =>
  nodes.filter((node) => node !== null && node !== undefined);

class Finder {
  readonly found: Condition[] = [];
  private readonly code: string;
  /** The loop around the code being visited, within its function. */
  private loop: AnyNode | undefined;

  constructor(code: string) {
    this.code = code;
  }

  /** `following` is the rest of the block that `node` is a statement of. */
  visit(node: AnyNode, following: () => AnyNode[] = () => []): void {
    const outer = this.loop;
    if (isLoop(node)) this.loop = node;
    else if (isFunction(node) || node.type === "SwitchStatement") this.loop = undefined;
    const handled = this.visitTest(node, following);
    const children = childrenOf(node);
    const isBlock = node.type === "BlockStatement";
    for (const [index, child] of children.entries()) {
      if (child !== handled) this.visit(child, () => (isBlock ? children.slice(index + 1) : []));
    }
    this.loop = outer;
  }

  /** Visits the child of `node` whose truth it asks for, if any, and gives that child. */
  private visitTest(node: AnyNode, following: () => AnyNode[]): AnyNode | undefined {
    const alone = { whenTrue: [], whenFalse: [] };
    switch (node.type) {
      case "IfStatement":
        return this.test(node.test, this.useByIf(node, following));
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
        return node.test
          ? this.test(node.test, { ...alone, construct: "loop", loop: node })
          : undefined;
      case "ConditionalExpression": {
        const [whenTrue, whenFalse] = [[node.consequent], [node.alternate]];
        return this.test(node.test, { construct: "?", whenTrue, whenFalse });
      }
      case "SwitchStatement":
        return this.test(node.discriminant, { ...alone, construct: "switch" });
      case "UnaryExpression":
        return node.operator === "!"
          ? this.test(node.argument, { ...alone, construct: "!" })
          : undefined;
      case "CallExpression": {
        const [given] = this.textOf(node.callee) === "Boolean" ? node.arguments : [];
        return given && this.test(given, { ...alone, construct: "!" });
      }
      case "LogicalExpression":
        return node.operator === "??" || this.isDefault(node)
          ? undefined
          : this.test(node.left, leftUse(node, { ...alone, construct: node.operator }));
      case "BinaryExpression":
        this.compare(node, undefined);
        return undefined;
      default:
        return undefined;
    }
  }

  private useByIf({ consequent, alternate }: IfStatement, following: () => AnyNode[]): Use {
    const exits = [exitOf(consequent), exitOf(alternate)];
    const leavesLoop = exits.some((exit) => exit === "Break" || exit === "Return");
    const waits = this.loop && contains(this.loop, ({ type }) => type === "AwaitExpression");
    return {
      construct: "if",
      whenTrue: present(consequent, ...(exits[1] ? following() : [])),
      whenFalse: present(alternate, ...(exits[0] ? following() : [])),
      loop: leavesLoop && waits ? this.loop : undefined,
    };
  }

  private test(node: AnyNode, use: Use): AnyNode {
    if (node.type === "UnaryExpression" && node.operator === "!") {
      this.test(node.argument, { ...use, whenTrue: use.whenFalse, whenFalse: use.whenTrue });
    } else if (node.type === "LogicalExpression") {
      if (node.operator === "??") this.visit(node.left);
      else this.test(node.left, leftUse(node, use));
      this.test(node.right, use);
    } else if (node.type === "BinaryExpression") {
      this.compare(node, use.loop);
      for (const child of childrenOf(node)) this.visit(child);
    } else {
      const endsLoop = use.loop !== undefined && !changesIn(use.loop, node);
      const isWalk = use.construct === "loop" && !endsLoop;
      if (MAY_BE_SIGNAL.test(node.type) && !isWalk && !this.asksIfThere(node, use))
        this.found.push({ node, construct: use.construct, endsLoop });
      this.visit(node);
    }
    return node;
  }

  /** A plain variable is left out, since it may be a parameter that takes a number or a signal. */
  private compare(node: BinaryExpression, loop: AnyNode | undefined): void {
    const sides = [node.left, node.right];
    const isOfKind = (side: AnyNode): boolean =>
      /^(undefined$|null$|typeof |["'`])/.test(this.textOf(side));
    if (node.operator !== "===" && node.operator !== "!==") return;
    if (sides.some(isOfKind) || !sides.some(({ type }) => type === "MemberExpression")) return;
    const endsLoop = loop !== undefined && sides.some((side) => !changesIn(loop, side));
    this.found.push({ node, construct: "===", endsLoop });
  }

  /** `if (bus.err) m.comb(bus.err, 0)` and `if (!enable) enable = always` are about the object. */
  private asksIfThere(node: AnyNode, { whenTrue, whenFalse }: Use): boolean {
    const text = this.textOf(node);
    const isSame = (other: AnyNode | undefined): boolean =>
      other !== undefined && MAY_BE_SIGNAL.test(other.type) && this.textOf(other) === text;
    const mentions = (part: AnyNode): boolean => {
      const isField = part.type === "MemberExpression" && !part.computed;
      return isSame(part) || (isField ? [part.object] : childrenOf(part)).some(mentions);
    };
    return (
      whenTrue.some(mentions) ||
      whenFalse.some((code) => contains(code, (part) => isSame(targetOf(part))))
    );
  }

  /** `enable || 1` and `enable || m.input(1)` supply what may be missing. */
  private isDefault({ operator, right }: LogicalExpression): boolean {
    const isMade = /^(m\.\w+|_\w+\.constant\.call)\(/.test(this.textOf(right));
    return operator === "||" && (right.type === "Literal" || isMade);
  }

  private textOf({ start, end }: AnyNode): string {
    return this.code.slice(start, end).replaceAll("?.", ".");
  }
}

function leftUse({ operator, right }: LogicalExpression, use: Use): Use {
  return operator === "&&"
    ? { ...use, whenTrue: [right, ...use.whenTrue] }
    : { ...use, whenFalse: [right, ...use.whenFalse] };
}

export function findConditions(program: AnyNode, code: string): Condition[] {
  const finder = new Finder(code);
  finder.visit(program);
  return finder.found;
}
