import { editor } from "monaco-editor/editor.js";
import { useEffect, useRef, type ReactNode } from "react";
import { createEditor, languageOf, MODEL_OPTIONS } from ".";

export interface CodeViewProps {
  /** The accessible name. */
  readonly label: string;
  readonly text: string;
  /** Its extension chooses the colouring. */
  readonly fileName: string;
}

export default function ReadOnlyEditor({ label, text, fileName }: CodeViewProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<editor.IStandaloneCodeEditor>(undefined);

  useEffect(() => {
    if (!host.current) return undefined;
    const model = editor.createModel("");
    model.updateOptions(MODEL_OPTIONS);
    const created = createEditor(host.current, {
      model,
      readOnly: true,
      renderLineHighlight: "none",
    });
    view.current = created;
    return () => {
      created.dispose();
      model.dispose();
    };
  }, []);

  useEffect(() => {
    const model = view.current?.getModel();
    if (!view.current || !model) return;
    const scrollTop = view.current.getScrollTop();
    editor.setModelLanguage(model, languageOf(fileName));
    model.setValue(text);
    view.current.updateOptions({ ariaLabel: label });
    view.current.setScrollTop(scrollTop);
  }, [label, text, fileName]);

  return <div ref={host} />;
}
