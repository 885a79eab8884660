import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { classes } from "./classes";
import { Tooltip } from "./Tooltip";

interface ButtonProps extends ComponentProps<"button"> {
  readonly variant?: "normal" | "primary" | "ghost" | "danger";
  readonly icon?: LucideIcon | undefined;
}

export function Button(props: ButtonProps): ReactNode {
  const { variant = "normal", icon: Icon, className, children, ...rest } = props;
  return (
    <button type="button" className={classes("ui-button", variant, className)} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends Omit<ComponentProps<"button">, "children"> {
  readonly icon: LucideIcon;
  /** The accessible name and the tooltip. */
  readonly label: string;
  readonly shortcut?: string | undefined;
  /** Makes it a toggle. */
  readonly pressed?: boolean | undefined;
}

export function IconButton(props: IconButtonProps): ReactNode {
  const { label, shortcut, pressed, className, ...rest } = props;
  return (
    <Tooltip content={label} shortcut={shortcut}>
      <Button
        variant="ghost"
        aria-label={label}
        aria-pressed={pressed}
        className={classes("icon-only", className)}
        {...rest}
      />
    </Tooltip>
  );
}
