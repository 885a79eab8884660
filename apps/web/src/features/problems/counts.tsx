import type { ReactNode } from "react";
import { revealSource } from "../../stores/editor";
import { showPanel } from "../../stores/layout";
import { Badge, Button, ToneIcon } from "../../ui";
import { useProblems } from "./list";

export function ProblemsBadge(): ReactNode {
  const { problems, errors } = useProblems();
  return (
    problems.length > 0 && <Badge tone={errors > 0 ? "danger" : "warning"}>{problems.length}</Badge>
  );
}

/** The counts, and the first error in words, so that it is seen whichever panel is in front. */
export function ProblemsStatus(): ReactNode {
  const { problems, errors, warnings } = useProblems();
  const first = errors > 0 ? problems[0] : undefined;
  const show = (): void => showPanel("problems");
  return (
    <>
      <Button
        variant="ghost"

        onClick={show}
      >
        <ToneIcon tone="danger" label="Errors" quiet={errors === 0} />
        {errors}
        <ToneIcon tone="warning" label="Warnings" quiet={warnings === 0} />
        {warnings}
      </Button>
      {first && (
        <Button
          variant="ghost"
          className="shrinks"
          onClick={() => (first.src ? revealSource(first.src) : show())}
        >
          <span className="truncate">
            {first.src && `${first.src.file}:${first.src.line}: `}
            {first.message}
          </span>
        </Button>
      )}
    </>
  );
}
