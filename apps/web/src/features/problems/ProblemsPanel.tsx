import { formatLocation, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { revealSource } from "../../stores/editor";
import { EmptyState, PanelBody, ToneIcon } from "../../ui";
import { useProblems } from "./list";
import "./problems.css";

const MAX_LISTED = 300;

function Line(props: { src: SourceLocation | undefined; children: ReactNode }): ReactNode {
  const { src, children } = props;
  if (!src) return <div className="ui-row problem-line">{children}</div>;
  return (
    <button type="button" className="ui-row problem-line" onClick={() => revealSource(src)}>
      {children}
      <span className="problem-place muted truncate">{formatLocation(src)}</span>
    </button>
  );
}

function Problem({ problem }: { problem: Diagnostic }): ReactNode {
  const { severity, message, src, related = [], fix } = problem;
  return (
    <li>
      <Line src={src}>
        <ToneIcon tone={severity === "error" ? "danger" : "warning"} label={severity} />
        <span className="problem-text">{message}</span>
      </Line>
      {related.map((place, index) => (
        <Line key={index} src={place.src}>
          <span className="problem-text detail">{place.message}</span>
        </Line>
      ))}
      {fix && (
        <Line src={undefined}>
          <span className="problem-text detail">
            <b>Fix:</b> {fix}
          </span>
        </Line>
      )}
    </li>
  );
}

export default function ProblemsPanel(): ReactNode {
  const { problems } = useProblems();
  if (problems.length === 0) {
    return (
      <EmptyState icon={CircleCheck} title="No problems">
        Errors and warnings appear here as you type.
      </EmptyState>
    );
  }
  return (
    <PanelBody>
      <ul className="problems">
        {problems.slice(0, MAX_LISTED).map((problem, index) => (
          <Problem key={index} problem={problem} />
        ))}
      </ul>
      {problems.length > MAX_LISTED && (
        <p className="ui-heading">and {problems.length - MAX_LISTED} more</p>
      )}
    </PanelBody>
  );
}
