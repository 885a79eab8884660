import { at, netName, type NetId, type Netlist } from "@lateen/netlist";
import { LIMITS, type SummaryView } from "@lateen/netlist-viewer";
import type { ReactNode } from "react";
import { Button, PanelBody } from "../../ui";
import { enterScope, growCone } from "./api";
import { pick } from "./picked";
import { changeSettings, UNFOCUSED, useSchematic } from "./state";

const MAX_ITEMS = 48;

interface Entry {
  readonly label: string;
  readonly detail?: string;
  open(): void;
}

function Entries<T>({
  title,
  items,
  entry,
}: {
  title: string;
  items: readonly T[];
  entry(item: T): Entry;
}): ReactNode {
  if (items.length === 0) return null;
  return (
    <div role="group" aria-label={title}>
      <h3 className="ui-heading">
        {title} ({items.length.toLocaleString("en")})
      </h3>
      <div className="schematic-chips">
        {items
          .slice(0, MAX_ITEMS)
          .map(entry)
          .map(({ label, detail, open }, index) => (
            <Button key={index} onClick={open}>
              <span className="mono truncate">{label}</span>
              {detail && <span className="muted">{detail}</span>}
            </Button>
          ))}
        {items.length > MAX_ITEMS && (
          <span className="muted">
            and {(items.length - MAX_ITEMS).toLocaleString("en")} more: use Find
          </span>
        )}
      </div>
    </div>
  );
}

/** Opens a small cone around a net, as the way into a module that is too large to draw. */
export function exploreFrom(netlist: Netlist, net: NetId): void {
  useSchematic.setState(UNFOCUSED);
  const isInput = at(netlist.scopes, 0).ports.some(
    (port) => port.net === net && port.direction === "input",
  );
  growCone(net, isInput ? "forward" : "back", isInput ? 1 : 3);
  pick(netlist, { net });
}

export function SummaryPage({
  netlist,
  summary,
}: {
  netlist: Netlist;
  summary: SummaryView;
}): ReactNode {
  const signal = (net: NetId): Entry => {
    const { width } = at(netlist.nets, net);
    return {
      label: netName(netlist, net),
      detail: width > 1 ? String(width) : undefined,
      open: () => exploreFrom(netlist, net),
    };
  };
  const filterTo = (filter: string) => (): void => {
    useSchematic.setState(UNFOCUSED);
    changeSettings({ filter });
  };
  return (
    <PanelBody className="schematic-summary" data-autofocus>
      <p>
        <strong>{summary.parts.toLocaleString("en")} symbols are too many to draw at once</strong>
        <span className="muted">
          The limit is {LIMITS.drawn.toLocaleString("en")}. Choose or find a signal to see the logic
          around it, or set a filter.
        </span>
      </p>
      <Entries
        title="Instances"
        items={summary.instances}
        entry={(id) => ({ label: at(netlist.scopes, id).name, open: () => enterScope(id) })}
      />
      <Entries title="Outputs" items={summary.outputs} entry={signal} />
      <Entries title="Inputs" items={summary.inputs} entry={signal} />
      <Entries
        title="Cell types"
        items={summary.types}
        entry={({ type, count }) => ({
          label: type,
          detail: count.toLocaleString("en"),
          open: filterTo(`t:${type}`),
        })}
      />
      <Entries
        title="Memories"
        items={summary.memories.map((id) => at(netlist.memories, id))}
        entry={({ name, depth, width }) => ({
          label: name,
          detail: `${depth} × ${width}`,
          open: filterTo(`m:${name}`),
        })}
      />
      <Entries title="Registers" items={summary.registers} entry={signal} />
    </PanelBody>
  );
}
