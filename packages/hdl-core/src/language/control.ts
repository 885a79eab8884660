import { here, type Site } from "../source/site";
import type { Block, Body, Guard } from "./body";
import { truth, type Node } from "./node";
import { PatternSet, matchNode, parsePatterns, type PatternLike } from "./patterns";
import { fail } from "./report";
import type { Case, Conditional, Selection, Statement } from "./statements";
import { nodeOf, type ValueLike } from "./value";

/** The rest of an `m.if`. */
export interface IfChain {
  /** Active when `condition` is not zero and no earlier branch is active. */
  elif(condition: ValueLike, body: () => void): IfChain;
  /** Active when no earlier branch is. */
  else(body: () => void): void;
}

/** The cases of an `m.switch`. The first that matches is active. */
export interface SwitchChain<Pattern = PatternLike> {
  /** A number, a member's name, a pattern such as `"1-0-"`, or a list of those. */
  case(pattern: Pattern | readonly Pattern[], body: () => void): SwitchChain<Pattern>;
  /** Active when no case is. */
  default(body: () => void): void;
}

/** Hands out the blocks of one `if` or `switch`, and refuses an arm that comes out of turn. */
class Arms {
  readonly #body: Body;
  readonly #statement: Statement;
  readonly #parent: Block;
  #ended = false;

  constructor(body: Body, statement: Statement, site: Site) {
    body.requireOpen(site);
    this.#body = body;
    this.#statement = statement;
    this.#parent = body.block;
    body.block.statements.push(statement);
  }

  /** Whether nothing has been added to the enclosing block since. */
  get isCurrent(): boolean {
    return this.#body.block === this.#parent && this.#parent.statements.at(-1) === this.#statement;
  }

  run(
    { statements, guards, state }: Omit<Block, "parent">,
    callback: unknown,
    site: Site,
    isLast: boolean = false,
  ): void {
    if (this.#ended || this.#body.block !== this.#parent) {
      fail(site, {
        code: "misplaced-branch",
        message: this.#ended
          ? "this branch comes after else or default, so it could never be active"
          : "this branch is added from inside another block",
        fix: "chain the branches one after another, with else or default last",
      });
    }
    this.#ended = isLast;
    this.#body.within({ statements, guards, state, parent: this.#parent }, callback, site);
  }
}

export class IfBuilder implements IfChain {
  readonly #statement: Conditional = { kind: "if", branches: [], otherwise: [] };
  readonly #arms: Arms;

  constructor(body: Body, site: Site) {
    this.#arms = new Arms(body, this.#statement, site);
  }

  /** The first `count` conditions: all low, except the one at `taken`. */
  #guards(count: number, taken?: number): () => Guard[] {
    return () =>
      this.#statement.branches
        .slice(0, count)
        .map(({ condition }, index) => ({ condition: () => condition, level: index === taken }));
  }

  branch(test: unknown, callback: unknown, site: Site): this {
    const statements: Statement[] = [];
    const condition = truth(nodeOf(test, site), site);
    const count = this.#statement.branches.push({ condition, body: statements, site });
    this.#arms.run({ statements, guards: this.#guards(count, count - 1) }, callback, site);
    return this;
  }

  elif(condition: ValueLike, body: () => void): IfChain {
    return this.branch(condition, body, here());
  }

  else(body: () => void): void {
    const { otherwise, branches } = this.#statement;
    this.#arms.run(
      { statements: otherwise, guards: this.#guards(branches.length) },
      body,
      here(),
      true,
    );
  }
}

export class SwitchBuilder implements SwitchChain {
  readonly #statement: Selection;
  readonly #arms: Arms;
  readonly #seen: PatternSet;
  readonly #matches = new Map<Case, Node>();

  constructor(body: Body, subject: Node, site: Site) {
    this.#statement = {
      kind: "switch",
      subject,
      cases: [],
      otherwise: [],
      overlapping: false,
      site,
    };
    this.#arms = new Arms(body, this.#statement, site);
    this.#seen = new PatternSet(subject.width);
  }

  get isCurrent(): boolean {
    return this.#arms.isCurrent;
  }

  #guard(arm: Case, level: boolean): Guard {
    const { subject, site } = this.#statement;
    const condition = (): Node => {
      const match = this.#matches.get(arm) ?? matchNode(subject, arm.patterns, site);
      this.#matches.set(arm, match);
      return match;
    };
    return { condition, level };
  }

  arm(given: unknown, callback: unknown, site: Site, state?: Block["state"]): this {
    const statement = this.#statement;
    const patterns = parsePatterns([given].flat(), statement.subject, site);
    for (const pattern of patterns) this.#seen.add(pattern, site);
    statement.overlapping = this.#seen.overlapping;
    const arm: Case = { patterns, body: [] };
    const rivals = statement.overlapping ? statement.cases.length : 0;
    statement.cases.push(arm);
    const guards = (): Guard[] => [
      ...statement.cases.slice(0, rivals).map((earlier) => this.#guard(earlier, false)),
      this.#guard(arm, true),
    ];
    this.#arms.run({ statements: arm.body, guards, state }, callback, site);
    return this;
  }

  case(pattern: PatternLike | readonly PatternLike[], body: () => void): SwitchChain {
    return this.arm(pattern, body, here());
  }

  default(body: () => void): void {
    const { otherwise, cases } = this.#statement;
    const guards = (): Guard[] => cases.map((arm) => this.#guard(arm, false));
    this.#arms.run({ statements: otherwise, guards }, body, here(), true);
  }
}
