import { TriangleAlert } from "lucide-react";
import { createElement, useEffect, useState, type ComponentType, type ReactNode } from "react";
import { useDesign } from "../stores/design";
import { showPanel } from "../stores/layout";
import { useProject } from "../stores/project";
import { Banner, Button, EmptyState, errorMessage, Spinner } from "../ui";
import { ErrorBoundary } from "./ErrorBoundary";
import type { Panel } from "./feature";

const loaded = new Map<Panel, ComponentType>();

/** Not `React.lazy`, which remembers a failed download and holds content back for 300 ms. */
function PanelContent({ panel }: { panel: Panel }): ReactNode {
  const [outcome, setOutcome] = useState<{ error?: unknown }>();
  useEffect(() => {
    panel.load().then(
      (module) => {
        loaded.set(panel, module.default);
        setOutcome({});
      },
      (error: unknown) => setOutcome({ error }),
    );
  }, [panel]);
  if (outcome?.error) throw outcome.error;
  const component = loaded.get(panel);
  if (component) return createElement(component);
  return (
    <div className="ui-empty">
      <Spinner label={`Loading ${panel.title}`} />
    </div>
  );
}

function StaleNotice(): ReactNode {
  const stale = useDesign((state) => state.stale);
  const failed = useDesign(({ problems }) =>
    problems.build?.some(({ severity }) => severity === "error"),
  );
  if (!stale) return null;
  const action = failed && (
    <Button variant="ghost" onClick={() => showPanel("problems")}>
      Show problems
    </Button>
  );
  return (
    <div className="stale-notice">
      <Banner tone="warning" action={action}>
        {failed ? "Stale: last good build" : "Stale: building…"}
      </Banner>
    </div>
  );
}

/** A panel as a named region that loads on demand and fails alone. */
export function PanelFrame({ panel }: { panel: Panel }): ReactNode {
  const projectId = useProject((state) => state.id);
  const failed = (error: unknown, retry: () => void): ReactNode => (
    <EmptyState
      icon={TriangleAlert}
      title={`The ${panel.title} panel ran into a problem`}
      action={<Button onClick={retry}>Try again</Button>}
    >
      Your files are not affected. {errorMessage(error)}
    </EmptyState>
  );
  return (
    <section className="panel" aria-label={panel.title} data-panel={panel.id} tabIndex={-1}>
      <ErrorBoundary key={`${projectId} ${panel.id}`} fallback={failed}>
        <PanelContent panel={panel} />
      </ErrorBoundary>
      {panel.showsResults && <StaleNotice />}
    </section>
  );
}

/** Moves the keyboard to a panel's element marked `data-autofocus`, or else to the panel. */
export function focusPanel(id: string): void {
  requestAnimationFrame(() => {
    const region = document.querySelector<HTMLElement>(`[data-panel="${CSS.escape(id)}"]`);
    (region?.querySelector<HTMLElement>("[data-autofocus]") ?? region)?.focus();
  });
}
