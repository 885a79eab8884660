/** Many short lists of numbers in one array. List `n` is `items` from `starts[n]` up to `starts[n + 1]`. */
export class Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;

  /** `pairs` holds `list, item` after `list, item`. */
  constructor(count: number, pairs: ArrayLike<number>) {
    const starts = (this.starts = new Int32Array(count + 1));
    this.items = new Int32Array(pairs.length / 2);
    for (let at = 0; at < pairs.length; at += 2) starts[pairs[at]!]!++;
    for (let list = 1; list <= count; list++) starts[list]! += starts[list - 1]!;
    for (let at = pairs.length - 2; at >= 0; at -= 2)
      this.items[--starts[pairs[at]!]!] = pairs[at + 1]!;
  }
}
