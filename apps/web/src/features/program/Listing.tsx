import { hexOf, type ListingLine } from "@lateen/isa";
import { ArrowRight } from "lucide-react";
import {
  Fragment,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
} from "react";
import { revealSource } from "../../stores/editor";
import { hasFile } from "../../stores/project";
import { Button, classes } from "../../ui";
import { toggleBreakpoint } from "./moves";
import type { Built, Shown } from "./program.worker";
import { programSetup } from "./setup";
import { useProgram } from "./state";

export const digits = (value: bigint, width: number): string => hexOf(value, width).slice(2);
const rowId = (address: bigint): string => `program-at-${address}`;

function goToSource({ src }: ListingLine): void {
  if (src && hasFile(src.file)) revealSource(src);
}

function More({ label, address }: { label: string; address: bigint | undefined }): ReactNode {
  if (address === undefined) return null;
  return (
    <Button variant="ghost" onClick={() => useProgram.setState({ listingAround: address })}>
      {label}
    </Button>
  );
}

/** The disassembly. The arrow keys choose a line, Space sets a breakpoint, and Enter shows its source. */
export function Listing({ built, shown }: { built: Built; shown: Shown }): ReactNode {
  const { breakpoints = [] } = programSetup.use();
  const around = useProgram((state) => state.listingAround);
  const { listing, pc, count } = shown;
  const { addressWidth, instructionWidth } = built.description.settings;
  const [picked, pick] = useState<{ address: bigint; count: number; around: bigint | undefined }>();
  const chosen =
    picked?.count === count && picked.around === around ? picked.address : (around ?? pc);
  const index = listing.findIndex(({ address }) => address === chosen);
  const scroller = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const [box, row] = [scroller.current, document.getElementById(rowId(chosen))];
    if (!box || !row) return;
    const top = row.offsetTop - box.scrollTop;
    if (top < 0 || top + row.offsetHeight > box.clientHeight)
      box.scrollTop = row.offsetTop - box.clientHeight / 3;
  }, [chosen, count, index]);

  const choose = (line: ListingLine | undefined): void =>
    line && pick({ address: line.address, count, around });
  const onKeyDown = (event: KeyboardEvent): void => {
    const line = listing[index];
    if (event.key === "ArrowDown") choose(listing[index + 1]);
    else if (event.key === "ArrowUp") choose(listing[index - 1]);
    else if (event.key === " " && line) toggleBreakpoint(line.address);
    else if (event.key === "Enter" && line) goToSource(line);
    else return;
    event.preventDefault();
  };

  return (
    <div className="program-listing" ref={scroller}>
      <More label="Earlier" address={shown.earlier} />
      <div
        role="listbox"
        aria-label="Disassembly"
        aria-activedescendant={index < 0 ? undefined : rowId(chosen)}
        className="mono"
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {listing.map((line) => {
          const { address, word, text, label } = line;
          const [mnemonic, ...operands] = text.split(" ");
          const stops = breakpoints.includes(hexOf(address));
          return (
            <Fragment key={address}>
              {label && (
                <div className="program-label truncate" aria-hidden>
                  {label}:
                </div>
              )}
              <div
                role="option"
                id={rowId(address)}
                aria-selected={address === chosen}
                aria-current={address === pc ? "step" : undefined}
                aria-description={
                  [label, stops && "breakpoint"].filter(Boolean).join(", ") || undefined
                }
                className="program-line"
                onClick={() => choose(line)}
                onDoubleClick={() => goToSource(line)}
              >
                <span
                  className={classes("program-stop", stops && "set")}
                  title={stops ? "Remove the breakpoint" : "Set a breakpoint"}
                  onClick={() => toggleBreakpoint(address)}
                  onDoubleClick={(event) => event.stopPropagation()}
                />
                <span className="program-here">{address === pc && <ArrowRight aria-hidden />}</span>
                <span className="muted">{digits(address, Math.min(32, addressWidth))}</span>
                <span className="muted program-word">{digits(word, instructionWidth)}</span>
                <span className="program-mnemonic">{mnemonic}</span>
                <span className="truncate">{operands.join(" ")}</span>
              </div>
            </Fragment>
          );
        })}
      </div>
      <More label="Later" address={shown.later} />
    </div>
  );
}
