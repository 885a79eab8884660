import { baseName, folderOf } from "@lateen/project";
import { Lock, X } from "lucide-react";
import type { ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { closeTabs, editorTabs, openFile } from "../../stores/editor";
import { hasFile } from "../../stores/project";
import { ContextMenu, ToneIcon } from "../../ui";

function scrollIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function FileTab(props: { path: string; active: boolean; ambiguous: boolean }): ReactNode {
  const { path, active, ambiguous } = props;
  const hasErrors = useDesign(({ problems }) =>
    Object.values(problems).some((list) =>
      list.some(({ severity, src }) => severity === "error" && src?.file === path),
    ),
  );
  const close = (): void => closeTabs((other) => other === path);
  const items = [
    { label: "Close", onSelect: close },
    { label: "Close the others", onSelect: () => closeTabs((other) => other !== path) },
  ];
  return (
    <ContextMenu items={items}>
      <div
        className="file-tab"
        ref={active ? scrollIntoView : undefined}
        onAuxClick={(event) => event.button === 1 && close()}
      >
        <button type="button" title={path} aria-current={active} onClick={() => openFile(path)}>
          {!hasFile(path) && <Lock role="img" aria-label="Read-only" />}
          {hasErrors && <ToneIcon tone="danger" label="Has errors" />}
          <span className="truncate">{baseName(path)}</span>
          {ambiguous && <span className="truncate muted">{folderOf(path)}</span>}
        </button>
        <button type="button" className="close" aria-label={`Close ${path}`} onClick={close}>
          <X aria-hidden />
        </button>
      </div>
    </ContextMenu>
  );
}

export function FileTabs(): ReactNode {
  const { open, active } = editorTabs.use();
  const paths = [...new Set(open)];
  return (
    <nav
      className="file-tabs"
      aria-label="Open files"
      onWheel={(event) => event.currentTarget.scrollBy({ left: event.deltaY })}
    >
      {paths.map((path) => (
        <FileTab
          key={path}
          path={path}
          active={path === active}
          ambiguous={paths.some((other) => other !== path && baseName(other) === baseName(path))}
        />
      ))}
    </nav>
  );
}
