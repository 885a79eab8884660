import type { ComponentProps, ReactNode } from "react";
import { classes } from "./classes";

/** The strip of controls at the top of a panel. It wraps when the panel is narrow. */
export function Toolbar({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="ui-toolbar" role="group" aria-label={label}>
      {children}
    </div>
  );
}

export function Separator(): ReactNode {
  return <span className="ui-separator" aria-hidden />;
}

/** Pushes what follows to the far end of a row. */
export function Spacer(): ReactNode {
  return <span className="ui-spacer" />;
}

/** The part of a panel that takes the remaining height and scrolls. */
export function PanelBody(props: ComponentProps<"div"> & { padded?: boolean }): ReactNode {
  const { padded, className, ...rest } = props;
  return (
    <div tabIndex={0} className={classes("ui-body", padded && "padded", className)} {...rest} />
  );
}
