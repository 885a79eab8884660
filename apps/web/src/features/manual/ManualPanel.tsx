import { ArrowLeft, BookOpen, SearchX, TableOfContents } from "lucide-react";
import { useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { goBackInManual, showManual, useManual, type ManualPlace } from "../../stores/manual";
import { EmptyState, IconButton, Menu, PanelBody, TextInput, Toolbar } from "../../ui";
import { PAGES } from "./content";
import "./manual.css";
import { Markdown } from "./Markdown";
import { searchManual } from "./search";

/** Where the reader was in each place of the trail, for going back and for a hidden tab. */
const scrolled = new WeakMap<ManualPlace, number>();

function Entry(props: { title: string; text: string; onOpen: () => void }): ReactNode {
  return (
    <li>
      <button type="button" className="manual-entry" onClick={props.onOpen}>
        <strong>{props.title}</strong>
        <span>{props.text}</span>
      </button>
    </li>
  );
}

function Contents(): ReactNode {
  return (
    <ul className="manual-entries" aria-label="Contents">
      {PAGES.map(({ name, title, summary }) => (
        <Entry key={name} title={title} text={summary} onOpen={() => showManual(name)} />
      ))}
    </ul>
  );
}

function Findings({ query, onOpen }: { query: string; onOpen: () => void }): ReactNode {
  const findings = searchManual(PAGES, query);
  if (findings.length === 0) {
    return (
      <EmptyState icon={SearchX} title="No section has all of these words">
        Try fewer words, or hover over a name in the editor.
      </EmptyState>
    );
  }
  return (
    <ul className="manual-entries" aria-label="Search results">
      {findings.map(({ page, section, excerpt }, index) => (
        <Entry
          key={index}
          title={section === page.sections[0] ? page.title : `${page.title} › ${section.heading}`}
          text={excerpt}
          onOpen={() => {
            onOpen();
            showManual(page.name, section.anchor);
          }}
        />
      ))}
    </ul>
  );
}

export default function ManualPanel(): ReactNode {
  const trail = useManual((state) => state.trail);
  const place = trail.at(-1);
  const page = PAGES.find(({ name }) => name === place?.page);
  const [query, setQuery] = useState("");
  const searching = query.trim() !== "";
  const body = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!body.current || !place) return;
    const heading = body.current.querySelector<HTMLElement>(
      `[data-anchor="${CSS.escape(place.anchor ?? "")}"]`,
    );
    body.current.scrollTop = searching ? 0 : (scrolled.get(place) ?? heading?.offsetTop ?? 0);
  }, [place, searching]);

  const go = (name?: string, anchor?: string): void => {
    setQuery("");
    showManual(name, anchor);
  };
  const sections = (page?.sections ?? []).map(({ heading, anchor }) => ({
    label: heading,
    onSelect: () => go(page?.name, anchor),
  }));
  return (
    <>
      <Toolbar label="Manual">
        <IconButton
          icon={ArrowLeft}
          label="Back"
          disabled={trail.length < 2 && !searching}
          onClick={() => (searching ? setQuery("") : goBackInManual())}
        />
        <IconButton icon={BookOpen} label="All pages" onClick={() => go()} />
        <Menu items={sections}>
          <IconButton icon={TableOfContents} label="On this page" disabled={!page} />
        </Menu>
        <TextInput
          type="search"
          className="manual-search"
          aria-label="Search the manual"
          placeholder="Search the manual"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
      </Toolbar>
      <PanelBody
        ref={body}
        className="manual"
        data-autofocus
        onScroll={({ currentTarget }) =>
          place && !searching && scrolled.set(place, currentTarget.scrollTop)
        }
      >
        {searching ? (
          <Findings query={query} onOpen={() => setQuery("")} />
        ) : page ? (
          <article key={page.name}>
            <Markdown page={page} />
          </article>
        ) : (
          <Contents />
        )}
      </PanelBody>
    </>
  );
}
