import { useState, type FormEvent, type ReactNode } from "react";
import * as v from "valibot";
import { changeRunView, runView } from "../../stores/run-view";
import { callSession } from "../../stores/session";
import { Button, errorMessage, Field, TextInput } from "../../ui";
import { run } from "./actions";
import { useUntilForm } from "./commands";

export function UntilForm(): ReactNode {
  const [text, setText] = useState(runView.get().until ?? "");
  const [error, setError] = useState<string>();
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    try {
      await callSession("checkCondition", text, v.undefined());
    } catch (fault) {
      return setError(errorMessage(fault));
    }
    changeRunView({ until: text });
    useUntilForm.setState({ open: false });
    await run(text);
  };
  const hint = (
    <>
      A condition such as <code>cpu.pc == 0x40</code>, <code>valid &amp;&amp; !ready</code> or{" "}
      <code>state == Idle</code>, or a time such as <code>2.5us</code>.
    </>
  );
  return (
    <form className="until-form" onSubmit={submit}>
      <Field label="Run until" hint={hint} error={error}>
        <TextInput
          mono
          value={text}
          invalid={error !== undefined}
          onChange={(event) => {
            setText(event.target.value);
            setError(undefined);
          }}
        />
      </Field>
      <Button type="submit" variant="primary" disabled={text.trim() === ""}>
        Run
      </Button>
    </form>
  );
}
