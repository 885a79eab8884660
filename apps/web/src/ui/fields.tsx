import { Check, ChevronDown } from "lucide-react";
import { Checkbox as RadixCheckbox, Select as RadixSelect } from "radix-ui";
import { useState, type ComponentProps, type ReactNode } from "react";
import { classes } from "./classes";

interface FieldProps {
  readonly label: string;
  readonly hint?: ReactNode;
  readonly error?: string | undefined;
  /** Puts the label beside the control, as in a toolbar. */
  readonly inline?: boolean;
  readonly children: ReactNode;
}

/** A visible label around one control. */
export function Field({ label, hint, error, inline, children }: FieldProps): ReactNode {
  return (
    <div className="ui-field">
      <label className={classes(inline && "inline")}>
        <span>{label}</span>
        {children}
      </label>
      {error ? <small role="alert">{error}</small> : hint && <small>{hint}</small>}
    </div>
  );
}

type TextInputProps = ComponentProps<"input"> & { mono?: boolean; invalid?: boolean };

export function TextInput({ mono, invalid, className, ...rest }: TextInputProps): ReactNode {
  return (
    <input
      spellCheck={false}
      autoComplete="off"
      aria-invalid={invalid}
      className={classes("ui-input", mono && "mono", className)}
      {...rest}
    />
  );
}

type CommitInputProps = Omit<TextInputProps, "value" | "onChange"> & {
  readonly value: string;
  /** Called on Enter or on leaving the field. Return a message to refuse the text. */
  readonly onCommit: (text: string) => string | undefined | void;
};

/** A field that shows `value` until it is edited. Escape drops the edit. */
export function CommitInput({ value, onCommit, ...rest }: CommitInputProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; error?: string }>();
  const commit = (): void => {
    if (!draft) return;
    const error = onCommit(draft.text);
    setDraft(error ? { text: draft.text, error } : undefined);
  };
  return (
    <>
      <TextInput
        {...rest}
        value={draft?.text ?? value}
        invalid={draft?.error !== undefined}
        onChange={(event) => setDraft({ text: event.target.value })}
        onBlur={commit}
        onKeyDown={(event) => {
          if (event.key === "Enter") commit();
          if (event.key === "Escape") setDraft(undefined);
        }}
      />
      {draft?.error && (
        <small className="ui-input-error" role="alert">
          {draft.error}
        </small>
      )}
    </>
  );
}

export function TextArea({ className, ...rest }: ComponentProps<"textarea">): ReactNode {
  return <textarea spellCheck={false} className={classes("ui-input mono", className)} {...rest} />;
}

export interface Option<T extends string> {
  /** Never empty. */
  readonly value: T;
  readonly label: string;
}

interface SelectProps<T extends string> {
  /** The accessible name. */
  readonly label: string;
  readonly value: T | undefined;
  readonly options: readonly Option<T>[];
  readonly onChange: (value: T) => void;
  readonly placeholder?: string;
  readonly disabled?: boolean;
  readonly variant?: "normal" | "ghost";
}

export function Select<T extends string>(props: SelectProps<T>): ReactNode {
  const { label, value, options, onChange, placeholder, disabled, variant = "normal" } = props;
  return (
    <RadixSelect.Root value={value ?? ""} onValueChange={onChange} disabled={disabled}>
      <RadixSelect.Trigger className={classes("ui-button ui-select", variant)} aria-label={label}>
        <span className="truncate">
          <RadixSelect.Value placeholder={placeholder} />
        </span>
        <ChevronDown aria-hidden />
      </RadixSelect.Trigger>
      <RadixSelect.Portal>
        <RadixSelect.Content className="ui-menu" position="popper" sideOffset={4}>
          <RadixSelect.Viewport>
            {options.map((option) => (
              <RadixSelect.Item key={option.value} value={option.value} className="ui-menu-item">
                <span className="ui-menu-icon">{option.value === value && <Check />}</span>
                <RadixSelect.ItemText>{option.label}</RadixSelect.ItemText>
              </RadixSelect.Item>
            ))}
          </RadixSelect.Viewport>
        </RadixSelect.Content>
      </RadixSelect.Portal>
    </RadixSelect.Root>
  );
}

interface CheckboxProps {
  readonly label: string;
  readonly hideLabel?: boolean;
  readonly checked: boolean;
  readonly onChange: (checked: boolean) => void;
  readonly disabled?: boolean;
}

export function Checkbox({ label, hideLabel, onChange, ...rest }: CheckboxProps): ReactNode {
  return (
    <label className="ui-checkbox">
      <RadixCheckbox.Root
        aria-label={label}
        onCheckedChange={(checked) => onChange(checked === true)}
        {...rest}
      >
        <RadixCheckbox.Indicator asChild>
          <Check strokeWidth={3} />
        </RadixCheckbox.Indicator>
      </RadixCheckbox.Root>
      {!hideLabel && label}
    </label>
  );
}
