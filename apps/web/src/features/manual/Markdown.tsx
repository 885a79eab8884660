import type { MarkedToken, Token, Tokens } from "marked";
import { createElement, Fragment, type ReactNode } from "react";
import { showManual } from "../../stores/manual";
import { CodeBlock } from "./CodeBlock";
import { anchorOf, childrenOf, manualTarget, type Page } from "./pages";

const SIMPLE_TAGS: Partial<Record<MarkedToken["type"], string>> = {
  paragraph: "p",
  blockquote: "blockquote",
  list_item: "li",
  strong: "strong",
  em: "em",
  del: "del",
};

/** The manual's only HTML is these two, in which Marked leaves the tags as separate tokens. */
const OPENING_TAG = /^<(sup|sub)>$/;

function ManualLink(props: { to: [string, string?]; children: ReactNode }): ReactNode {
  const [page, anchor] = props.to;
  return (
    <button
      type="button"
      role="link"
      className="manual-link"
      onClick={() => showManual(page, anchor)}
    >
      {props.children}
    </button>
  );
}

function link(page: Page, href: string, text: ReactNode): ReactNode {
  const target = manualTarget(href, page.name);
  if (target) return <ManualLink to={target}>{text}</ManualLink>;
  // The repository's other files are not part of the site.
  if (!/^https?:/.test(href)) return text;
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {text}
    </a>
  );
}

function table(page: Page, { header, rows }: Tokens.Table): ReactNode {
  const row = (cells: Tokens.TableCell[], key: number): ReactNode => (
    <tr key={key}>
      {cells.map((cell, column) =>
        createElement(
          cell.header && cell.text ? "th" : "td",
          { key: column, style: { textAlign: cell.align ?? undefined } },
          renderAll(page, cell.tokens),
        ),
      )}
    </tr>
  );
  return (
    <div className="manual-table" tabIndex={0}>
      <table>
        <thead>{row(header, 0)}</thead>
        <tbody>{rows.map(row)}</tbody>
      </table>
    </div>
  );
}

function render(page: Page, token: MarkedToken): ReactNode {
  const inner = (): ReactNode => renderAll(page, childrenOf(token));
  const tag = SIMPLE_TAGS[token.type];
  if (tag) return createElement(tag, {}, inner());
  switch (token.type) {
    case "heading":
      // The application has the first level.
      return createElement(`h${token.depth + 1}`, { "data-anchor": anchorOf(token) }, inner());
    case "list":
      return createElement(
        token.ordered ? "ol" : "ul",
        { start: token.start || undefined },
        inner(),
      );
    case "table":
      return table(page, token);
    case "code":
      return <CodeBlock page={page} block={token} />;
    case "codespan":
      return <code>{token.text}</code>;
    case "link":
      return link(page, token.href, inner());
    case "text":
      return token.tokens ? inner() : token.text;
    case "escape":
      return token.text;
    case "br":
      return <br />;
    default:
      return null;
  }
}

function renderAll(page: Page, tokens: readonly Token[]): ReactNode {
  return tokens.map((token, index) => {
    const wrapper = OPENING_TAG.exec(tokens[index - 1]?.raw ?? "")?.[1];
    return createElement(wrapper ?? Fragment, { key: index }, render(page, token as MarkedToken));
  });
}

export function Markdown({ page }: { page: Page }): ReactNode {
  return renderAll(page, page.tokens);
}
