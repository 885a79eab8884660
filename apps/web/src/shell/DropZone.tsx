import { FileDown } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { EmptyState, toastError } from "../ui";
import { droppedFiles, openFiles } from "./drop";

/** Takes files dropped anywhere on the page. */
export function DropZone(): ReactNode {
  const [active, setActive] = useState(false);
  useEffect(() => {
    const onEnter = (event: DragEvent): void => {
      if (event.dataTransfer?.types.includes("Files")) setActive(true);
    };
    const onDrop = (event: DragEvent): void => {
      setActive(false);
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      droppedFiles(event.dataTransfer)
        .then(openFiles)
        .catch((error: unknown) => toastError("Could not read what was dropped", error));
    };
    const listening = new AbortController();
    addEventListener("dragenter", onEnter, { capture: true, signal: listening.signal });
    addEventListener("drop", onDrop, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  if (!active) return null;
  return (
    <div
      className="drop-zone"
      onDragOver={(event) => event.preventDefault()}
      onDragLeave={() => setActive(false)}
      onPointerMove={() => setActive(false)}
    >
      <EmptyState icon={FileDown} title="Drop to open">
        TypeScript, Verilog, a VCD file, a folder or a zip
      </EmptyState>
    </div>
  );
}
