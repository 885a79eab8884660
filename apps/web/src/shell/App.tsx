import { Tooltip } from "radix-ui";
import { useSyncExternalStore, type ReactNode } from "react";
import { useLayout } from "../stores/layout";
import { classes, Spacer, Toasts } from "../ui";
import { Dock } from "./Dock";
import { DropZone } from "./DropZone";
import { SinglePanel } from "./SinglePanel";
import { Slot } from "./Slot";

const narrowScreen = matchMedia("(max-width: 820px)");

function watchWidth(notify: () => void): () => void {
  narrowScreen.addEventListener("change", notify);
  return () => narrowScreen.removeEventListener("change", notify);
}

export function App(): ReactNode {
  const embedded = useLayout((state) => state.embedded);
  const compact = useSyncExternalStore(watchWidth, () => narrowScreen.matches) || embedded;
  return (
    <Tooltip.Provider delayDuration={500}>
      <div className={classes("app", compact && "compact", embedded && "embedded")}>
        <header>
          <div className="top-bar">
            <div className="top-start">
              <h1 className="visually-hidden">Lateen</h1>
              <Slot name="topStart" />
            </div>
            <div className="top-centre">
              <Slot name="topCentre" />
            </div>
            <div className="top-end">
              <Slot name="topEnd" />
            </div>
          </div>
          <Slot name="banner" />
        </header>
        <main>{compact ? <SinglePanel /> : <Dock />}</main>
        {!embedded && (
          <footer className="status-bar">
            <Slot name="statusStart" />
            <Spacer />
            <Slot name="statusEnd" />
          </footer>
        )}
      </div>
      <Slot name="overlay" />
      {!embedded && <DropZone />}
      <Toasts />
    </Tooltip.Provider>
  );
}
