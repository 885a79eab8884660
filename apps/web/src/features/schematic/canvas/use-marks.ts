import { homeScope, type Locator, type Marks } from "@lateen/netlist-viewer";
import { useEffect, type RefObject } from "react";
import { enterScope } from "../api";
import { usePicked, type Picked } from "../picked";
import { useSchematic } from "../state";
import type { Drawn } from "../use-picture";
import { memoryOf } from "./memory";

/** Gives a class to the marked elements, and returns a function that takes it away. */
export function paintMarks(
  root: Element | null,
  marks: readonly Marks[],
  className: string,
): () => void {
  const nodes = new Set(marks.flatMap((mark) => mark.nodes).map(String));
  const signals = new Set(marks.flatMap((mark) => mark.signals).map(String));
  const elements = [
    ...((nodes.size + signals.size > 0 &&
      root?.querySelectorAll<SVGElement>("[data-node], [data-signal]")) ||
      []),
  ].filter(({ dataset }) => nodes.has(dataset.node ?? "") || signals.has(dataset.signal ?? ""));
  for (const element of elements) element.classList.add(className);
  return () => elements.forEach((element) => element.classList.remove(className));
}

/** Each selection moves the view once, not again whenever the panel or its picture comes back. */
let followed: Picked | undefined;

function isSame(a: Picked, b: Picked | undefined): boolean {
  return (
    a === b ||
    (["net", "cell", "memory", "scope", "origin"] as const).every(
      (key) => a.origin !== "search" && a[key] === b?.[key],
    )
  );
}

/** Marks the selection and the lit path, and follows a selection made elsewhere. */
export function useMarks(
  root: RefObject<SVGGElement | null>,
  drawn: Drawn,
  locator: Locator | undefined,
  isCurrent: boolean,
): Picked {
  const picked = usePicked(drawn.netlist);
  const lit = useSchematic((state) => state.lit);

  useEffect(
    () => locator && paintMarks(root.current, [locator.find(picked)], "selected"),
    [root, locator, picked],
  );

  useEffect(() => {
    if (!locator || !lit || !isCurrent) return undefined;
    const marks = [
      ...lit.cells.map((cell) => locator.find({ cell })),
      ...lit.nets.map((net) => locator.find({ net })),
    ];
    return paintMarks(root.current, marks, "lit");
  }, [root, locator, lit, isCurrent]);

  useEffect(() => {
    if (!isCurrent || isSame(picked, followed)) return;
    const home = homeScope(drawn.netlist, picked);
    const isFromElsewhere = !["schematic", "build"].includes(picked.origin);
    if (isFromElsewhere && home !== undefined) {
      const anchor = locator?.anchor(locator.find(picked));
      const isWholeModule = drawn.picture.kind === "drawing" && !drawn.view.focus;
      const isElsewhere = !isWholeModule || drawn.view.scope !== home;
      if (anchor) memoryOf(drawn.subject).viewport.reveal(anchor);
      // A cone, a filter or a state diagram took effort to set up: only a search leaves it.
      else if (isElsewhere && (isWholeModule || picked.origin === "search"))
        return enterScope(home);
    }
    followed = picked;
  }, [drawn, locator, picked, isCurrent]);
  return picked;
}
