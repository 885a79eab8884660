/** The strips above the layout: what is open, what went wrong, and what would cure it. */
import { SKY130, TILES } from "@lateen/layout";
import type { Diagnostic } from "@lateen/netlist";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { revealSource } from "../../stores/editor";
import { Banner, Button, IconButton, Select, toastError } from "../../ui";
import { choices, chooseDie, parseDie } from "./choices";
import { closeFile, isDef, openOrSay, takeAsTemplate } from "./open";
import { layOut, useChange } from "./run";
import { reveal, sceneOf, shownResult, useLayoutView, type OpenedFile } from "./state";
import { useChosenTechnology } from "./technology/chosen";
import { pickTechnology } from "./technology/store";
import { askToDownload } from "./technology/TechnologyMenu";

const MOST_NAMED = 3;
const MOST_TOPS = 500;
/** How much is shown around the place of a problem, in µm. */
const AROUND = 10;

function FaultBanner({ fault }: { fault: Diagnostic }): ReactNode {
  const { message, fix, src, args: { die, x, y } = {} } = fault;
  const unit = useLayoutView((state) => sceneOf(state)?.unitsPerMicron);
  // These two say which die is at fault, and not which would do.
  const isCure = fault.code !== "layout-die-size" && fault.code !== "layout-too-large";
  const dieUm = isCure ? parseDie(`${die}`) : undefined;
  // Someone who chose a tile needs a larger tile, not a die of any size.
  const { tile } = choices.use();
  const larger = tile && TILES[TILES.findIndex((size) => size === tile) + 1];
  const enlarge = (): void => {
    chooseDie(larger ? { tile: larger } : { dieUm });
    void layOut();
  };
  const actions = (
    <>
      {unit && typeof x === "number" && typeof y === "number" && (
        <Button
          onClick={() =>
            reveal({
              x0: (x - AROUND) * unit,
              y0: (y - AROUND) * unit,
              x1: (x + AROUND) * unit,
              y1: (y + AROUND) * unit,
            })
          }
        >
          Show where
        </Button>
      )}
      {src && <Button onClick={() => revealSource(src)}>Show the line</Button>}
      {dieUm && (
        <Button onClick={enlarge}>
          {larger ? `Try tile ${larger}` : `Try ${dieUm.width} × ${dieUm.height} µm`}
        </Button>
      )}
    </>
  );
  return (
    <Banner tone="danger" action={actions}>
      <span className="layout-fault">{message}</span>
      {fix && <span className="layout-fault muted">Fix: {fix}</span>}
    </Banner>
  );
}

function FileBanner({ opened: { file, scene, missing, tops } }: { opened: OpenedFile }): ReactNode {
  const named = missing.slice(0, MOST_NAMED).join(", ");
  const list =
    missing.length > MOST_NAMED ? `${named} and ${missing.length - MOST_NAMED} more` : named;
  const options = tops
    .slice(0, MOST_TOPS)
    .filter(Boolean)
    .map((value) => ({ value, label: value }));
  const take = (): void =>
    void takeAsTemplate(file).catch((error: unknown) =>
      toastError(`Could not add ${file.name}`, error),
    );
  const actions = (
    <>
      {tops.length > 1 && (
        <Select
          label="Top cell"
          value={scene.name}
          options={options}
          onChange={(top) => openOrSay([file], top)}
        />
      )}
      {isDef(file) && scene.types.length === 1 && (
        <Button onClick={take}>Use as the template</Button>
      )}
      <IconButton icon={X} label="Close the file" onClick={closeFile} />
    </>
  );
  return (
    <Banner tone={missing.length > 0 ? "warning" : "neutral"} action={actions}>
      Viewing <strong>{file.name}</strong>.{" "}
      {missing.length > 0 &&
        (isDef(file)
          ? `The sizes of ${list} are made up. Drop their LEF files to see them as they are.`
          : `It uses but does not hold ${list}.`)}
    </Banner>
  );
}

function LackBanner({ name }: { name: string }): ReactNode {
  const action =
    name === SKY130.name ? (
      <Button onClick={askToDownload}>Download sky130…</Button>
    ) : (
      <Button onClick={() => pickTechnology("folder")}>Add a PDK folder…</Button>
    );
  return (
    <Banner tone="warning" action={action}>
      This project is laid out in {name}, which is not in this browser.
    </Banner>
  );
}

export function Notices(): ReactNode {
  const opened = useLayoutView((state) => state.opened);
  const faults = useLayoutView((state) => state.faults);
  const result = useLayoutView(shownResult);
  const isRunning = useLayoutView((state) => state.run !== undefined);
  const { lacking } = useChosenTechnology();
  const change = useChange();
  if (opened) return <FileBanner opened={opened} />;
  if (isRunning) return null;
  if (lacking) return <LackBanner name={lacking} />;
  const again = (
    <Button variant="ghost" onClick={layOut}>
      Lay out again
    </Button>
  );
  return (
    <>
      {(faults.length > 0 ? faults : (result?.problems ?? [])).slice(0, 2).map((fault, index) => (
        <FaultBanner key={index} fault={fault} />
      ))}
      {change && (
        <Banner tone="warning" action={again}>
          {change}
        </Banner>
      )}
    </>
  );
}
