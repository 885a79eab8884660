import { hexDigits, parseHex } from "@lateen/caravel-model";
import type { ReactNode } from "react";
import { CommitInput, errorMessage } from "../../ui";

interface HexInputProps {
  /** The accessible name, unless a label around it gives one. */
  readonly label?: string;
  /** In bits. */
  readonly width: number;
  readonly value: number | undefined;
  readonly disabled?: boolean;
  readonly onCommit: (value: number) => void;
}

export function hexOf(value: number | bigint, width: number): string {
  return hexDigits(value, Math.ceil(width / 4));
}

/** Like Caravel's documents, the panel writes every address and value in bare hex. */
export function HexInput({ label, width, value, disabled, onCommit }: HexInputProps): ReactNode {
  const commit = (text: string): string | void => {
    try {
      onCommit(parseHex(text, width));
    } catch (error) {
      return errorMessage(error);
    }
  };
  return (
    <span className="caravel-hex">
      <CommitInput
        mono
        aria-label={label}
        disabled={disabled}
        style={{ width: `calc(${Math.max(2, Math.ceil(width / 4))}ch + 17px)` }}
        value={value === undefined ? "" : hexOf(value, width)}
        onCommit={commit}
      />
    </span>
  );
}
