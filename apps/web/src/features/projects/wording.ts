export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** "today at 14:05", or "3 Mar 2026 at 14:05". */
export function whenWas(time: number): string {
  const date = new Date(time);
  const day =
    date.toDateString() === new Date().toDateString()
      ? "today"
      : date.toLocaleDateString(undefined, { dateStyle: "medium" });
  return `${day} at ${date.toLocaleTimeString(undefined, { timeStyle: "short" })}`;
}
