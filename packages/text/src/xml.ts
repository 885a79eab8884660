const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

/**
 * Text made safe for XML, HTML or SVG, as content or between double quotes. Characters that XML
 * cannot hold at all become U+FFFD, and so do tabs and line ends unless `keepLines` is set.
 */
export function escapeXml(text: string, { keepLines = false } = {}): string {
  return text.replace(/[&<>"\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, (character) =>
    keepLines && "\t\n\r".includes(character) ? character : (ENTITIES[character] ?? "\uFFFD"),
  );
}
