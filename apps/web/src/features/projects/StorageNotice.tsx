import { Download, TriangleAlert } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useProject } from "../../stores/project";
import { Button, Dialog } from "../../ui";
import { downloadZip } from "./actions";
import { usePersistence } from "./persistence";

/** Says so if the browser would not promise to keep the projects. */
export function StorageNotice(): ReactNode {
  const refused = usePersistence((state) => state.refused);
  const [open, setOpen] = useState(false);
  if (!refused) return null;
  const close = (): void => setOpen(false);
  const download = (): void => {
    downloadZip(useProject.getState().project);
    close();
  };
  return (
    <>
      <Button
        variant="ghost"
        className="storage-notice"
        icon={TriangleAlert}
        onClick={() => setOpen(true)}
      >
        The browser may clear it
      </Button>
      {open && (
        <Dialog
          title="This browser may clear your projects"
          description="They are saved, but the browser did not agree to keep them for good. It may remove them when the disk is nearly full, and Safari does after a week without a visit. Download a zip of any project that you must keep."
          onClose={close}
          actions={
            <>
              <Button onClick={close}>Close</Button>
              <Button variant="primary" icon={Download} onClick={download}>
                Download as zip
              </Button>
            </>
          }
        />
      )}
    </>
  );
}
