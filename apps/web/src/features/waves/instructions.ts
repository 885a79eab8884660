import { readInstructionsWith } from "@lateen/waveform";
import { useInstructions } from "../../stores/instructions";
import { useViewer } from "./viewer";

/** Asks for the project's instruction set once a row needs it, and redraws when that arrives. */
export function followInstructions(): void {
  const ask = (): void => {
    const wanted = useViewer.getState().lines.some(({ style }) => style.format === "instruction");
    if (wanted && !useInstructions.getState().wanted) useInstructions.setState({ wanted });
  };
  useViewer.subscribe(({ lines }, before) => lines !== before.lines && ask());
  useInstructions.subscribe(({ reader }, before) => {
    if (reader === before.reader) return;
    readInstructionsWith(reader);
    useViewer.setState(({ lines }) => ({ lines: lines.map((line) => ({ ...line })) }));
  });
  readInstructionsWith(useInstructions.getState().reader);
  ask();
}
