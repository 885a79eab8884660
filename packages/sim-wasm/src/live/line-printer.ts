/** Sends a design's prints to the console, which takes only whole lines. */
export class LinePrinter {
  private partial = "";

  print(text: string): void {
    const lines = (this.partial + text).split("\n");
    this.partial = lines.pop() ?? "";
    for (const line of lines) console.log(line);
  }

  flush(): void {
    if (this.partial) this.print("\n");
  }
}
