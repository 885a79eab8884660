import { LIMITS } from "@lateen/project";
import { Check, Copy, Download } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { useProject } from "../../stores/project";
import { Banner, Button, Dialog, Field, TextInput, errorMessage } from "../../ui";
import { downloadZip } from "../projects/actions";
import { countOf } from "../projects/wording";
import { makeLinks, type Links } from "./link";

export function ShareDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [{ links, error }, setResult] = useState<{ links?: Links; error?: string }>({});
  const [clipboard, setClipboard] = useState<{ text?: string; refused?: true }>({});
  const copy = async (text: string): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setClipboard({ text });
    } catch {
      setClipboard({ refused: true });
    }
  };
  useEffect(() => {
    makeLinks().then(
      (made) => {
        setResult({ links: made });
        void copy(made.link);
      },
      (failure: unknown) => setResult({ error: errorMessage(failure) }),
    );
  }, []);

  const long = links !== undefined && links.link.length > LIMITS.chatLinkLength;
  const copyField = (label: string, text: string, hint: string): ReactNode => (
    <div className="share-field">
      <Field label={label} hint={hint}>
        <TextInput mono readOnly value={text} onFocus={(event) => event.target.select()} />
      </Field>
      <Button
        icon={clipboard.text === text ? Check : Copy}
        onClick={() => void copy(text)}
        aria-live="polite"
      >
        {clipboard.text === text ? "Copied" : "Copy"}
      </Button>
    </div>
  );
  return (
    <Dialog
      title="Share"
      description="The link itself holds the project as it is now, so nothing is uploaded. Whoever opens it gets a copy."
      onClose={onClose}
      actions={
        <>
          <Button
            icon={Download}
            variant={long || error ? "primary" : "normal"}
            onClick={() => downloadZip(useProject.getState().project)}
          >
            Download as zip
          </Button>
          <Button onClick={onClose}>Done</Button>
        </>
      }
    >
      <div className="share">
        {error && <Banner tone="warning">{error}</Banner>}
        {links && copyField("Link", links.link, countOf(links.link.length, "character"))}
        {long && (
          <Banner tone="warning">
            Some chat tools cut links longer than {countOf(LIMITS.chatLinkLength, "character")}.
            Send the zip there.
          </Banner>
        )}
        {links && ["localhost", "127.0.0.1"].includes(location.hostname) && (
          <Banner>
            The link opens only where Lateen runs at {location.host}, as it does on this computer.
          </Banner>
        )}
        {links &&
          copyField("Embed in a page", links.embed, "A compact view that runs and can be edited.")}
        {clipboard.refused && (
          <Banner>The browser did not allow copying. Select the text and copy it.</Banner>
        )}
      </div>
    </Dialog>
  );
}
