/** A queue of whole numbers that gives the one of least key first. */
export class Heap {
  size = 0;
  /** `key, item` pairs, from the second pair on. */
  private entries = new Int32Array(1024);

  get leastKey(): number {
    return this.entries[2]!;
  }

  push(key: number, item: number): void {
    let at = ++this.size * 2;
    if (at >= this.entries.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.entries);
      this.entries = larger;
    }
    const { entries } = this;
    // Among equals the newest comes first, which follows one path to its end.
    for (let parent = (at >> 2) << 1; at > 2 && entries[parent]! >= key; parent = (at >> 2) << 1) {
      entries[at] = entries[parent]!;
      entries[at + 1] = entries[parent + 1]!;
      at = parent;
    }
    entries[at] = key;
    entries[at + 1] = item;
  }

  pop(): number {
    const { entries } = this;
    const least = entries[3]!;
    const end = this.size-- * 2;
    const key = entries[end]!;
    let at = 2;
    for (let child = 4; child < end; child = 2 * at) {
      if (child + 2 < end && entries[child + 2]! < entries[child]!) child += 2;
      if (entries[child]! >= key) break;
      entries[at] = entries[child]!;
      entries[at + 1] = entries[child + 1]!;
      at = child;
    }
    entries[at] = key;
    entries[at + 1] = entries[end + 1]!;
    return least;
  }
}
