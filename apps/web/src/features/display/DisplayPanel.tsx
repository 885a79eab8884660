import {
  FEMTOSECONDS,
  MAX_FRAME_CYCLES,
  findVideoSignals,
  formatTicks,
  type VideoFrame,
} from "@lateen/waveform";
import { Download, Monitor } from "lucide-react";
import { useEffect, useMemo, useRef, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { EmptyState, IconButton, Spacer, Toolbar, download } from "../../ui";
import "./display.css";
import { useFrame } from "./useFrame";

/** Beyond this, a pixel lasts several clock cycles, and the picture is shown as a 4:3 screen would. */
const WIDEST_SHAPE = 2.4;

function Picture({ frame }: { frame: VideoFrame }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height, pixels, start } = frame;
  useEffect(() => {
    canvas.current?.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
  }, [pixels, width, height]);
  const shape = width / height > WIDEST_SHAPE ? 4 / 3 : width / height;
  const caption = `${width} × ${height}, from ${formatTicks(start, { timescale: FEMTOSECONDS })}`;
  return (
    <>
      <Toolbar label="Display">
        <span className="muted truncate">{caption}</span>
        <Spacer />
        <IconButton
          icon={Download}
          label="Save as PNG"
          onClick={() => canvas.current?.toBlob((png) => png && download("frame.png", png))}
        />
      </Toolbar>
      <div className="display-stage">
        <canvas
          ref={canvas}
          role="img"
          aria-label={`The design's picture, ${caption}`}
          width={width}
          height={height}
          style={{ aspectRatio: shape, width: `min(100cqw, ${100 * shape}cqh)` }}
        />
      </div>
    </>
  );
}

export default function DisplayPanel(): ReactNode {
  const netlist = useDesign((design) => design.netlist);
  const signals = useMemo(() => netlist && findVideoSignals(netlist), [netlist]);
  const { frame, reading } = useFrame(signals);
  if (!signals) {
    return (
      <EmptyState icon={Monitor} title="This design has no video output">
        Name outputs <code>hsync</code>, <code>vsync</code>, <code>red</code>, <code>green</code>{" "}
        and <code>blue</code>, and their picture appears here. The VGA example shows how.
      </EmptyState>
    );
  }
  if (frame) return <Picture frame={frame} />;
  if (reading) return <EmptyState icon={Monitor} title="Drawing the frame…" />;
  return (
    <EmptyState icon={Monitor} title="No whole frame yet">
      Press Run. A picture needs two vertical sync pulses before the cursor, at most{" "}
      {MAX_FRAME_CYCLES.toLocaleString("en")} cycles apart.
    </EmptyState>
  );
}
