import { Command as Cmdk } from "cmdk";
import { Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { useRef, useState, type ReactNode } from "react";
import { create } from "zustand";
import type { Command } from "../../shell/feature";
import { availableCommands, runCommand } from "../../shell/registry";
import { Shortcut, useFocusReturn } from "../../ui";

export const usePalette = create(() => ({ open: false }));

const MAX_ROWS = 200;

/** Commands that contain every word typed; an exact title comes first, then those that start so. */
function search(commands: readonly Command[], text: string): Command[] {
  const query = text.trim().toLowerCase();
  const words = query.split(/\s+/);
  const rank = ({ title }: Command): number =>
    title.toLowerCase() === query ? 0 : title.toLowerCase().startsWith(query) ? 1 : 2;
  return commands
    .filter(({ group, title }) => words.every((w) => `${group} ${title}`.toLowerCase().includes(w)))
    .toSorted((a, b) => rank(a) - rank(b))
    .slice(0, MAX_ROWS);
}

function Choices({ onChoose }: { onChoose: (command: Command) => void }): ReactNode {
  const [commands] = useState(availableCommands);
  const [text, setText] = useState("");
  const found = search(commands, text);
  const groups = [...new Set(found.map(({ group }) => group))];
  return (
    <Cmdk label="Command or file" shouldFilter={false} loop vimBindings={false}>
      <div className="palette-input">
        <Search aria-hidden />
        <Cmdk.Input placeholder="Type a command or a file" value={text} onValueChange={setText} />
      </div>
      <Cmdk.List label="Commands">
        <Cmdk.Empty>Nothing matches.</Cmdk.Empty>
        {groups.map((group) => (
          <Cmdk.Group key={group} heading={group}>
            {found
              .filter((command) => command.group === group)
              .map((command) => (
                <Cmdk.Item
                  key={command.id}
                  value={command.id}
                  className="ui-menu-item"
                  onSelect={() => onChoose(command)}
                >
                  <span className="ui-menu-icon">
                    {command.icon && <command.icon aria-hidden />}
                  </span>
                  <span className="truncate">{command.title}</span>
                  {command.shortcut && <Shortcut keys={command.shortcut} />}
                </Cmdk.Item>
              ))}
          </Cmdk.Group>
        ))}
      </Cmdk.List>
    </Cmdk>
  );
}

export function Palette(): ReactNode {
  const open = usePalette((state) => state.open);
  const chosen = useRef<Command>(undefined);
  const returnFocus = useFocusReturn();
  return (
    <Dialog.Root open={open} onOpenChange={(next) => usePalette.setState({ open: next })}>
      <Dialog.Portal>
        <Dialog.Overlay className="ui-scrim" />
        <Dialog.Content
          className="ui-dialog palette"
          aria-describedby={undefined}
          onOpenAutoFocus={returnFocus.onOpenAutoFocus}
          // The command runs once focus is back, so that it can move it somewhere else.
          onCloseAutoFocus={(event) => {
            returnFocus.onCloseAutoFocus(event);
            if (chosen.current) void runCommand(chosen.current);
            chosen.current = undefined;
          }}
        >
          <Dialog.Title className="visually-hidden">Command palette</Dialog.Title>
          <Choices
            onChoose={(command) => {
              chosen.current = command;
              usePalette.setState({ open: false });
            }}
          />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
