import {
  ones,
  type Cell,
  type MuxCell,
  type NetId,
  type Pattern,
  type SwitchCell,
} from "@lateen/netlist";
import type { Expressions } from "./expression";
import { indented, prefix, withSign, type Expression } from "./syntax";

/** Muxes and switches that serve one target, as the statements they came from. */
type Tree =
  | { readonly kind: "leaf"; readonly net: NetId; readonly written: NetId }
  | {
      readonly kind: "if";
      readonly arms: { select: NetId; tree: Tree }[];
      readonly otherwise: Tree;
    }
  | {
      readonly kind: "case";
      readonly cell: SwitchCell;
      readonly arms: Tree[];
      readonly otherwise: Tree;
    };

type Leaf = Tree & { kind: "leaf" };

/** Beyond these a tree continues in a signal of its own, as parsers and readers both need. */
const DEEPEST = 10;
const LONGEST_CHAIN = 100;

export interface Branch {
  readonly condition: Expression;
  readonly body: readonly string[];
}

/** `head` and its body, on one line if that is a single assignment. */
export function block(head: string, body: readonly string[]): string[] {
  const [only = ""] = body;
  if (body.length === 0) return [`${head} ;`];
  if (body.length === 1 && !only.startsWith("if ")) return [`${head} ${only}`];
  return [`${head} begin`, ...indented(body), "end"];
}

function isOneIf(lines: readonly string[]): boolean {
  const [first = "", ...rest] = lines;
  return first.startsWith("if ") && rest.every((line) => /^( |else |end$|end else )/.test(line));
}

/** `if`, `else if` and `else`, leaving out what does nothing. */
export function ifChain(branches: readonly Branch[], otherwise: readonly string[]): string[] {
  const kept =
    otherwise.length > 0
      ? branches
      : branches.slice(0, branches.findLastIndex(({ body }) => body.length > 0) + 1);
  const [first] = kept;
  if (!first) return [...otherwise];
  if (kept.length === 1 && first.body.length === 0) {
    return block(`if (${prefix("!", first.condition).text})`, otherwise);
  }
  const lines: string[] = [];
  const append = ([head = "", ...rest]: readonly string[]): void => {
    if (lines.length === 0) lines.push(head);
    else if (lines.at(-1) === "end") lines[lines.length - 1] = `end else ${head}`;
    else lines.push(`else ${head}`);
    for (const line of rest) lines.push(line);
  };
  for (const { condition, body } of kept) append(block(`if (${condition.text})`, body));
  if (isOneIf(otherwise)) append(otherwise);
  else if (otherwise.length > 0)
    append(block("", otherwise).map((line, index) => (index === 0 ? line.trimStart() : line)));
  return lines;
}

function branchesOf(tree: Tree): Tree[] {
  if (tree.kind === "leaf") return [];
  return [...(tree.kind === "if" ? tree.arms.map((arm) => arm.tree) : tree.arms), tree.otherwise];
}

function leavesOf(tree: Tree): Leaf[] {
  return tree.kind === "leaf" ? [tree] : branchesOf(tree).flatMap(leavesOf);
}

export function isDecision(cell: Cell | undefined): cell is MuxCell | SwitchCell {
  return cell?.kind === "mux" || cell?.kind === "switch";
}

/** Writes the value of one target as `if` and `case` statements. */
export class Decisions {
  private readonly width: number;

  constructor(
    private readonly expressions: Expressions,
    private readonly target: NetId,
    private readonly operator: "=" | "<=",
  ) {
    this.width = expressions.context.net(target).width;
  }

  /** Statements for a register, which holds its value wherever nothing is assigned. */
  update(data: NetId): string[] {
    return this.statements(this.treeOf(data, 0), this.target);
  }

  /** Statements for a combinational cell, unless one assignment would read as well. */
  define(cell: Cell): string[] | undefined {
    let tree: Tree | undefined;
    if (cell.kind === "buf") tree = this.treeOf(cell.a, 0);
    else if (isDecision(cell)) tree = this.expand(cell, 0);
    if (!tree || tree.kind === "leaf") return undefined;
    if (tree.kind === "if" && leavesOf(tree).length === 2 && !this.earlierStatement(tree))
      return undefined;
    return this.statements(tree, undefined);
  }

  /** The mux or switch behind an intermediate, if its low bits are all that the target takes. */
  private decisionAt(net: NetId): MuxCell | SwitchCell | undefined {
    const { context } = this.expressions;
    const cell = context.anonymousDriver(net);
    return isDecision(cell) && context.net(net).width >= this.width ? cell : undefined;
  }

  private skipWires(start: NetId): NetId {
    const { context } = this.expressions;
    return context.behindWires(
      start,
      ({ out }) =>
        context.anonymousDriver(out) !== undefined &&
        context.uses(out) <= 1 &&
        context.net(out).width >= this.width,
    );
  }

  private ownDecision(net: NetId): MuxCell | SwitchCell | undefined {
    return this.expressions.context.uses(net) > 1 ? undefined : this.decisionAt(net);
  }

  private treeOf(written: NetId, depth: number): Tree {
    const net = this.skipWires(written);
    const cell = this.ownDecision(net);
    if (cell && depth < DEEPEST) return this.expand(cell, depth);
    return { kind: "leaf", net, written };
  }

  private expand(cell: MuxCell | SwitchCell, depth: number): Tree {
    if (cell.kind === "switch") {
      const arms = cell.cases.map(({ value }) => this.treeOf(value, depth + 1));
      return { kind: "case", cell, arms, otherwise: this.treeOf(cell.fallback, depth + 1) };
    }
    const arms: { select: NetId; tree: Tree }[] = [];
    for (let link = cell; ;) {
      arms.push({ select: link.select, tree: this.treeOf(link.whenTrue, depth + 1) });
      const next = this.ownDecision(this.skipWires(link.whenFalse));
      if (next?.kind !== "mux" || arms.length === LONGEST_CHAIN) {
        return {
          kind: "if",
          arms,
          otherwise: this.treeOf(link.whenFalse, next?.kind === "mux" ? DEEPEST : depth + 1),
        };
      }
      link = next;
    }
  }

  /** A decision that several branches fall back on and nothing else reads: it can simply go first. */
  private earlierStatement(tree: Tree): { net: NetId; cell: MuxCell | SwitchCell } | undefined {
    const seen = new Map<NetId, { count: number; firstBranch: number }>();
    for (const [branch, subtree] of branchesOf(tree).entries()) {
      for (const { net } of leavesOf(subtree)) {
        const cell = this.decisionAt(net);
        if (!cell) continue;
        const { count, firstBranch } = seen.get(net) ?? { count: 0, firstBranch: branch };
        if (count + 1 === this.expressions.context.uses(net) && branch !== firstBranch)
          return { net, cell };
        seen.set(net, { count: count + 1, firstBranch });
      }
    }
    return undefined;
  }

  /** `held` is the value that the target has if these statements assign nothing. */
  private statements(last: Tree, held: NetId | undefined): string[] {
    const layers: { tree: Tree; held: NetId | undefined }[] = [];
    let tree = last;
    for (
      let earlier = this.earlierStatement(tree);
      earlier;
      earlier = this.earlierStatement(tree)
    ) {
      layers.push({ tree, held: earlier.net });
      tree = this.expand(earlier.cell, 0);
    }
    const leaves = held === undefined ? leavesOf(tree) : [];
    const usual = leaves.at(-1);
    if (usual && leaves.filter(({ net }) => this.isSame(net, usual.net)).length > 1) {
      layers.push({ tree, held: usual.net }, { tree: usual, held });
    } else {
      layers.push({ tree, held });
    }
    return layers.reverse().flatMap((layer) => this.write(layer.tree, layer.held));
  }

  private isSame(a: NetId, b: NetId | undefined): boolean {
    const { context } = this.expressions;
    if (a === b || b === undefined) return a === b;
    const fixed = context.constant(a);
    if (fixed !== undefined) return fixed === context.constant(b);
    return context.net(a).width >= this.width && context.throughWires(a, true) === b;
  }

  private write(tree: Tree, held: NetId | undefined): string[] {
    const { expressions } = this;
    const { context } = expressions;
    if (tree.kind === "case") return this.writeCase(tree, held);
    if (tree.kind === "if") {
      const branches = tree.arms.map((arm) => ({
        condition: expressions.once(arm.select),
        body: this.statements(arm.tree, held),
      }));
      return ifChain(branches, this.statements(tree.otherwise, held));
    }
    if (this.isSame(tree.net, held)) return [];
    const value = expressions.assigned(this.target, tree.net);
    const src = context.anonymousDriver(tree.written)?.src;
    return [`${context.name(this.target)} ${this.operator} ${value.text};${context.place(src)}`];
  }

  private writeCase(
    { cell, arms, otherwise }: Tree & { kind: "case" },
    held: NetId | undefined,
  ): string[] {
    const { context } = this.expressions;
    const { width } = context.net(cell.subject);
    const patterns = cell.cases.flatMap((arm) => arm.patterns);
    if (patterns.length === 0) return this.statements(otherwise, held);
    const hasWildcards = patterns.some(({ mask }) => mask !== ones(width));
    if (hasWildcards || new Set(patterns.map(({ value }) => value)).size < patterns.length) {
      context.file.prelude.waive("CASEOVERLAP");
    }
    const label = (pattern: Pattern): string =>
      pattern.mask === ones(width)
        ? context.valueFor(cell.subject, pattern.value).text
        : wildcardText(pattern, width);
    const subject = withSign(this.expressions.once(cell.subject), false);
    const items = arms.flatMap((arm, index) => {
      const labels = cell.cases[index]?.patterns.map(label) ?? [];
      return labels.length === 0 ? [] : block(`${labels.join(", ")}:`, this.statements(arm, held));
    });
    return [
      `${hasWildcards ? "casez" : "case"} (${subject.text})`,
      ...indented([...items, ...block("default:", this.statements(otherwise, held))]),
      "endcase",
    ];
  }
}

function wildcardText({ mask, value }: Pattern, width: number): string {
  const cared = mask.toString(2).padStart(width, "0");
  const digits = value.toString(2).padStart(width, "0");
  return `${width}'b${Array.from(digits, (digit, index) => (cared[index] === "1" ? digit : "?")).join("")}`;
}
