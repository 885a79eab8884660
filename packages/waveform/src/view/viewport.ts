/**
 * The stretch of time in view. Times may pass 2^53, so the left edge is a whole tick and a
 * fraction, and only distances from it are doubles.
 */
export interface Viewport {
  readonly start: bigint;
  /** From 0 up to 1. */
  readonly fraction: number;
  /** In ticks. */
  readonly span: number;
}

export interface TimeRange {
  readonly start: bigint;
  readonly end: bigint;
}

const LEAST_SPAN = 4;
/** The share of the view that stays empty after a trace's end, so that its last values show. */
const END_MARGIN = 0.02;

export function viewportOf(from: bigint, to: bigint): Viewport {
  return { start: from, fraction: 0, span: Math.max(LEAST_SPAN, Number(to - from)) };
}

export function fitViewport({ start, end }: TimeRange): Viewport {
  return { start, fraction: 0, span: Math.max(LEAST_SPAN, Number(end - start) / (1 - END_MARGIN)) };
}

/** The first whole tick at or after the right edge. */
export function viewportEnd({ start, fraction, span }: Viewport): bigint {
  return start + BigInt(Math.ceil(fraction + span));
}

/** Where a time lies: 0 at the left edge and 1 at the right. */
export function shareOf(viewport: Viewport, time: bigint): number {
  return (Number(time - viewport.start) - viewport.fraction) / viewport.span;
}

/** The tick nearest to a place in the view. */
export function timeAt(viewport: Viewport, share: number): bigint {
  return viewport.start + BigInt(Math.round(viewport.fraction + share * viewport.span));
}

function shifted({ start, fraction, span }: Viewport, ticks: number): Viewport {
  const whole = Math.floor(fraction + ticks);
  return { start: start + BigInt(whole), fraction: fraction + ticks - whole, span };
}

/** A view of this span with `time` at a given share of its width, as far as the trace allows. */
export function placeTime(time: bigint, share: number, span: number, range: TimeRange): Viewport {
  return within(shifted({ start: time, fraction: 0, span }, -share * span), range);
}

/** The view of this span that shows the trace's end. */
export function atEnd(span: number, range: TimeRange): Viewport {
  return placeTime(range.end, 1 - END_MARGIN, span, range);
}

/** Keeps a view from leaving the trace. */
export function within(viewport: Viewport, range: TimeRange): Viewport {
  const { span } = viewport;
  const latest = shifted({ start: range.end, fraction: 0, span }, -(1 - END_MARGIN) * span);
  const kept = shareOf(viewport, range.end) < 1 - END_MARGIN ? latest : viewport;
  return kept.start < range.start ? { start: range.start, fraction: 0, span } : kept;
}

/** Moves by a share of the view's width. */
export function pan(viewport: Viewport, share: number, range: TimeRange): Viewport {
  return within(shifted(viewport, share * viewport.span), range);
}

/** Multiplies the span by `factor`, keeping the time at `share` where it is. */
export function zoom(
  viewport: Viewport,
  factor: number,
  share: number,
  range: TimeRange,
): Viewport {
  const widest = Math.max(viewport.span, fitViewport(range).span);
  const span = Math.max(LEAST_SPAN, Math.min(widest, viewport.span * factor));
  return within({ ...shifted(viewport, share * (viewport.span - span)), span }, range);
}

/** The resolution to read at: a power of two, so that one answer serves many zoom levels. */
export function bucketFor(viewport: Viewport, pixels: number): bigint {
  return 1n << BigInt(Math.max(0, Math.ceil(Math.log2(viewport.span / Math.max(1, pixels)))));
}
