import { ChevronLeft, ChevronRight, X } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { isCancellation } from "../../rpc";
import { Button, errorMessage, Field, IconButton, Spacer, TextInput } from "../../ui";
import { focusWaves } from "./layout";
import { useViewer, type Prompt } from "./viewer";

function close(): void {
  useViewer.setState({ prompt: undefined });
  focusWaves();
}

export function PromptBar({ prompt }: { prompt: Prompt }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [complaint, setComplaint] = useState<string>();
  useEffect(() => {
    if (input.current) input.current.value = prompt.initial;
    input.current?.focus();
    input.current?.select();
  }, [prompt]);
  const submit = async (direction: 1 | -1): Promise<void> => {
    setComplaint(undefined);
    try {
      const answered = await prompt.answer(input.current?.value ?? "", direction);
      if (answered) setComplaint(answered);
      else if (!prompt.searches) close();
    } catch (error) {
      if (!isCancellation(error)) setComplaint(errorMessage(error));
    }
  };
  return (
    <div className="waves-prompt" onKeyDown={(event) => event.key === "Escape" && close()}>
      <Field label={prompt.label} inline>
        <TextInput
          ref={input}
          mono
          placeholder={prompt.placeholder}
          invalid={complaint !== undefined}
          onChange={() => setComplaint(undefined)}
          onKeyDown={(event) => event.key === "Enter" && void submit(event.shiftKey ? -1 : 1)}
        />
      </Field>
      {prompt.searches ? (
        <>
          <IconButton
            icon={ChevronLeft}
            label="Find backwards"
            shortcut="Shift+Enter"
            onClick={() => void submit(-1)}
          />
          <IconButton
            icon={ChevronRight}
            label="Find forwards"
            shortcut="Enter"
            onClick={() => void submit(1)}
          />
        </>
      ) : (
        <Button onClick={() => void submit(1)}>OK</Button>
      )}
      <span role="alert" className="ui-input-error truncate">
        {complaint}
      </span>
      <Spacer />
      <IconButton icon={X} label="Close" shortcut="Esc" onClick={close} />
    </div>
  );
}
