export type Text<Names extends string> = Record<Names, string>;
export type Count<Names extends string> = Record<Names, number>;

export const severity = "warning" as const;
export const perhaps = (similar: string): string | undefined =>
  similar ? `Did you mean ${similar}?` : undefined;
export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;
