import { hexOf } from "@lateen/isa";
import { useState, type ReactNode } from "react";
import { classes, CommitInput, PanelBody, Tabs } from "../../ui";
import { digits } from "./Listing";
import type { Built, Shown } from "./program.worker";
import { useProgram } from "./state";
import type { RegisterView } from "./view";

const ROW_BYTES = 8;
const PAGES = [
  { value: "registers", label: "Registers" },
  { value: "memory", label: "Memory" },
  { value: "output", label: "Output" },
] as const;

interface PageProps {
  readonly built: Built;
  readonly shown: Shown;
}

interface AddressInputProps extends PageProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (address: bigint) => void;
}

/** Takes a label, a register or a hexadecimal number. */
export function AddressInput({
  built,
  shown,
  label,
  value,
  onChange,
}: AddressInputProps): ReactNode {
  const commit = (typed: string): string | undefined => {
    const text = typed.trim();
    const register =
      text === "pc"
        ? shown.pc
        : shown.registers.find(({ name, shown: alias }) => text === name || text === alias)?.value;
    const number = /^(0x)?[\da-f]+$/i.test(text)
      ? BigInt(`0x${text.replace(/^0x/i, "")}`)
      : undefined;
    const address = built.symbols.get(text) ?? register ?? number;
    if (address === undefined)
      return text ? "Give a label, a register or a hexadecimal address." : undefined;
    onChange(BigInt.asUintN(built.description.settings.addressWidth, address));
    return undefined;
  };
  return (
    <CommitInput
      mono
      className="program-address"
      aria-label={label}
      placeholder={label}
      value={value}
      onCommit={commit}
    />
  );
}

function RegisterList({ registers }: { registers: readonly RegisterView[] }): ReactNode {
  const before = useProgram((state) => state.before);
  const earlier = new Map(before?.registers.map(({ name, value }) => [name, value]));
  const widest = Math.max(
    0,
    ...registers.map(({ shown, width }) => shown.length + 1 + Math.ceil(width / 4)),
  );
  return (
    <dl className="program-registers mono" style={{ columnWidth: `${widest}ch` }}>
      {registers.map(({ name, shown, width, value }) => (
        <div
          key={name}
          data-register={name}
          className={classes(
            (earlier.get(name) ?? value) !== value && "program-changed",
            value === 0n && "muted",
          )}
          title={`${name}: ${value}, or signed ${BigInt.asIntN(width, value)}`}
        >
          <dt className="truncate">{shown}</dt>
          <dd>{digits(value, width)}</dd>
        </div>
      ))}
    </dl>
  );
}

function Registers({ shown: { registers } }: PageProps): ReactNode {
  return (
    <PanelBody>
      <RegisterList registers={registers.filter(({ isFile }) => isFile)} />
      <RegisterList registers={registers.filter(({ isFile }) => !isFile)} />
    </PanelBody>
  );
}

function Memory(props: PageProps): ReactNode {
  const { memory, memoryAt } = props.shown;
  const before = useProgram((state) =>
    state.before?.memoryAt === memoryAt ? state.before.memory : undefined,
  );
  const { addressWidth } = props.built.description.settings;
  const rows = Array.from({ length: memory.length / ROW_BYTES }, (_, row) => row * ROW_BYTES);
  return (
    <PanelBody padded>
      <AddressInput
        {...props}
        label="Show memory at"
        value={hexOf(memoryAt)}
        onChange={(address) => useProgram.setState({ memoryAt: address })}
      />
      <div className="program-memory mono">
        {rows.map((offset) => {
          const bytes = [...memory.subarray(offset, offset + ROW_BYTES)];
          return (
            <div key={offset}>
              <span className="muted">
                {digits(
                  BigInt.asUintN(addressWidth, memoryAt + BigInt(offset)),
                  Math.min(32, addressWidth),
                )}
              </span>
              {bytes.map((byte, index) => (
                <span
                  key={index}
                  className={classes(
                    before && before[offset + index] !== byte && "program-changed",
                  )}
                >
                  {digits(BigInt(byte), 8)}
                </span>
              ))}
              <span className="muted">{String.fromCharCode(...bytes).replace(/[^ -~]/g, "·")}</span>
            </div>
          );
        })}
      </div>
    </PanelBody>
  );
}

export function MachinePages(props: PageProps): ReactNode {
  const [page, setPage] = useState<(typeof PAGES)[number]["value"]>("registers");
  const { output } = props.shown;
  return (
    <Tabs
      label="Machine"
      value={page}
      options={output || page === "output" ? PAGES : PAGES.slice(0, 2)}
      onChange={setPage}
    >
      {page === "registers" && <Registers {...props} />}
      {page === "memory" && <Memory {...props} />}
      {page === "output" && (
        <PanelBody padded>
          <pre className="program-output mono">{output}</pre>
        </PanelBody>
      )}
    </Tabs>
  );
}
