import type { Rect } from "@lateen/netlist-viewer";
import { useMemo, useSyncExternalStore, type PointerEvent, type ReactNode } from "react";
import type { Picture } from "./memory";
import type { Viewport } from "./viewport";

const MAX_SIZE = { width: 150, height: 96 };

function outline(rects: readonly Rect[]): string {
  return rects
    .map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}Z`)
    .join("");
}

/** The whole drawing in small, whenever some of it is off the screen. A drag in it pans. */
export function Minimap({
  picture,
  viewport,
}: {
  picture: Picture;
  viewport: Viewport;
}): ReactNode {
  useSyncExternalStore(viewport.subscribe, () => viewport.transform);
  const { width, height } = picture;
  const shapes = useMemo(() => {
    if (picture.kind !== "drawing") return "";
    const cards = picture.frames.filter((frame) => frame.kind === "card");
    const symbols = picture.nodes.filter((placed) => !placed.isOpen);
    return outline(
      cards.length > 0
        ? cards
        : symbols.map(({ x, y, body }) => ({ ...body, x: x + body.x, y: y + body.y })),
    );
  }, [picture]);
  if (!shapes || viewport.shows({ x: 0, y: 0, width, height })) return null;
  const scale = Math.min(MAX_SIZE.width / width, MAX_SIZE.height / height);
  const pan = (event: PointerEvent<SVGSVGElement>): void => {
    if (event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, top } = event.currentTarget.getBoundingClientRect();
    viewport.centreOn({ x: (event.clientX - left) / scale, y: (event.clientY - top) / scale });
  };
  return (
    <div className="schematic-minimap">
      <svg
        role="img"
        aria-label="Minimap"
        width={width * scale}
        height={height * scale}
        viewBox={`0 0 ${width} ${height}`}
        onPointerDown={pan}
        onPointerMove={pan}
      >
        <path d={shapes} />
        <rect {...viewport.visible} />
      </svg>
    </div>
  );
}
