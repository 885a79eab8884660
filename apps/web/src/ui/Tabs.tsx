import { Tabs as Radix, ToggleGroup } from "radix-ui";
import type { ReactNode } from "react";
import type { Option } from "./fields";

interface ChoiceProps<T extends string> {
  readonly label: string;
  readonly value: T;
  readonly options: readonly Option<T>[];
  readonly onChange: (value: T) => void;
}

interface TabsProps<T extends string> extends ChoiceProps<T> {
  /** Controls that serve every page, at the far end of the tabs' row. */
  readonly actions?: ReactNode;
  /** The content of the chosen page. */
  readonly children: ReactNode;
}

/** Pages within a panel. */
export function Tabs<T extends string>(props: TabsProps<T>): ReactNode {
  const { label, value, options, onChange, actions, children } = props;
  const list = (
    <Radix.List className="ui-tab-list" aria-label={label}>
      {options.map((option) => (
        <Radix.Trigger key={option.value} value={option.value} className="ui-tab">
          {option.label}
        </Radix.Trigger>
      ))}
    </Radix.List>
  );
  return (
    <Radix.Root className="ui-tabs" value={value} onValueChange={(next) => onChange(next as T)}>
      {actions ? (
        <div className="ui-tab-bar">
          {list}
          <div className="ui-tab-actions">{actions}</div>
        </div>
      ) : (
        list
      )}
      <Radix.Content className="ui-tab-content" value={value} tabIndex={-1}>
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}

/** One choice among a few, all in view. */
export function Segmented<T extends string>(props: ChoiceProps<T>): ReactNode {
  const { label, value, options, onChange } = props;
  return (
    <ToggleGroup.Root
      type="single"
      className="ui-segmented"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onChange(next as T)}
    >
      {options.map((option) => (
        <ToggleGroup.Item key={option.value} value={option.value}>
          {option.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
