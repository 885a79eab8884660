import {
  MOST_TRUTH_TABLE_BITS,
  formatValue,
  inputBits,
  type TruthTable,
  type Verdict,
} from "@lateen/formal";
import type { Diagnostic, Netlist } from "@lateen/netlist";
import { ChevronLeft, ChevronRight, Download, Search, Square, Table2 } from "lucide-react";
import { useCallback, useEffect, useRef, useState, type FormEvent, type ReactNode } from "react";
import { isCancellation } from "../../rpc";
import { runJob, type JobContext } from "../../stores/jobs";
import {
  Button,
  EmptyState,
  Field,
  IconButton,
  PanelBody,
  Spacer,
  Spinner,
  TextInput,
  Toolbar,
  download,
} from "../../ui";
import { DesignSelect } from "./controls";
import { diagnosticsOf } from "./runner";
import { Headline, Problems } from "./RunReport";
import { changeFormal, formalView } from "./settings";
import { callFormal, callQuick, loadDesign } from "./subjects";
import { useLoaded } from "./use-loaded";
import { ValueGrid } from "./ValueGrid";

const PAGE_ROWS = 256;

interface Tabled {
  readonly netlist: Netlist;
  readonly table: TruthTable;
}

interface Found {
  /** What was asked, and of which design. */
  readonly wanted: string;
  readonly netlist: Netlist;
  readonly rows: TruthTable["rows"];
  readonly status?: Verdict;
  readonly errors?: readonly Diagnostic[];
}

function FindInputs({ netlist, table }: Tabled): ReactNode {
  const [texts, setTexts] = useState<ReadonlyMap<string, string>>(new Map());
  const [latest, setLatest] = useState<Found>();
  const [isBusy, setBusy] = useState(false);
  const controller = useRef<AbortController>(undefined);
  useEffect(() => () => controller.current?.abort(), [netlist]);
  const outputs = table.columns.slice(table.inputCount).map(({ name }) => name);
  const wanted = outputs
    .map((name) => [name, texts.get(name)?.trim() ?? ""] as const)
    .filter(([, text]) => text);
  const found =
    latest?.netlist === netlist && latest.wanted === JSON.stringify(wanted) ? latest : undefined;
  const rows = found?.rows ?? [];

  const find = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    if (isBusy) return controller.current?.abort();
    const { signal } = (controller.current = new AbortController());
    const asked = { wanted: JSON.stringify(wanted), netlist, rows };
    const query = { wanted, except: rows, timeoutSeconds: formalView.get().seconds };
    setBusy(true);
    try {
      const answer = await runJob(
        "Finding inputs",
        (job) => callFormal("findInputs", { netlist, query }, job),
        signal,
      );
      setLatest({ ...asked, rows: [...rows, ...answer.table.rows], status: answer.status });
    } catch (error) {
      if (!isCancellation(error)) setLatest({ ...asked, errors: diagnosticsOf(error) });
    } finally {
      setBusy(false);
    }
  };
  return (
    <>
      <h2 className="ui-heading">Find inputs that give these outputs</h2>
      <form className="formal-find" aria-label="Find inputs" onSubmit={find}>
        {outputs.map((name) => (
          <Field key={name} label={name} inline>
            <TextInput
              mono
              placeholder="any"
              value={texts.get(name) ?? ""}
              onChange={({ target }) => setTexts(new Map(texts).set(name, target.value))}
            />
          </Field>
        ))}
        <Button
          type="submit"
          variant={isBusy ? "normal" : "primary"}
          icon={isBusy ? Square : Search}
        >
          {isBusy ? "Cancel" : rows.length > 0 ? "Find another" : "Find inputs"}
        </Button>
      </form>
      <Problems problems={found?.errors ?? []} />
      {rows.length > 0 && (
        <ValueGrid label="Inputs found" table={{ ...table, rows }} outputsFrom={table.inputCount} />
      )}
      {found?.status === "fail" && (
        <Headline tone="neutral" title={rows.length > 0 ? "That is all" : "Impossible"}>
          No {rows.length > 0 && "other "}inputs give these outputs.
        </Headline>
      )}
      {found?.status === "unknown" && (
        <Headline tone="warning" title="Unknown">
          The time ran out.
        </Headline>
      )}
    </>
  );
}

function saveCsv({ netlist, table: { columns, rows } }: Tabled): void {
  const cells = rows.map((row) =>
    columns.map((column, index) => formatValue(row[index] ?? 0n, column)),
  );
  const quoted = (text: string): string =>
    /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = [columns.map(({ name }) => name), ...cells].map(
    (row) => `${row.map(quoted).join()}\n`,
  );
  download(`${netlist.scopes[0]?.module}.csv`, lines.join(""), "text/csv");
}

export function TruthPage(): ReactNode {
  const { file, name } = formalView.use().truthOf;
  const load = useCallback(
    async (job: JobContext): Promise<Tabled> => {
      const { netlist } = await loadDesign({ file, name }, false, job.signal);
      return { netlist, table: await callQuick("truthTable", netlist, job) };
    },
    [file, name],
  );
  const { value, errors } = useLoaded("Making the truth table", load);
  const [start, setStart] = useState(0);
  const count = value?.table.rows.length ?? 0;
  const from = start < count ? start : 0;
  const to = Math.min(count, from + PAGE_ROWS);
  return (
    <>
      <Toolbar label="Truth table">
        <DesignSelect
          label="Design"
          value={{ file, name }}
          onChange={(truthOf) => changeFormal({ truthOf })}
        />
        <Spacer />
        {count > PAGE_ROWS && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Earlier rows"
              disabled={from === 0}
              onClick={() => setStart(from - PAGE_ROWS)}
            />
            <span className="muted" role="status">
              {from + 1}–{to} of {count.toLocaleString("en")}
            </span>
            <IconButton
              icon={ChevronRight}
              label="Later rows"
              disabled={to === count}
              onClick={() => setStart(to)}
            />
          </>
        )}
        {value && count > 0 && (
          <IconButton icon={Download} label="Download as CSV" onClick={() => saveCsv(value)} />
        )}
      </Toolbar>
      {errors?.[0]?.code === "not-combinational" ? (
        <EmptyState icon={Table2} title="This design has state">
          Only a design without registers, latches or written memories has a truth table. Choose one
          above.
        </EmptyState>
      ) : !value && !errors ? (
        <EmptyState title="Making the truth table" action={<Spinner label="Loading" />} />
      ) : (
        <PanelBody>
          <Problems problems={errors ?? []} />
          {value && <FindInputs {...value} />}
          {value && <h2 className="ui-heading">Truth table</h2>}
          {value && count > 0 && (
            <ValueGrid
              label="Truth table"
              table={{ ...value.table, rows: value.table.rows.slice(from, to) }}
              outputsFrom={value.table.inputCount}
            />
          )}
          {value && count === 0 && (
            <p className="formal-note">
              The inputs have {inputBits(value.table)} bits, and a table can list{" "}
              {MOST_TRUTH_TABLE_BITS}. The search above has no such limit.
            </p>
          )}
        </PanelBody>
      )}
    </>
  );
}
