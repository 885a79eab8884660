import { at } from "@lateen/netlist";
import { Locator, styleSheet } from "@lateen/netlist-viewer";
import { Maximize, Minus, Plus } from "lucide-react";
import {
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from "react";
import { ContextMenu, IconButton } from "../../../ui";
import { askWhy, enterScope, growCone } from "../api";
import { pick } from "../picked";
import { settings, useSchematic } from "../state";
import type { Drawn } from "../use-picture";
import { holdStill, memoryOf, type Picture } from "./memory";
import { menuFor, toggleFold } from "./menu";
import { Minimap } from "./Minimap";
import { describeTarget, targetAt, type Target } from "./targets";
import { useGestures } from "./use-gestures";
import { useLiveValues } from "./use-live-values";
import { paintMarks, useMarks } from "./use-marks";

const tint = (token: string): string => `color-mix(in srgb, var(${token}) 13%, var(--surface))`;
const STYLE = styleSheet({
  paper: "var(--surface)",
  card: "var(--surface-sunken)",
  border: "var(--border-strong)",
  ink: "var(--text)",
  muted: "var(--text-faint)",
  wire: "var(--wire)",
  logic: "var(--node)",
  mux: tint("--warning"),
  state: tint("--series-1"),
  port: tint("--series-2"),
  instance: tint("--series-4"),
  name: "var(--series-1)",
  constant: "var(--syntax-number)",
  value: "var(--signal)",
});

/** Below this scale, cards show their titles instead of their details. */
const FAR_SCALE = 0.36;
const ZOOM_STEP = 1.3;
const PAN_STEP = 80;

interface CanvasProps {
  readonly drawn: Drawn;
  readonly picture: Picture;
  /** No newer picture is on its way. */
  readonly isCurrent: boolean;
}

export function Canvas({ drawn, picture, isCurrent }: CanvasProps): ReactNode {
  const { netlist, subject } = drawn;
  const surface = useRef<SVGSVGElement>(null);
  const root = useRef<SVGGElement>(null);
  const menuTarget = useRef<Target>({ selection: {} });
  const [hover, setHover] = useState<{ picture: Picture; target: Target }>();
  const hovered = hover?.picture === picture ? hover.target : undefined;
  const memory = useMemo(() => memoryOf(subject), [subject]);
  const { viewport } = memory;
  const locator = useMemo(
    () => (picture.kind === "drawing" ? new Locator(netlist, picture) : undefined),
    [netlist, picture],
  );

  useLayoutEffect(() => {
    const [svg, group] = [surface.current, root.current];
    if (!svg || !group) return undefined;
    // The drawing escapes every name that it writes.
    group.innerHTML = picture.markup;
    const hasCards = picture.kind === "drawing" && picture.grouping === "cards";
    const unsubscribe = viewport.subscribe(() => {
      const { x, y, scale } = viewport.transform;
      group.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
      svg.classList.toggle("distant", hasCards && scale < FAR_SCALE);
    });
    const { width, height } = svg.getBoundingClientRect();
    viewport.measure({ width, height });
    holdStill(memory, picture);
    return unsubscribe;
  }, [memory, viewport, picture]);
  useGestures(surface, viewport);
  const values = useLiveValues(
    root,
    netlist,
    picture,
    settings.use().values || picture.kind === "machine",
  );
  const picked = useMarks(root, drawn, locator, isCurrent);
  const source = hovered?.source;
  useEffect(
    () =>
      paintMarks(
        root.current,
        [{ nodes: [], signals: source === undefined ? [] : [source] }],
        "hovered",
      ),
    [source, picture],
  );

  const targetOf = (event: MouseEvent): Target => targetAt(event.target, picture, locator);
  const onClick = (event: MouseEvent): void => {
    const { selection, placed, isToggle, frame } = targetOf(event);
    if (placed && isToggle) toggleFold(drawn, placed);
    else if (frame && surface.current?.classList.contains("distant")) viewport.fitTo(frame);
    else pick(netlist, selection);
  };
  const onDoubleClick = (event: MouseEvent): void => {
    const { selection, placed, source: signal, isToggle } = targetOf(event);
    if (isToggle) return;
    if (selection.scope !== undefined) enterScope(selection.scope);
    else if (placed?.node.fold) toggleFold(drawn, placed);
    else if (signal !== undefined && useSchematic.getState().cones.length > 0)
      growCone(signal, "back");
    else if (signal !== undefined) {
      const driver = locator?.anchor({ nodes: [], signals: [signal] });
      if (driver) viewport.reveal(driver);
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { net, scope } = picked;
    const parent = at(netlist.scopes, picture.kind === "drawing" ? picture.scope : 0).parent;
    const actions: Record<string, (() => void) | false> = {
      ArrowLeft: () => viewport.panBy(PAN_STEP, 0),
      ArrowRight: () => viewport.panBy(-PAN_STEP, 0),
      ArrowUp: () => viewport.panBy(0, PAN_STEP),
      ArrowDown: () => viewport.panBy(0, -PAN_STEP),
      "+": () => viewport.zoomBy(ZOOM_STEP),
      "=": () => viewport.zoomBy(ZOOM_STEP),
      "-": () => viewport.zoomBy(1 / ZOOM_STEP),
      f: () => viewport.fit(),
      Escape: () => pick(netlist, {}),
      Backspace: parent !== undefined && (() => enterScope(parent)),
      Enter: scope !== undefined && (() => enterScope(scope)),
      w: net !== undefined && !useSchematic.getState().guest && (() => askWhy(net)),
      "[": net !== undefined && (() => growCone(net, "back")),
      "]": net !== undefined && (() => growCone(net, "forward")),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };

  const status =
    describeTarget(netlist, hovered?.selection ?? {}, values) ||
    describeTarget(netlist, picked, values);
  return (
    <div className="schematic-canvas">
      <style>{`@layer schematic {${STYLE}}`}</style>
      <ContextMenu items={() => menuFor(drawn, menuTarget.current)}>
        <svg
          ref={surface}
          className="schematic"
          role="application"
          aria-label={picture.kind === "machine" ? "State diagram" : "Schematic drawing"}
          aria-busy={!isCurrent}
          data-autofocus
          tabIndex={0}
          onClick={onClick}
          onDoubleClick={onDoubleClick}
          onKeyDown={onKeyDown}
          onPointerOver={(event) => setHover({ picture, target: targetOf(event) })}
          onPointerLeave={() => setHover(undefined)}
          onContextMenu={(event) => {
            // The keyboard's menu key aims at the drawing as a whole, so it acts on the selection.
            const isPointer = event.button === 2 || event.target !== event.currentTarget;
            menuTarget.current = isPointer ? targetOf(event) : { selection: picked };
            if (isPointer) pick(netlist, menuTarget.current.selection);
          }}
        >
          <g ref={root} />
        </svg>
      </ContextMenu>
      <div className="schematic-status mono truncate" hidden={!status}>
        {status}
      </div>
      <div className="schematic-corner">
        <Minimap picture={picture} viewport={viewport} />
        <div className="schematic-zoom">
          <IconButton
            icon={Minus}
            label="Zoom out"
            shortcut="-"
            onClick={() => viewport.zoomBy(1 / ZOOM_STEP)}
          />
          <IconButton
            icon={Plus}
            label="Zoom in"
            shortcut="="
            onClick={() => viewport.zoomBy(ZOOM_STEP)}
          />
          <IconButton
            icon={Maximize}
            label="Fit to panel"
            shortcut="F"
            onClick={() => viewport.fit()}
          />
        </div>
      </div>
    </div>
  );
}
