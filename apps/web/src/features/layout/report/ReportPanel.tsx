import { STEP_TITLES, type Step } from "@lateen/layout";
import { Check, Circle, ClipboardCheck } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState, PanelBody, Spinner, Tabs } from "../../../ui";
import { whole } from "../../timing/parts";
import "../../timing/timing.css";
import "../layout.css";
import { useLayoutView } from "../state";
import { Summary } from "./Summary";
import { Clocks, Paths, Violations } from "./tables";

const STEPS = Object.keys(STEP_TITLES) as Step[];
const PAGES = { summary: Summary, violations: Violations, paths: Paths, clocks: Clocks };

function Steps(): ReactNode {
  const current = useLayoutView(({ run }) => STEPS.indexOf(run?.step ?? "synthesis"));
  return (
    <PanelBody padded>
      <ol className="layout-steps" aria-label="Steps">
        {STEPS.map((step, index) => (
          <li
            key={step}
            aria-current={index === current ? "step" : undefined}
            data-done={index < current || undefined}
          >
            {index === current ? (
              <Spinner label="Running" />
            ) : index < current ? (
              <Check aria-hidden />
            ) : (
              <Circle aria-hidden />
            )}
            {STEP_TITLES[step]}
          </li>
        ))}
      </ol>
    </PanelBody>
  );
}

export default function ReportPanel(): ReactNode {
  const result = useLayoutView((state) => state.result);
  const isRunning = useLayoutView((state) => state.run !== undefined);
  const page = useLayoutView((state) => state.page);
  if (isRunning) return <Steps />;
  if (!result) {
    return (
      <EmptyState icon={ClipboardCheck} title="The design has not been laid out">
        Its checks, its timing on real wires and its files appear here.
      </EmptyState>
    );
  }
  const { count } = result.check;
  const options = [
    { value: "summary", label: "Summary" },
    { value: "violations", label: count > 0 ? `Violations (${whole(count)})` : "Violations" },
    { value: "paths", label: "Paths" },
    { value: "clocks", label: "Clock tree" },
  ] as const;
  const Page = PAGES[page];
  return (
    <Tabs
      label="Layout report"
      value={page}
      options={options}
      onChange={(next) => useLayoutView.setState({ page: next })}
    >
      <Page result={result} />
    </Tabs>
  );
}
