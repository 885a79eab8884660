import { conflictsOf, removePath, withFiles, type Conflict } from "@lateen/project";
import { Download, Play } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { openFile } from "../../stores/editor";
import { useProject } from "../../stores/project";
import { Banner, Button } from "../../ui";
import { downloadZip } from "./actions";
import { editWithUndo } from "./edits";
import { useSaving } from "./saving";
import { isFolderId } from "./served-folder";

/** What the user must know about the open project before going on. */
export function Banners(): ReactNode {
  const { id, project } = useProject();
  const failures = useSaving((state) => state.failures);
  const held = useDesign((state) => state.held);
  const [conflict] = useMemo(() => conflictsOf(project.files), [project.files]);
  return (
    <>
      {failures.map((failure) => (
        <Banner
          key={failure.id}
          tone="danger"
          action={
            <Button icon={Download} onClick={() => downloadZip(failure.latest())}>
              Download as zip
            </Button>
          }
        >
          <strong>“{failure.latest().name}” is not being saved.</strong> {failure.message}
        </Banner>
      ))}
      {conflict && (
        <ConflictBanner
          conflict={conflict}
          where={isFolderId(id) ? "here and on disk" : "in two tabs"}
        />
      )}
      {held && (
        <Banner
          tone="warning"
          action={
            <Button icon={Play} onClick={() => useDesign.setState({ held: false })}>
              Run it
            </Button>
          }
        >
          <strong>Safe mode.</strong> This project is open without running, in case it hangs the
          tab. You can edit it.
        </Banner>
      )}
    </>
  );
}

function ConflictBanner({
  conflict: { path, copy },
  where,
}: {
  conflict: Conflict;
  where: string;
}): ReactNode {
  const keep = (kept: string) => () =>
    editWithUndo(`Kept the contents of ${kept}`, (project) =>
      removePath(withFiles(project, { [path]: project.files[kept] ?? "" }), copy),
    );
  return (
    <Banner
      tone="warning"
      action={
        <>
          <Button onClick={() => openFile(copy)}>Show the other</Button>
          <Button onClick={keep(path)}>Keep this one</Button>
          <Button onClick={keep(copy)}>Take the other</Button>
        </>
      }
    >
      <strong>
        {path} was edited {where} at once.
      </strong>{" "}
      The edits overlap, so it holds one of them and {copy} the other.
    </Banner>
  );
}
