import { Tooltip as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { formatShortcut } from "./shortcuts";

export function Shortcut({ keys }: { keys: string }): ReactNode {
  return <kbd className="ui-kbd">{formatShortcut(keys)}</kbd>;
}

interface TooltipProps {
  readonly content: ReactNode;
  readonly shortcut?: string | undefined;
  readonly children: ReactElement;
}

export function Tooltip({ content, shortcut, children }: TooltipProps): ReactNode {
  return (
    <Radix.Root disableHoverableContent>
      <Radix.Trigger asChild>{children}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content className="ui-tooltip" side="bottom" sideOffset={6} collisionPadding={8}>
          {content}
          {shortcut && <Shortcut keys={shortcut} />}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
