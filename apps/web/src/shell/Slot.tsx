import type { ReactNode } from "react";
import { ErrorBoundary } from "./ErrorBoundary";
import type { Slot as SlotName } from "./feature";
import { allFeatures } from "./registry";

/** What the features have put in one place of the frame. */
export function Slot({ name }: { name: SlotName }): ReactNode {
  return allFeatures().map(({ id, slots }) => {
    const Item = slots?.[name];
    return (
      Item && (
        <ErrorBoundary key={id} fallback={() => null}>
          <Item />
        </ErrorBoundary>
      )
    );
  });
}
