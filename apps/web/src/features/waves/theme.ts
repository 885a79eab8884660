import type { WaveTheme } from "@lateen/waveform";
import { useMemo } from "react";
import { useTokens } from "../../theme";

export function useWaveTheme(): WaveTheme {
  const tokens = useTokens();
  return useMemo(
    () => ({
      font: tokens.fontMono,
      text: tokens.text,
      muted: tokens.textFaint,
      grid: tokens.grid,
      unknown: tokens.signalUnknown,
      floating: tokens.signalFloating,
      colors: {
        green: tokens.signal,
        cyan: tokens.series6,
        blue: tokens.series1,
        violet: tokens.series4,
        pink: tokens.series5,
        orange: tokens.series3,
        yellow: tokens.warning,
      },
    }),
    [tokens],
  );
}
