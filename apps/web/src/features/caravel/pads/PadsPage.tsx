import type { ReactNode } from "react";
import type { ChipView } from "../use-chip";
import { ChipDrawing } from "./ChipDrawing";
import { PadControls } from "./PadControls";
import "./pads.css";
import { Warnings } from "./Warnings";

export function PadsPage({ chip }: { chip: ChipView }): ReactNode {
  return (
    <div className="pads-page">
      <ChipDrawing chip={chip} />
      <div className="pads-side">
        <PadControls chip={chip} />
        <Warnings chip={chip} />
      </div>
    </div>
  );
}
