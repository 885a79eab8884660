/** Groups of the numbers below a count, which can be joined. */
export class DisjointSets {
  private readonly parents: number[] = [];

  constructor(count: number) {
    for (let member = 0; member < count; member++) this.parents.push(member);
  }

  /** The member that stands for its group. */
  find(member: number): number {
    const { parents } = this;
    let at = member;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]!]!;
    return at;
  }

  join(a: number, b: number): void {
    this.parents[this.find(a)] = this.find(b);
  }
}
