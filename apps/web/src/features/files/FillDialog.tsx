import { DesignError, memoryPath, type MemoryArray } from "@lateen/netlist";
import type { MemoryFill } from "@lateen/project";
import { isHdlSource, isScript, projectFiles, rowsFor } from "@lateen/session";
import { X } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { readBytes, readFile, useProject } from "../../stores/project";
import {
  Banner,
  Button,
  Dialog,
  Field,
  IconButton,
  Select,
  TextInput,
  errorMessage,
} from "../../ui";
import { countOf } from "../projects/wording";
import { setMemoryFill, useFillDialog } from "./fill-memory";

const BYTE_ORDERS = [
  { value: "automatic", label: "Little, or the ELF’s own" },
  { value: "little", label: "Little-endian" },
  { value: "big", label: "Big-endian" },
] as const;
const ROWS_SHOWN = 3;

const close = (): void => useFillDialog.setState({ file: undefined });

function preview(memory: MemoryArray, fill: MemoryFill): { text: string; fits: boolean } {
  if (!/^(0x[\da-f]+|\d+)$/i.test(fill.base ?? "0")) {
    return { text: "The address is a number, such as 0x80000000.", fits: false };
  }
  try {
    const rows = rowsFor(memory, readBytes(fill.file) ?? new Uint8Array(0), fill);
    const digits = Math.ceil(memory.width / 4);
    const first = rows.slice(0, ROWS_SHOWN).map((row) => row.toString(16).padStart(digits, "0"));
    const more = rows.length > ROWS_SHOWN ? " …" : "";
    return { text: `Fills ${countOf(rows.length, "row")}: ${first.join(" ")}${more}`, fits: true };
  } catch (error) {
    const [problem] = error instanceof DesignError ? error.diagnostics : [];
    const text = problem ? `${problem.message} ${problem.fix ?? ""}` : errorMessage(error);
    return { text, fits: false };
  }
}

function PresentFills(): ReactNode {
  const fills = useProject((state) => state.project.top.memories);
  return Object.entries(fills ?? {}).map(([memory, { file }]) => (
    <div key={memory} className="memory-fill">
      <span className="truncate">
        <span className="mono">{memory}</span> is filled from {file}
      </span>
      <IconButton
        icon={X}
        label={`Stop filling ${memory}`}
        onClick={() => setMemoryFill(memory, undefined)}
      />
    </div>
  ));
}

export default function FillDialog({ suggested }: { suggested: string }): ReactNode {
  const netlist = useDesign((state) => state.topNetlist);
  const source = projectFiles(useProject((state) => state.project.files));
  const images = source.paths.filter((path) => !isScript(path) && !isHdlSource(path, source));
  const likely = images.find((path) => readFile(path) === undefined || /\.i?hex$/i.test(path));
  const memories = (netlist?.memories ?? []).map((memory, id) => {
    const value = netlist ? memoryPath(netlist, id) : "";
    return { memory, value, label: `${value} (${memory.depth} × ${memory.width} bits)` };
  });
  // A program's memory is likelier to be the largest than the first.
  memories.sort((a, b) => b.memory.depth - a.memory.depth);

  const [file, setFile] = useState(images.includes(suggested) ? suggested : likely);
  const [path, setPath] = useState<string>();
  const [base, setBase] = useState("");
  const [order, setOrder] = useState<(typeof BYTE_ORDERS)[number]["value"]>("automatic");
  const target = memories.find(({ value }) => value === path) ?? memories[0];
  const fill = useMemo(() => {
    const byteOrder = order === "automatic" ? undefined : order;
    return file === undefined ? undefined : { file, base: base.trim() || undefined, byteOrder };
  }, [file, base, order]);
  const memory = target?.memory;
  const outcome = useMemo(() => memory && fill && preview(memory, fill), [memory, fill]);

  function submit(): void {
    if (!target || !outcome?.fits) return;
    setMemoryFill(target.value, fill);
    close();
  }

  return (
    <Dialog
      title="Fill a memory from a file"
      description="Raw bytes, Intel HEX or an ELF. The top design’s memory holds it at power-up, in place of what the source says, and follows the file when it changes. Benches build designs of their own, and do not get it."
      onClose={close}
      actions={
        <>
          <Button onClick={close}>Close</Button>
          <Button variant="primary" type="submit" form="fill-memory" disabled={!outcome?.fits}>
            Fill
          </Button>
        </>
      }
    >
      <form
        id="fill-memory"
        className="fill-memory"
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <Field label="File" hint={images.length === 0 && "Drop a file on the page first."}>
          <Select
            label="File"
            placeholder="Choose a file"
            value={file}
            options={images.map((value) => ({ value, label: value }))}
            onChange={setFile}
          />
        </Field>
        <Field label="Memory">
          <Select
            label="Memory"
            placeholder="The design has none"
            disabled={!target}
            value={target?.value}
            options={memories}
            onChange={setPath}
          />
        </Field>
        <Field label="Address of its first row">
          <TextInput
            mono
            placeholder="The lowest in the file"
            value={base}
            onChange={(event) => setBase(event.target.value)}
          />
        </Field>
        <Field label="Byte order">
          <Select label="Byte order" value={order} options={BYTE_ORDERS} onChange={setOrder} />
        </Field>
        {outcome && <Banner tone={outcome.fits ? "neutral" : "danger"}>{outcome.text}</Banner>}
        <PresentFills />
      </form>
    </Dialog>
  );
}
