import {
  DockviewReact,
  type DockviewApi,
  type DockviewTheme,
  type IDockviewHeaderActionsProps,
  type IDockviewPanelHeaderProps,
  type IDockviewPanelProps,
  type SerializedDockview,
} from "dockview-react";
import { Maximize2, Minimize2, PanelsTopLeft, X } from "lucide-react";
import { useEffect, useState, useSyncExternalStore, type ReactNode } from "react";
import * as v from "valibot";
import { resetLayout, useLayout, type Preset } from "../stores/layout";
import { loadPreference, savePreference } from "../stores/preferences";
import { useProject } from "../stores/project";
import { Button, EmptyState, IconButton } from "../ui";
import { presetLayout, presetSignature, revealPanel, showUsualPanels } from "./arrange";
import { focusPanel, PanelFrame } from "./PanelFrame";
import { findPanel } from "./registry";

const THEME: DockviewTheme = { name: "lateen", className: "dock-theme", dndTabIndicator: "line" };

function DockedPanel({ api }: IDockviewPanelProps): ReactNode {
  const visible = useSyncExternalStore(
    (notify) => {
      const listener = api.onDidVisibilityChange(notify);
      return () => listener.dispose();
    },
    () => api.isVisible,
  );
  const panel = findPanel(api.id);
  return panel && visible && <PanelFrame panel={panel} />;
}

function Tab({ api }: IDockviewPanelHeaderProps): ReactNode {
  const Badge = findPanel(api.id)?.badge;
  return (
    <div className="dock-tab" onAuxClick={(event) => event.button === 1 && api.close()}>
      {api.title}
      {Badge && <Badge />}
    </div>
  );
}

function GroupActions(props: IDockviewHeaderActionsProps): ReactNode {
  const { api, containerApi, activePanel } = props;
  const maximised = useSyncExternalStore(
    (notify) => {
      const listener = containerApi.onDidMaximizedGroupChange(notify);
      return () => listener.dispose();
    },
    () => api.isMaximized(),
  );
  return (
    <div className="dock-actions">
      <IconButton
        icon={maximised ? Minimize2 : Maximize2}
        label={`${maximised ? "Restore" : "Maximise"} ${activePanel?.title}`}
        onClick={() => (maximised ? api.exitMaximized() : api.maximize())}
      />
      <IconButton
        icon={X}
        label={`Close ${activePanel?.title}`}
        onClick={() => activePanel?.api.close()}
      />
    </div>
  );
}

function NoPanels(): ReactNode {
  const action = <Button onClick={resetLayout}>Reset the layout</Button>;
  return <EmptyState icon={PanelsTopLeft} title="Every panel is closed" action={action} />;
}

const savedSchema = v.object({ signature: v.string(), layout: v.unknown() });

function restore(api: DockviewApi, preset: Preset, useSaved: boolean): void {
  const saved = useSaved ? loadPreference(`layout.${preset}`, savedSchema) : undefined;
  try {
    if (saved?.signature === presetSignature(preset)) {
      api.fromJSON(saved.layout as SerializedDockview);
      if (api.panels.every(({ id }) => findPanel(id))) return;
    }
  } catch {
    // A damaged layout gives way to the preset's own.
  }
  api.fromJSON(presetLayout(preset, api.width, api.height));
}

function tidyGroups(api: DockviewApi): void {
  for (const { element, header, panels } of api.groups) {
    // The panel is the named region; its group would be a second one of the same name.
    element.removeAttribute("role");
    element.removeAttribute("aria-label");
    // A tab is named by its text, which includes its badge.
    for (const tab of element.querySelectorAll(".dv-tab")) tab.removeAttribute("aria-label");
    // The editor has tabs of its own, so it needs no second row of them while it is alone.
    const hidden = panels.length === 1 && panels[0]?.id === "editor";
    if (header.hidden !== hidden) header.hidden = hidden;
  }
}

/** Keeps the dock and the layout store in step, until the returned function is called. */
function connect(api: DockviewApi): () => void {
  const save = (preset: Preset): void =>
    savePreference(`layout.${preset}`, {
      signature: presetSignature(preset),
      layout: api.toJSON(),
    });
  const { preset: first, request: early } = useLayout.getState();
  restore(api, first, true);
  if (early) revealPanel(api, early.panel);
  tidyGroups(api);
  const changes = api.onDidLayoutChange(() => {
    tidyGroups(api);
    save(useLayout.getState().preset);
  });
  const unsubscribe = useLayout.subscribe(({ preset, resets, request }, before) => {
    if (preset !== before.preset) save(before.preset);
    if (preset !== before.preset || resets !== before.resets) {
      restore(api, preset, resets === before.resets);
    }
    if (request && request !== before.request) {
      revealPanel(api, request.panel);
      if (request.focus) focusPanel(request.panel);
    }
  });
  const stopFollowing = useProject.subscribe(
    ({ id }, before) => id !== before.id && showUsualPanels(api),
  );
  return () => {
    changes.dispose();
    unsubscribe();
    stopFollowing();
  };
}

const COMPONENTS = { panel: DockedPanel };

/** The panels of a wide screen, which the user can move and resize. */
export function Dock(): ReactNode {
  const [api, setApi] = useState<DockviewApi>();
  useEffect(() => api && connect(api), [api]);
  return (
    <DockviewReact
      theme={THEME}
      components={COMPONENTS}
      defaultTabComponent={Tab}
      rightHeaderActionsComponent={GroupActions}
      watermarkComponent={NoPanels}
      disableFloatingGroups
      onReady={(event) => setApi(event.api)}
    />
  );
}
