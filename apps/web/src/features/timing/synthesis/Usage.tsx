import type { CellUsage, ModuleUsage } from "@lateen/gates";
import { at } from "@lateen/netlist";
import type { DeviceFit } from "@lateen/yosys";
import { useState, type ReactNode } from "react";
import { PanelBody, Table, type Column } from "../../../ui";
import { Name, Share, Verdict, percent, shortType, whole } from "../parts";
import type { Synthesised } from "../state";

/** The columns for a count and, with a library, an area. The bar goes with the last of them. */
function sizeColumns<Row extends { readonly area: number }>(
  count: (row: Row) => number,
  largest: Row | undefined,
  hasArea: boolean,
): Column<Row>[] {
  const withBar = (header: string, size: (row: Row) => number): Column<Row> => ({
    header,
    numeric: true,
    cell: (row) => <Share share={size(row) / size(largest ?? row)}>{whole(size(row))}</Share>,
  });
  if (!hasArea) return [withBar("Cells", count)];
  return [
    { header: "Cells", numeric: true, cell: (row) => whole(count(row)) },
    withBar("Area", (row) => row.area),
  ];
}

function ModuleName({ row: { path, module, depth } }: { row: ModuleUsage }): ReactNode {
  const instance = path.split(".").at(-1) || module;
  return (
    <span
      className="timing-name"
      style={{ paddingLeft: 12 * depth }}
      title={`${path || "The top"}: ${module}`}
    >
      {instance} {instance !== module && <span className="muted">{module}</span>}
    </span>
  );
}

function Devices({ devices }: { devices: readonly DeviceFit[] }): ReactNode {
  const columns: Column<DeviceFit>[] = [
    {
      header: "Device, by count",
      cell: ({ device, fits }) => (
        <span className="timing-signed">
          <Verdict passes={fits} />
          {device}
        </span>
      ),
    },
    ...at(devices, 0).resources.map(({ name }, index): Column<DeviceFit> => ({
      header: name
        .replace("Block ", "")
        .replace("Logic cells", "Cells")
        .replace("Flip-flops", "FFs")
        .replace("Multipliers", "DSPs"),
      numeric: true,
      cell({ resources }) {
        const { used, available } = at(resources, index);
        return (
          <span title={`${whole(used)} of ${whole(available)} ${name}`}>
            {available > 0 ? percent(used / available) : "none"}
          </span>
        );
      },
    })),
  ];
  return <Table label="Devices" columns={columns} rows={devices} />;
}

/** Each instance with what is inside it, and the cells of the chosen one. */
export function Usage({ made: { modules, devices, target } }: { made: Synthesised }): ReactNode {
  const [path, setPath] = useState("");
  const top = at(modules, 0);
  const chosen = modules.find((row) => row.path === path) ?? top;
  const hasArea = target === "liberty";
  return (
    <div className="synthesis-usage">
      <PanelBody>
        {devices.length > 0 && <Devices devices={devices} />}
        <Table<ModuleUsage>
          label="Modules"
          columns={[
            { header: "Module", width: "100%", cell: (row) => <ModuleName row={row} /> },
            ...sizeColumns((row: ModuleUsage) => row.cells, top, hasArea),
          ]}
          rows={modules}
          isSelected={(row) => row === chosen}
          onSelect={(row) => setPath(row.path)}
        />
      </PanelBody>
      <PanelBody>
        <Table<CellUsage>
          label={`Cells in ${chosen.path || chosen.module}`}
          columns={[
            {
              header: "Cell type",
              width: "100%",
              mono: true,
              cell: ({ type }) => <Name>{shortType(type)}</Name>,
            },
            ...sizeColumns((row: CellUsage) => row.count, chosen.cellTypes[0], hasArea),
          ]}
          rows={chosen.cellTypes}
        />
      </PanelBody>
    </div>
  );
}
