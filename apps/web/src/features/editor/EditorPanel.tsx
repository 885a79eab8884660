import { contentAt, textOf } from "@lateen/project";
import { FileCode } from "lucide-react";
import { Suspense, lazy, useEffect, useRef, useState, type ReactNode } from "react";
import { runCommand } from "../../shell/registry";
import { buildEnded } from "../../stores/design";
import { editorTabs } from "../../stores/editor";
import { readFile, useProject } from "../../stores/project";
import { Button, EmptyState } from "../../ui";
import "./editor.css";
import { FileTabs } from "./FileTabs";

/** Monaco is larger than all that the first result needs, so it lets that go first. */
const LONGEST_WAIT_MS = 2000;

const HexView = lazy(() => import("./HexView"));

let loaded: typeof import("./view") | undefined;

/** The file as plain text at once, and Monaco in its place as soon as that has arrived. */
function Code({ path }: { path: string }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [state, setState] = useState<{ view?: typeof loaded; error?: unknown }>({ view: loaded });
  const { view, error } = state;
  useEffect(() => {
    if (view && host.current) view.mountEditor(host.current);
    else {
      buildEnded(LONGEST_WAIT_MS)
        .then(() => import("./view"))
        .then(
          (module) => setState({ view: (loaded = module) }),
          (failure: unknown) => setState({ error: failure }),
        );
    }
  }, [view]);
  if (error) throw error;
  return (
    <div className="ui-code">
      {!view && <pre className="ui-code-preview">{readFile(path)?.slice(0, 8000)}</pre>}
      <div
        ref={host}
        className="editor-host"
        data-autofocus
        tabIndex={-1}
        onFocus={(event) => event.target === event.currentTarget && view?.focusEditor()}
      />
    </div>
  );
}

export default function EditorPanel(): ReactNode {
  const { active } = editorTabs.use();
  const content = useProject(({ project }) => contentAt(project.files, active ?? ""));
  if (active === undefined) {
    const action = <Button onClick={() => runCommand("frame.palette")}>Find a file</Button>;
    return (
      <EmptyState icon={FileCode} title="No file is open" action={action}>
        Choose one under Files, or drop TypeScript or Verilog anywhere on the page.
      </EmptyState>
    );
  }
  return (
    <>
      <FileTabs />
      {content instanceof Uint8Array && textOf(content) === undefined ? (
        <Suspense>
          <HexView key={active} path={active} bytes={content} />
        </Suspense>
      ) : (
        <Code path={active} />
      )}
    </>
  );
}
