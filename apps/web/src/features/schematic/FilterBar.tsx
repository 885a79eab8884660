import { Bookmark, Trash2, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button, CommitInput, IconButton, Menu, TextInput, Toolbar, type MenuItem } from "../../ui";
import { changeSettings, settings, UNFOCUSED, useSchematic } from "./state";

const EXAMPLES = {
  "Registers and what feeds them": "t:$*dff* %ci2",
  "Logic behind the outputs": "o:* %cie*",
  "Logic after the inputs": "i:* %coe*",
  "Arithmetic, in every module": "*/t:$add */t:$sub */t:$mul",
};

function applyFilter(filter: string): void {
  useSchematic.setState(UNFOCUSED);
  changeSettings({ filter: filter.trim(), machine: undefined });
}

/** A selection in Yosys's language, and those saved under names. */
export function FilterBar({
  error,
  onClose,
}: {
  error: string | undefined;
  onClose(): void;
}): ReactNode {
  const { filter, saved } = settings.use();
  const [name, setName] = useState<string>();
  const names = Object.keys(saved);
  const without = (gone: string): Record<string, string> =>
    Object.fromEntries(Object.entries(saved).filter(([other]) => other !== gone));
  const items: MenuItem[] = [
    {
      label: "Save this selection as…",
      icon: Bookmark,
      disabled: !filter || !!error,
      onSelect: () => setName(""),
    },
    ...(names.length > 0
      ? [
          {
            label: "Forget",
            icon: Trash2,
            items: names.map((one) => ({
              label: `@${one}`,
              onSelect: () => changeSettings({ saved: without(one) }),
            })),
          },
          { heading: "Saved" },
          ...names.map((one) => ({ label: `@${one}`, onSelect: () => applyFilter(`@${one}`) })),
        ]
      : []),
    { heading: "Examples" },
    ...Object.entries(EXAMPLES).map(([label, example]) => ({
      label,
      onSelect: () => applyFilter(example),
    })),
  ];
  // A selection saved in terms of its own name would have no meaning.
  const isValidName =
    name !== undefined && /^\w+$/.test(name) && !filter.split(/[\s:]/).includes(`@${name}`);
  return (
    <div className="schematic-filter">
      <Toolbar label="Filter">
        <CommitInput
          mono
          aria-label="Selection"
          placeholder="Yosys selection, such as  o:* %ci3"
          value={filter}
          onCommit={applyFilter}
        />
        {name !== undefined && (
          <form
            onSubmit={(event) => {
              event.preventDefault();
              changeSettings({ saved: { ...saved, [name]: filter } });
              setName(undefined);
            }}
          >
            <TextInput
              mono
              ref={(input) => void setTimeout(() => input?.focus(), 50)}
              aria-label="Name of the selection"
              placeholder="name"
              value={name}
              invalid={name !== "" && !isValidName}
              onChange={(event) => setName(event.target.value)}
              onKeyDown={(event) => event.key === "Escape" && setName(undefined)}
            />
            <Button type="submit" disabled={!isValidName}>
              Save
            </Button>
          </form>
        )}
        <Menu items={items}>
          <IconButton icon={Bookmark} label="Saved selections and examples" />
        </Menu>
        <IconButton icon={X} label="Remove the filter" onClick={onClose} />
      </Toolbar>
    </div>
  );
}
