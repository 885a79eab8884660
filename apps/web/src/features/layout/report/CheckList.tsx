import { CircleDashed, ShieldCheck, Square } from "lucide-react";
import type { ReactNode } from "react";
import { Button, Spinner, ToneIcon } from "../../../ui";
import { signOff, useSignOff } from "../sign-off";
import { useLayoutView, type Result } from "../state";
import { checkLines, type CheckLine } from "./checks";

function Line({
  name,
  state,
  note,
  page,
  isRunning,
}: CheckLine & { isRunning?: boolean }): ReactNode {
  return (
    <li>
      {isRunning ? (
        <Spinner label="Running" />
      ) : state === "not checked" ? (
        <CircleDashed className="muted" role="img" aria-label={state} />
      ) : (
        <ToneIcon tone={state === "passed" ? "success" : "danger"} label={state} />
      )}
      <span>{name}</span>
      {page ? (
        <button
          type="button"
          className="timing-link"
          onClick={() => useLayoutView.setState({ page })}
        >
          {note}
        </button>
      ) : (
        <span className="muted layout-fault">{note}</span>
      )}
    </li>
  );
}

export function SignOffButton({ result }: { result: Result }): ReactNode {
  const cancel = useSignOff((state) => (state.result === result ? state.cancel : undefined));
  return (
    <Button
      variant="ghost"
      icon={cancel ? Square : ShieldCheck}
      onClick={cancel ?? (() => signOff(result))}
    >
      {cancel ? "Stop checking" : "Check against the source"}
    </Button>
  );
}

export function CheckList({ result }: { result: Result }): ReactNode {
  const latest = useSignOff();
  const { benches, equivalence, cancel } =
    latest.result === result ? latest : useSignOff.getInitialState();
  const waiting = { state: "not checked", note: cancel ? "" : "Not checked" } as const;
  return (
    <ul className="layout-checks" aria-label="Checks">
      {checkLines(result).map((line) => (
        <Line key={line.name} {...line} />
      ))}
      <Line name="Benches" {...(benches ?? waiting)} isRunning={!!cancel && !benches} />
      <Line
        name="Equivalence"
        {...(equivalence ?? waiting)}
        isRunning={!!cancel && !!benches && !equivalence}
      />
    </ul>
  );
}
