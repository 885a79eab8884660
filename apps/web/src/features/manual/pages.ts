import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";

export interface Section {
  readonly heading: string;
  readonly anchor: string;
  /** Without markup, for searching. */
  readonly text: string;
}

export interface Page {
  /** Its file in `docs/`, without the extension. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  readonly tokens: readonly MarkedToken[];
  readonly sections: readonly Section[];
}

/** What a token holds. Only extensions of Marked would make tokens of other kinds. */
export function childrenOf(token: Token): MarkedToken[] {
  const known = token as MarkedToken;
  if (known.type === "list") return known.items;
  const parts = known.type === "table" ? [...known.header, ...known.rows.flat()] : [known];
  return parts.flatMap((part) => ("tokens" in part ? (part.tokens ?? []) : [])) as MarkedToken[];
}

function plainText(token: Token): string {
  if (token.type === "table") {
    const cells = (token as Tokens.Table).rows.flat();
    return cells.map(({ tokens }) => tokens.map(plainText).join("")).join(" · ");
  }
  const children = childrenOf(token);
  if (children.length > 0) return children.map(plainText).join(token.type === "list" ? " " : "");
  return "text" in token && token.type !== "html" ? String(token.text) : "";
}

/** As GitHub makes them, so that one link works there and here. */
export function anchorOf(heading: Token): string {
  return plainText(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** The page and heading that a link of the manual leads to; nothing for any other link. */
export function manualTarget(href: string, from: string): [string, string?] | undefined {
  const match = /^(?:(?:docs\/)?([\w-]+)\.md)?(?:#(.+))?$/.exec(href);
  return match ? [match[1] ?? from, match[2]] : undefined;
}

function sectionsOf(tokens: readonly MarkedToken[]): Section[] {
  const sections: { heading: string; anchor: string; text: string }[] = [];
  for (const token of tokens) {
    const current = sections.at(-1);
    if (token.type === "heading") {
      sections.push({ heading: plainText(token), anchor: anchorOf(token), text: "" });
    } else if (current) current.text += `${plainText(token).replace(/\s+/g, " ")} `;
  }
  return sections;
}

/** The pages that the README's table lists, in its order and with its summaries. */
export function readManual(readme: string, read: (name: string) => string): Page[] {
  const rows = (Lexer.lex(readme) as MarkedToken[]).flatMap((token) =>
    token.type === "table" ? token.rows : [],
  );
  return rows.flatMap(([first, second]) => {
    const link = first?.tokens[0] as MarkedToken | undefined;
    const name = link?.type === "link" ? manualTarget(link.href, "")?.[0] : undefined;
    if (!link || !name || !second) return [];
    const tokens = Lexer.lex(read(name)) as MarkedToken[];
    const summary = second.tokens.map(plainText).join("");
    return [{ name, title: plainText(link), summary, tokens, sections: sectionsOf(tokens) }];
  });
}
