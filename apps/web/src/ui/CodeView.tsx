import { lazy, Suspense, type ReactNode } from "react";
import type { CodeViewProps } from "../monaco/ReadOnlyEditor";

const ReadOnlyEditor = lazy(() => import("../monaco/ReadOnlyEditor"));

/** Enough to fill a screen until the editor has loaded. */
const PREVIEW_LENGTH = 8000;

/** Read-only text with colouring, search and line numbers. It fills a flex column. */
export function CodeView(props: CodeViewProps): ReactNode {
  const preview = <pre className="ui-code-preview">{props.text.slice(0, PREVIEW_LENGTH)}</pre>;
  return (
    <div className="ui-code">
      <Suspense fallback={preview}>
        <ReadOnlyEditor {...props} />
      </Suspense>
    </div>
  );
}
