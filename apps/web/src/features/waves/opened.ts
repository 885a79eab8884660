import type { Diagnostic } from "@lateen/netlist";
import type { TraceInfo, TraceReader } from "@lateen/waveform";
import { create } from "zustand";

/** A finished trace beside the simulation: a VCD file, or a proof's counterexample. */
export interface OpenedTrace {
  readonly name: string;
  readonly source: TraceReader;
  readonly info: TraceInfo;
  /** Of its main clock, in ticks. */
  readonly period?: bigint | undefined;
  readonly problems?: readonly Diagnostic[] | undefined;
  /** Called when it is closed or replaced. */
  readonly close?: (() => void) | undefined;
}

interface OpenedState {
  readonly trace: OpenedTrace | undefined;
  /** Whether the viewer shows it rather than the simulation. */
  readonly inFront: boolean;
  readonly loading:
    { readonly name: string; readonly fraction: number; cancel(): void } | undefined;
}

export const useOpened = create<OpenedState>(() => ({
  trace: undefined,
  inFront: false,
  loading: undefined,
}));

export function setOpened(trace: OpenedTrace | undefined): void {
  const before = useOpened.getState().trace;
  useOpened.setState({ trace, inFront: trace !== undefined });
  before?.close?.();
}
