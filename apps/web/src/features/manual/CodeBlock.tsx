import { Copy, Play } from "lucide-react";
import type { Tokens } from "marked";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { openFile } from "../../stores/editor";
import { openProject } from "../../stores/project";
import { useTheme } from "../../theme";
import { Button, copyText, IconButton, Spacer, Tooltip } from "../../ui";
import type { Page } from "./pages";
import { sampleProject, samplesOf, titleOf } from "./samples";

/** The text in the editor's colours, as HTML that Monaco has escaped. */
function useColours({ text, lang = "" }: Tokens.Code): string | undefined {
  const tokens = useTheme((theme) => theme.tokens);
  const [html, setHtml] = useState<string>();
  useEffect(() => {
    let wanted = true;
    import("../../monaco")
      .then(({ colourCode }) => colourCode(text, lang.split(" ")[0] ?? ""))
      .then(
        (coloured) => wanted && setHtml(coloured),
        () => setHtml(undefined),
      );
    return () => void (wanted = false);
  }, [text, lang, tokens]);
  return html;
}

export function CodeBlock({ page, block }: { page: Page; block: Tokens.Code }): ReactNode {
  const html = useColours(block);
  const title = titleOf(block);
  const open = useMemo(() => {
    const sample = samplesOf(page).find((candidate) => candidate.block === block);
    const project = sample && sampleProject(page, sample);
    if (!project) return undefined;
    return (): void => {
      openProject(project);
      openFile(sample.path);
    };
  }, [page, block]);
  return (
    <div className="manual-code">
      <div className={title || open ? "head" : "head floating"}>
        <span className="mono muted truncate">{title}</span>
        <Spacer />
        {open && (
          <Tooltip content="Opens as a new project. The one you have now stays as it is.">
            <Button variant="ghost" icon={Play} onClick={open}>
              Try it
            </Button>
          </Tooltip>
        )}
        <IconButton icon={Copy} label="Copy the code" onClick={() => copyText(block.text)} />
      </div>
      <pre tabIndex={0}>
        {html ? <code dangerouslySetInnerHTML={{ __html: html }} /> : <code>{block.text}</code>}
      </pre>
    </div>
  );
}
