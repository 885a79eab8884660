import { at } from "@lateen/netlist";
import type { Arena } from "../arena";
import type { Graph } from "../ir/graph";
import { arg, type Cases, type Node } from "../ir/node";
import type { Logic } from "../ir/walk";
import { branchCost, isTrivial } from "./costs";
import { partition } from "./partition";
import {
  assign,
  call,
  expression,
  literal,
  stored,
  variable,
  type Expression,
  type Statement,
} from "./program";
import { Usages } from "./usage";

/** Code still to be made: give `target` the value of a node, if all of `when` hold. */
interface Task {
  readonly target: Expression;
  readonly value: Node;
  readonly when: readonly Node[];
  /** What the target holds already. */
  readonly holds: Node | undefined;
  /** The target is the node's own variable. Other tasks account for one use of the node. */
  readonly defines: boolean;
}

/** The whole code, or one arm of a branch. */
interface Region {
  readonly opened: number;
  readonly work: Task[];
  /** Tasks that want a branch, by its subject, and those subjects in order of arrival. */
  readonly waiting: Map<Node, Task[]>;
  readonly subjects: Node[];
  /** Last first. */
  readonly statements: Statement[];
}

const ALWAYS: readonly Node[] = [];
const ON_ONE: Cases = [[1]];
/** Deeper than this, a mux computes both its arms and a switch gets them from outside. */
const MAX_NESTING = 150;
const MAX_TREE_NODES = 12;
/** A merged branch may not force an arm dearer than this to be computed up front. */
const MAX_HOISTED_COST = 4;
/** A fallback is repeated in at most this many arms; with more, it is assigned beforehand. */
const MAX_FALLBACK_COPIES = 4;

/**
 * Turns writes into branching code. It works backwards from the writes, and puts each node in the
 * innermost arm that holds all its uses, so a mux's arm is computed only when it is chosen. It
 * opens a branch only when nothing else can be placed, so that as many muxes as possible share it.
 * The stores are made in place: `protectReads` must follow.
 */
export function schedule(g: Graph, logic: Logic, arena: Arena): Statement[] {
  const tasks = logic.writes.map(({ target, value, when }): Task => {
    return { target: stored(target), value, when, holds: g.load(target), defines: false };
  });
  return new Scheduler(g, arena, new Usages(g, logic)).region(tasks);
}

class Scheduler {
  private readonly open: Region[] = [];
  private clock = 0;
  /** How many more nodes the expression in hand may take in. */
  private budget = 0;
  private readonly helperAreas = new Map<Node, number>();
  private readonly isLazy: boolean;
  private readonly merges: boolean;

  constructor(
    g: Graph,
    private readonly arena: Arena,
    private readonly usages: Usages,
  ) {
    this.isLazy = g.enabled.has("lazy-arms");
    this.merges = g.enabled.has("merge-branches");
  }

  /** The first task's code runs last. */
  region(tasks: Task[]): Statement[] {
    if (tasks.length === 0) return [];
    const region: Region = {
      opened: ++this.clock,
      work: tasks.reverse(),
      waiting: new Map(),
      subjects: [],
      statements: [],
    };
    this.open.push(region);
    for (let next = 0; ; next++) {
      for (let task = region.work.pop(); task; task = region.work.pop()) this.place(region, task);
      const subject = region.subjects[next];
      if (!subject) break;
      const members = region.waiting.get(subject) ?? [];
      region.waiting.delete(subject);
      this.branch(region, subject, members);
    }
    this.open.pop();
    return region.statements.reverse();
  }

  private place(region: Region, task: Task): void {
    const { value } = task;
    const guard = task.when[0];
    if (guard) this.wait(region, guard, task);
    else if (value === task.holds) this.usages.release(value);
    else if (value.op === "multiply" || value.op === "divide")
      this.callHelper(region, value, value.op);
    else if (this.wantsBranch(value) && (task.defines || this.usages.isOnlyUse(value))) {
      this.wait(region, arg(value, 0), task);
    } else this.assign(region, task);
  }

  private assign(region: Region, { target, value, defines }: Task): void {
    this.budget = MAX_TREE_NODES;
    const isOwn = defines || this.usages.isOnlyUse(value);
    region.statements.push(assign(target, isOwn ? this.expand(value) : this.use(value)));
  }

  private wait(region: Region, subject: Node, task: Task): void {
    const members = region.waiting.get(subject);
    if (members) members.push(task);
    else {
      region.waiting.set(subject, [task]);
      region.subjects.push(subject);
    }
  }

  private wantsBranch(node: Node): boolean {
    if (node.op !== "mux") return node.op === "switch";
    const select = arg(node, 0);
    const pays = this.usages.saving(select) >= branchCost(select);
    return this.isLazy && pays && this.open.length < MAX_NESTING;
  }

  private use(node: Node): Expression {
    if (isTrivial(node)) return copy(node);
    const isInline = this.budget > 0 && this.usages.isOnlyUse(node) && !this.wantsBranch(node);
    return isInline ? this.expand(node) : this.useVariable(node);
  }

  private useVariable(node: Node): Expression {
    const { definitions } = this.usages;
    const definition = definitions.get(node) ?? {
      variable: variable(node.width),
      firstUse: this.clock,
    };
    definitions.set(node, definition);
    const target = definition.variable;
    if (this.usages.release(node)) {
      // The regions that were open at the first use, and still are, hold all the uses.
      let depth = this.open.length - 1;
      while (at(this.open, depth).opened > definition.firstUse) depth--;
      at(this.open, depth).work.push({
        target,
        value: node,
        when: ALWAYS,
        holds: undefined,
        defines: true,
      });
    }
    return target;
  }

  private expand(node: Node): Expression {
    if (isTrivial(node)) return copy(node);
    this.budget--;
    if (node.op === "result") {
      const helper = arg(node, 0);
      this.useVariable(helper);
      return stored({ address: this.helperArea(helper) + 8 * node.imm, width: 64 });
    }
    const args = node.args.map((operand) => this.use(operand));
    return expression(node.op, node.width, args, node.imm);
  }

  /** Room for a helper's results, followed by as much for its operands. */
  private helperArea(helper: Node): number {
    const area = this.helperAreas.get(helper) ?? this.arena.allocate(16 * helper.args.length, 8);
    this.helperAreas.set(helper, area);
    return area;
  }

  private callHelper(region: Region, helper: Node, name: "multiply" | "divide"): void {
    const limbs = helper.args.length / 2;
    const result = this.helperArea(helper);
    const operands = result + 16 * limbs;
    region.statements.push(
      call(name, [result, operands, operands + 8 * limbs, limbs].map(literal)),
    );
    helper.args.forEach((value, i) => {
      const target = stored({ address: operands + 8 * i, width: 64 });
      region.work.push({ target, value, when: ALWAYS, holds: undefined, defines: false });
    });
  }

  private branch(region: Region, subject: Node, waiting: readonly Task[]): void {
    const members = this.chooseMembers(waiting);
    if (members.length < waiting.length) {
      const chosen = new Set(members);
      for (const task of waiting) if (!chosen.has(task)) this.wait(region, subject, task);
    }
    if (this.saving(members) < branchCost(subject)) {
      for (const task of members) this.assign(region, task);
      return;
    }
    const { cases, classesOf } = partition(members.map(casesOf));
    const tasks = Array.from({ length: cases.length + 1 }, (): Task[] => []);
    const ready = tasks.map((): Statement[] => []);
    this.budget = MAX_TREE_NODES;
    this.usages.release(subject, members.length - 1);
    const tested = this.use(subject);

    const give = (task: Task, arm: Node, classes: readonly number[], holds?: Node): void => {
      const { target } = task;
      if (classes.length === 1 && this.open.length <= MAX_NESTING) {
        at(tasks, at(classes, 0)).push({ target, value: arm, when: ALWAYS, holds, defines: false });
      } else if (arm === holds) this.usages.release(arm);
      else {
        const shared = isTrivial(arm) ? undefined : this.useVariable(arm);
        for (const index of classes) at(ready, index).push(assign(target, shared ?? copy(arm)));
      }
    };
    for (const task of members) {
      if (task.when.length > 0) {
        at(tasks, at(classesOf([1]), 0)).push({ ...task, when: task.when.slice(1) });
        continue;
      }
      const { value } = task;
      const covered = casesOf(task).map(classesOf);
      const fallback = arg(value, value.cases ? 1 : 2);
      const others = tasks.length - covered.reduce((sum, classes) => sum + classes.length, 0);
      let { holds } = task;
      if (fallback === holds) this.usages.release(fallback);
      else if (others <= (isTrivial(fallback) ? MAX_FALLBACK_COPIES : 1)) {
        const taken = new Set(covered.flat());
        give(
          task,
          fallback,
          [...tasks.keys()].filter((index) => !taken.has(index)),
          holds,
        );
      } else {
        region.work.push({ ...task, value: fallback, defines: false });
        holds = fallback;
      }
      covered.forEach((classes, i) =>
        give(task, arg(value, value.cases ? i + 2 : 1), classes, holds),
      );
    }
    const arms = tasks.map((arm, index) => this.region(arm).concat(at(ready, index)));
    region.statements.push({ kind: "branch", subject: tested, cases, arms });
  }

  private saving(members: readonly Task[]): number {
    let saving = 0;
    for (const { when, value, holds } of members) {
      if (when.length > 0 || value.op === "switch" || (holds && value.args.includes(holds))) {
        return Infinity;
      }
      saving += this.usages.armsCost(value);
    }
    return saving;
  }

  /** Leaves for another branch the switches with a costly arm that the others would cut in two. */
  private chooseMembers(waiting: readonly Task[]): readonly Task[] {
    if (!this.merges) return waiting.slice(0, 1);
    if (waiting.length === 1 || waiting.every((task) => casesOf(task) === ON_ONE)) return waiting;
    const { classesOf } = partition(waiting.map(casesOf));
    const whole = waiting.filter(
      (task) =>
        !casesOf(task).some(
          (values, i) =>
            values.length > 1 &&
            this.usages.exclusiveCost(arg(task.value, i + 2)) > MAX_HOISTED_COST &&
            classesOf(values).length > 1,
        ),
    );
    return whole.length > 0 ? whole : waiting.slice(0, 1);
  }
}

function casesOf({ when, value }: Task): Cases {
  return when.length > 0 ? ON_ONE : (value.cases ?? ON_ONE);
}

function copy(node: Node): Expression {
  const args = node.args.length === 0 ? node.args : node.args.map(copy);
  return node.op === "const" ? node : expression(node.op, node.width, args, node.imm);
}
