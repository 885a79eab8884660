import type { Transaction } from "@lateen/caravel-model";
import { formatTime } from "@lateen/sim-wasm";
import { ListOrdered } from "lucide-react";
import type { ReactNode } from "react";
import { useSelection } from "../../../stores/selection";
import { EmptyState, PanelBody, Table, ToneIcon, type Column } from "../../../ui";
import type { ChipView } from "../use-chip";
import { showTransaction, timeOf } from "../waves";
import { SpiConsole, WishboneConsole } from "./consoles";
import { useLog } from "./use-log";

function when(transaction: Transaction): string {
  const time = timeOf(transaction);
  return time === undefined ? `cycle ${transaction.cycle}` : formatTime(time);
}

const COLUMNS: Column<Transaction>[] = [
  { header: "Time", numeric: true, width: 84, cell: when },
  { header: "Bus", width: 80, cell: ({ bus }) => (bus === "spi" ? "SPI" : "Wishbone") },
  { header: "Transaction", cell: ({ summary }) => summary },
  { header: "Sent", mono: true, cell: ({ sent }) => sent },
  {
    header: "Received",
    mono: true,
    cell: ({ received, failed }) => (
      <span className="caravel-inline">
        {failed && <ToneIcon tone="danger" />}
        {received}
      </span>
    ),
  },
];

export function BusPage({ chip }: { chip: ChipView }): ReactNode {
  const log = useLog(chip.probe);
  const cursor = useSelection((selection) => selection.cursor);
  return (
    <>
      {chip.drivable && (
        <div className="caravel-consoles">
          <SpiConsole />
          <WishboneConsole />
        </div>
      )}
      {log.length === 0 ? (
        <EmptyState icon={ListOrdered} title="No transactions yet">
          Every Wishbone access and SPI frame is listed here. Choose one to see it in the waves.
        </EmptyState>
      ) : (
        <PanelBody className="caravel-log">
          <Table
            label="Transactions, the latest first"
            columns={COLUMNS}
            rows={log.toReversed()}
            isSelected={(row) => cursor !== undefined && timeOf(row) === cursor}
            onSelect={(row) => void showTransaction(row)}
          />
        </PanelBody>
      )}
    </>
  );
}
