import type { Page, Section } from "./pages";

export interface Finding {
  readonly page: Page;
  readonly section: Section;
  readonly excerpt: string;
}

const MOST_FINDINGS = 30;
const EXCERPT = { before: 50, length: 170 };

function excerptOf(text: string, word: string): string {
  const found = text.toLowerCase().indexOf(word);
  const start = found > EXCERPT.before ? text.indexOf(" ", found - EXCERPT.before) + 1 : 0;
  const from = Math.max(0, Math.min(start, found));
  const to = from + EXCERPT.length;
  return `${from > 0 ? "…" : ""}${text.slice(from, to).trim()}${to < text.length ? "…" : ""}`;
}

/** The sections that hold every word, those with the words in their heading first. */
export function searchManual(pages: readonly Page[], query: string): Finding[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const count = (text: string): number =>
    words.filter((word) => text.toLowerCase().includes(word)).length;
  return pages
    .flatMap((page) => page.sections.map((section) => ({ page, section })))
    .filter(({ section }) => count(`${section.heading} ${section.text}`) === words.length)
    .toSorted((a, b) => count(b.section.heading) - count(a.section.heading))
    .slice(0, MOST_FINDINGS)
    .map((found) => ({ ...found, excerpt: excerptOf(found.section.text, words[0] ?? "") }));
}
