import { hexDigits, modeTitle, PAD_MODES } from "@lateen/caravel-model";
import type { ReactNode } from "react";
import { Select } from "../../../ui";

interface ModeSelectProps {
  readonly label: string;
  readonly word: number | undefined;
  readonly placeholder?: string;
  readonly disabled?: boolean;
  readonly onChange: (word: number) => void;
}

/** The value that all the items share, if they do. */
export function shared<T>(items: readonly T[]): T | undefined {
  return items.every((item) => item === items[0]) ? items[0] : undefined;
}

export function ModeSelect({
  word,
  onChange,
  placeholder = "Several modes",
  ...rest
}: ModeSelectProps): ReactNode {
  const words = new Set([
    ...PAD_MODES.map((mode) => mode.word),
    ...(word === undefined ? [] : [word]),
  ]);
  return (
    <Select
      {...rest}
      placeholder={placeholder}
      value={word === undefined ? undefined : hexDigits(word, 4)}
      options={[...words].map((option) => ({
        value: hexDigits(option, 4),
        label: modeTitle(option),
      }))}
      onChange={(value) => onChange(Number.parseInt(value, 16))}
    />
  );
}
