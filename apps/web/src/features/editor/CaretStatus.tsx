import type { ReactNode } from "react";
import { useEditor } from "../../stores/editor";

export function CaretStatus(): ReactNode {
  const caret = useEditor((state) => state.caret);
  return (
    caret && (
      <span className="status-item wide-only" title={caret.file}>
        Ln {caret.line}, Col {caret.column}
      </span>
    )
  );
}
