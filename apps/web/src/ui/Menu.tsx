import { Check, ChevronRight, type LucideIcon } from "lucide-react";
import { ContextMenu as RadixContext, DropdownMenu, Popover as RadixPopover } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { classes } from "./classes";
import { Shortcut } from "./Tooltip";

export interface MenuAction {
  readonly label: string;
  readonly icon?: LucideIcon | undefined;
  readonly shortcut?: string | undefined;
  /** Makes it a checkbox item. */
  readonly checked?: boolean | undefined;
  readonly disabled?: boolean | undefined;
  readonly danger?: boolean | undefined;
  readonly onSelect?: (() => void) | undefined;
  /** Makes it a submenu. */
  readonly items?: readonly MenuItem[] | undefined;
}

export type MenuItem = MenuAction | "separator" | { readonly heading: string };

/** A function is called each time the menu opens. */
type MenuItems = readonly MenuItem[] | (() => readonly MenuItem[]);

interface ItemsProps {
  readonly parts: typeof DropdownMenu | typeof RadixContext;
  readonly items: MenuItems;
}

function Items({ parts, items }: ItemsProps): ReactNode {
  const { CheckboxItem, Item, Label, Portal, Separator, Sub, SubContent, SubTrigger } = parts;
  return (typeof items === "function" ? items() : items).map((item, index) => {
    if (item === "separator") return <Separator key={index} className="ui-menu-separator" />;
    if ("heading" in item) {
      return (
        <Label key={index} className="ui-menu-heading">
          {item.heading}
        </Label>
      );
    }
    const Icon = item.checked ? Check : item.icon;
    const shared = {
      className: classes("ui-menu-item", item.danger && "danger"),
      disabled: item.disabled,
      children: (
        <>
          <span className="ui-menu-icon">{Icon && <Icon aria-hidden />}</span>
          <span className="truncate">{item.label}</span>
          {item.shortcut && <Shortcut keys={item.shortcut} />}
          {item.items && <ChevronRight className="ui-menu-more" aria-hidden />}
        </>
      ),
    };
    if (item.items) {
      return (
        <Sub key={index}>
          <SubTrigger {...shared} />
          <Portal>
            <SubContent className="ui-menu" collisionPadding={8}>
              <Items parts={parts} items={item.items} />
            </SubContent>
          </Portal>
        </Sub>
      );
    }
    const onSelect = (): void => item.onSelect?.();
    return item.checked === undefined ? (
      <Item key={index} onSelect={onSelect} {...shared} />
    ) : (
      <CheckboxItem key={index} checked={item.checked} onSelect={onSelect} {...shared} />
    );
  });
}

interface MenuProps {
  readonly items: MenuItems;
  /** The button that opens it, or for a context menu the area. */
  readonly children: ReactElement;
}

export function Menu({ items, children }: MenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="ui-menu" align="start" sideOffset={4} collisionPadding={8}>
          <Items parts={DropdownMenu} items={items} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function ContextMenu({ items, children }: MenuProps): ReactNode {
  return (
    <RadixContext.Root modal={false}>
      <RadixContext.Trigger asChild>{children}</RadixContext.Trigger>
      <RadixContext.Portal>
        <RadixContext.Content className="ui-menu" collisionPadding={8}>
          <Items parts={RadixContext} items={items} />
        </RadixContext.Content>
      </RadixContext.Portal>
    </RadixContext.Root>
  );
}

interface PopoverProps {
  readonly label: string;
  readonly trigger: ReactElement;
  readonly open?: boolean;
  readonly onOpenChange?: (open: boolean) => void;
  readonly children: ReactNode;
}

export function Popover({ label, trigger, children, ...rest }: PopoverProps): ReactNode {
  return (
    <RadixPopover.Root {...rest}>
      <RadixPopover.Trigger asChild>{trigger}</RadixPopover.Trigger>
      <RadixPopover.Portal>
        <RadixPopover.Content
          className="ui-popover"
          aria-label={label}
          sideOffset={6}
          collisionPadding={8}
        >
          {children}
        </RadixPopover.Content>
      </RadixPopover.Portal>
    </RadixPopover.Root>
  );
}
