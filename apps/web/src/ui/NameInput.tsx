import { useEffect, useRef, useState, type ReactNode } from "react";
import { TextInput } from "./fields";

interface NameInputProps {
  readonly label: string;
  readonly initial: string;
  readonly placeholder?: string | undefined;
  /** Why a name cannot be used, if it cannot. */
  readonly check?: (name: string) => string | undefined;
  /** Called once: with the new name, or with nothing if there is none. */
  readonly onDone: (name: string | undefined) => void;
}

/** Names something in place. Enter or leaving the field accepts, and Escape cancels. */
export function NameInput({
  label,
  initial,
  placeholder,
  check,
  onDone,
}: NameInputProps): ReactNode {
  const [text, setText] = useState(initial);
  const input = useRef<HTMLInputElement>(null);
  const done = useRef(false);
  const name = text.trim();
  const changed = name !== "" && name !== initial;
  const error = changed ? check?.(name) : undefined;
  const finish = (accept: boolean): void => {
    if (done.current) return;
    done.current = true;
    onDone(accept && changed && !error ? name : undefined);
  };
  const cancel = useRef(() => finish(false));

  useEffect(() => {
    // A menu that has just closed hands the focus back to its button first.
    const timer = setTimeout(() => {
      if (document.activeElement === input.current) return;
      input.current?.focus();
      input.current?.setSelectionRange(0, initial.search(/(?<=.)\.|$/));
    }, 30);
    // Caught before a surrounding dialog can take Escape to mean itself.
    const onEscape = (event: KeyboardEvent): void => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      cancel.current();
    };
    addEventListener("keydown", onEscape, { capture: true });
    return () => {
      clearTimeout(timer);
      removeEventListener("keydown", onEscape, { capture: true });
    };
  }, [initial]);

  return (
    <div className="name-input">
      <TextInput
        ref={input}
        aria-label={label}
        placeholder={placeholder}
        value={text}
        invalid={error !== undefined}
        onChange={(event) => setText(event.target.value)}
        onBlur={() => finish(true)}
        onKeyDown={(event) => {
          event.stopPropagation();
          if (event.key !== "Enter" || error) return;
          event.preventDefault();
          finish(true);
        }}
      />
      {error && <small role="alert">{error}</small>}
    </div>
  );
}
