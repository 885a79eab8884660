import { conductorOf, type FoundShape, type Scene } from "@lateen/layout";
import { Activity, CircuitBoard, Code, Focus, Waypoints, X } from "lucide-react";
import { Fragment, useMemo, type ReactNode } from "react";
import { revealSource } from "../../../stores/editor";
import { Button, IconButton } from "../../../ui";
import { shownResult, useLayoutView, type Picked } from "../state";
import { describe } from "./describe";
import { pick, selectionOf, showInSchematic, showInWaves } from "./probe";

const MOST_LINKS = 60;

/** Each shape that is followed costs a pass over the cells, and the page waits for it. */
const TRACING_EFFORT = 12_000_000;
const MOST_TRACED = 1500;

function Tracing({ scene, shape }: { scene: Scene; shape: FoundShape }): ReactNode {
  if (scene.layers[shape.layer]?.kind !== "metal") return null;
  const most = Math.min(MOST_TRACED, TRACING_EFFORT / scene.roles.length);
  return (
    <div className="layout-leads">
      <Button
        icon={Waypoints}
        onClick={() => pick({ kind: "conductor", ...conductorOf(scene, shape, most) })}
      >
        Follow the metal
      </Button>
    </div>
  );
}

function Leads({ picked }: { picked: Picked }): ReactNode {
  const selection = selectionOf(picked);
  const { source, net, cell } = selection;
  if (!source && net === undefined) return null;
  return (
    <div className="layout-leads">
      <Button
        icon={Code}
        disabled={!source}
        title={source && `${source.file}:${source.line}`}
        onClick={() => source && revealSource(source)}
      >
        Source
      </Button>
      <Button
        icon={CircuitBoard}
        disabled={(net ?? cell) === undefined}
        onClick={() => showInSchematic(selection)}
      >
        Schematic
      </Button>
      <Button icon={Activity} disabled={net === undefined} onClick={() => showInWaves(selection)}>
        Waves
      </Button>
    </div>
  );
}

export function Inspector({ scene, picked }: { scene: Scene; picked: Picked }): ReactNode {
  const result = useLayoutView(shownResult);
  const description = useMemo(() => describe(scene, result, picked), [scene, result, picked]);
  if (!description) return null;
  const { title, kind, facts, links } = description;
  return (
    <section className="layout-card layout-inspector" aria-label="Selection">
      <header>
        <div>
          <small>{kind}</small>
          <strong className={picked.kind === "violation" ? undefined : "mono"}>{title}</strong>
        </div>
        <IconButton
          icon={Focus}
          label="Zoom to it"
          onClick={() => pick(picked, { isRevealed: true })}
        />
        <IconButton
          icon={X}
          label="Clear the selection"
          shortcut="Escape"
          onClick={() => pick(undefined)}
        />
      </header>
      {facts.length + links.length > 0 && (
        <dl>
          {facts.map(([label, value]) => (
            <Fragment key={label}>
              <dt>{label}</dt>
              <dd className="truncate" title={value}>
                {value}
              </dd>
            </Fragment>
          ))}
          {links.slice(0, MOST_LINKS).map(({ label, text, picked: next }, index) => (
            <Fragment key={index}>
              <dt>{label}</dt>
              <dd>
                <button
                  type="button"
                  className="timing-link mono truncate"
                  title={text}
                  onClick={() => pick(next)}
                >
                  {text}
                </button>
              </dd>
            </Fragment>
          ))}
          {links.length > MOST_LINKS && (
            <>
              <dt>And</dt>
              <dd>{links.length - MOST_LINKS} more</dd>
            </>
          )}
        </dl>
      )}
      {picked.kind === "shape" ? (
        <Tracing scene={scene} shape={picked.shape} />
      ) : (
        <Leads picked={picked} />
      )}
    </section>
  );
}
