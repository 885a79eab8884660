import type { Netlist, ScopeId } from "@lateen/netlist";
import { drawPlacement, type Markup } from "./draw/schematic";
import { drawMachine, type MachineDrawing } from "./fsm/diagram";
import type { Machine } from "./fsm/machines";
import { CachingEngine, type LayoutEngine } from "./layout/engine";
import { FRAME_STYLE, framed, packed } from "./layout/packing";
import { SheetLayouter } from "./layout/sheets";
import type { Placement } from "./layout/types";
import { planView } from "./view/plan";
import type { Summary } from "./view/summary";
import type { Section, ViewRequest } from "./view/types";

export interface Drawing extends Placement, Markup {
  readonly kind: "drawing";
  /** The outermost scope drawn, which a focus may have changed from the one asked for. */
  readonly scope: ScopeId;
  readonly grouping: "flat" | "blocks" | "cards";
}

export interface SummaryView extends Summary {
  readonly kind: "summary";
  readonly scope: ScopeId;
}

export type Schematic = Drawing | SummaryView;

/** Draws views of netlists. Keep one for a design and its later versions: it remembers layouts. */
export class SchematicRenderer {
  private readonly engine: CachingEngine;
  private readonly layouter: SheetLayouter;

  constructor(engine: LayoutEngine) {
    this.engine = new CachingEngine(engine);
    this.layouter = new SheetLayouter(this.engine);
  }

  /** Throws a `SelectionError` for a focus whose expression is wrong. */
  async render(
    netlist: Netlist,
    request: ViewRequest = {},
    onProgress?: (share: number) => void,
  ): Promise<Schematic> {
    const plan = planView(netlist, request);
    const { scope } = plan;
    if (plan.grouping === "summary") return { kind: "summary", scope, ...plan.summary };
    const placement =
      plan.grouping === "cards"
        ? await this.placeCards(plan.sections, onProgress)
        : await this.layouter.place(plan.sheet);
    return {
      kind: "drawing",
      scope,
      grouping: plan.grouping,
      ...placement,
      ...drawPlacement(placement),
    };
  }

  renderMachine(machine: Machine): Promise<MachineDrawing> {
    return drawMachine(this.engine, machine);
  }

  private async placeCards(
    sections: readonly Section[],
    onProgress?: (share: number) => void,
  ): Promise<Placement> {
    const total = sections.reduce((sum, section) => sum + section.cards.length, 0);
    let done = 0;
    const placed: Placement[] = [];
    for (const section of sections) {
      const cards: Placement[] = [];
      for (const { title, sheet } of section.cards) {
        cards.push(framed("card", title, await this.layouter.place(sheet)));
        onProgress?.(++done / total);
      }
      placed.push(framed("section", section.title, packed(cards, FRAME_STYLE.card.gap)));
    }
    return packed(placed, FRAME_STYLE.section.gap);
  }
}
