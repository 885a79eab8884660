import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { useRef, type ReactNode } from "react";
import { Button } from "./Button";
import { classes } from "./classes";

interface DialogProps {
  readonly title: string;
  readonly description?: string;
  readonly open?: boolean;
  readonly onClose: () => void;
  readonly wide?: boolean;
  /** The buttons at the foot, the main one last. */
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

/** Radix gives the focus back only to a trigger, and these dialogs are opened by commands. */
export function useFocusReturn(): {
  onOpenAutoFocus(): void;
  onCloseAutoFocus(event: Event): void;
} {
  const opener = useRef<Element>(null);
  return {
    onOpenAutoFocus: () => void (opener.current = document.activeElement),
    onCloseAutoFocus(event) {
      event.preventDefault();
      // Unless what the dialog did has put it somewhere already.
      if (document.activeElement === document.body) (opener.current as HTMLElement | null)?.focus();
    },
  };
}

export function Dialog(props: DialogProps): ReactNode {
  const { title, description, open = true, onClose, wide, actions, children } = props;
  const returnFocus = useFocusReturn();
  return (
    <Radix.Root open={open} onOpenChange={(isOpen) => isOpen || onClose()}>
      <Radix.Portal>
        <Radix.Overlay className="ui-scrim" />
        <Radix.Content
          {...returnFocus}
          className={classes("ui-dialog", wide && "wide")}
          {...(description ? {} : { "aria-describedby": undefined })}
        >
          <div className="ui-dialog-head">
            <Radix.Title>{title}</Radix.Title>
            {description && <Radix.Description>{description}</Radix.Description>}
          </div>
          {children && <div className="ui-dialog-body">{children}</div>}
          {actions && <div className="ui-dialog-actions">{actions}</div>}
          <Radix.Close asChild>
            <Button variant="ghost" icon={X} className="icon-only close" aria-label="Close" />
          </Radix.Close>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
