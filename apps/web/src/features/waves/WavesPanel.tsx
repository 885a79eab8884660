import { formatDiagnostic } from "@lateen/netlist";
import { Activity } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { Banner, Button, EmptyState, ProgressBar, Spinner } from "../../ui";
import { runAction } from "./actions";
import { ExportDialog, KeysDialog } from "./dialogs";
import { Distances } from "./Distances";
import { useSize } from "./geometry";
import { usePanelLayout } from "./layout";
import { useLoaded } from "./loader";
import { useOpened } from "./opened";
import { PromptBar } from "./PromptBar";
import { SignalTree } from "./SignalTree";
import { useViewer } from "./viewer";
import { WaveArea } from "./WaveArea";
import { WaveToolbar } from "./WaveToolbar";
import { followInstructions } from "./instructions";
import "./waves.css";

followInstructions();

/** From this width on, the signal tree shows until the user hides it. */
const ROOM_FOR_TREE = 1250;

function Notices(): ReactNode {
  const { trace, inFront, loading } = useOpened();
  const cache = useViewer((state) => state.cache);
  const error = useLoaded((loaded) => (loaded.cache === cache ? loaded.error : undefined));
  const problems = (inFront && trace?.problems) || [];
  return (
    <>
      {loading && (
        <div className="waves-loading">
          <span className="truncate">Reading {loading.name}</span>
          <ProgressBar label={`Reading ${loading.name}`} fraction={loading.fraction} />
          <Button onClick={loading.cancel}>Cancel</Button>
        </div>
      )}
      {problems.map((problem) => (
        <Banner key={problem.code} tone={problem.severity === "error" ? "danger" : "warning"}>
          {formatDiagnostic(problem)}
          {problem.severity === "error" && ". Only what comes before it is shown."}
        </Banner>
      ))}
      {error && <Banner tone="danger">The waves could not be read: {error}</Banner>}
    </>
  );
}

function NoTrace(): ReactNode {
  const building = useDesign((state) => state.building);
  if (building) {
    return (
      <div className="ui-empty">
        <Spinner label="Building the design" />
      </div>
    );
  }
  return (
    <EmptyState
      icon={Activity}
      title="Nothing is simulated"
      action={<Button onClick={() => runAction("open")}>Open a VCD file…</Button>}
    >
      Waves appear here once the design builds. You can also drop a VCD file on the page.
    </EmptyState>
  );
}

function Dialogs(): ReactNode {
  const dialog = useViewer((state) => state.dialog);
  const trace = useViewer((state) => (state.dialog === "export" ? state.trace : undefined));
  return dialog === "keys" ? <KeysDialog /> : trace && <ExportDialog trace={trace} />;
}

export default function WavesPanel(): ReactNode {
  const [element, setElement] = useState<HTMLElement | null>(null);
  const { width } = useSize(element);
  const tree = useViewer((state) => state.trace?.info.tree);
  const prompt = useViewer((state) => state.prompt);
  const hasFile = useOpened((state) => state.trace !== undefined);
  const showsTree = usePanelLayout((layout) => layout.tree) ?? width >= ROOM_FOR_TREE;
  return (
    <div className="waves" ref={setElement}>
      {(tree || hasFile) && <WaveToolbar showsTree={showsTree} />}
      <Notices />
      {prompt && <PromptBar key={prompt.label} prompt={prompt} />}
      {tree ? (
        <div className="waves-main">
          {showsTree && <SignalTree tree={tree} />}
          <WaveArea />
        </div>
      ) : (
        <NoTrace />
      )}
      <Distances />
      <Dialogs />
    </div>
  );
}
