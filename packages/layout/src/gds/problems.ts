import { problemCatalogue } from "@lateen/netlist";

export const gdsProblem = problemCatalogue({
  "gds-not-gds": ({ file }: { file: string }) => ({
    message: `${file} is not a GDS file: it does not start with a GDSII header.`,
  }),
  "gds-oasis": ({ file }: { file: string }) => ({
    message: `${file} is an OASIS file, which Lateen does not read.`,
    fix: "Save it as GDS, for example with KLayout.",
  }),
  "gds-cut-short": ({ file, byte }: { file: string; byte: number }) => ({
    message: `${file} is cut short: it ends at byte ${byte}, before the end of its library.`,
    fix: "Copy or download it again.",
  }),
  "gds-damaged": ({ file, byte, cause }: { file: string; byte: number; cause: string }) => ({
    message: `${file} is damaged at byte ${byte}: ${cause}.`,
  }),
  "gds-empty": () => ({ message: "This GDS file has no cells." }),
  "gds-cell-twice": ({ file, cell }: { file: string; cell: string }) => ({
    message: `${file} defines the cell ${cell} twice.`,
  }),
  "gds-cell-holds-itself": ({ cell }: { cell: string }) => ({
    message: `The cell ${cell} contains itself.`,
  }),
  "gds-too-many": ({ cell, what, most }: { cell: string; what: string; most: number }) => ({
    message: `${cell} expands to more than ${most.toLocaleString("en")} ${what}, which is the most that Lateen takes.`,
  }),
  "gds-too-far": ({ cell, most }: { cell: string; most: number }) => ({
    message: `${cell} has metal over ${most} µm from its origin, which is too far to check.`,
  }),
  "gds-cannot-hold": ({ what }: { what: string }) => ({
    message: `A GDS file cannot hold ${what}.`,
  }),
  "gds-units-differ": ({ cell, from, to }: { cell: string; from: number; to: number }) => ({
    message: `The cell ${cell} is drawn in ${from} units per µm, and does not fit the layout's ${to}.`,
  }),
  "gds-cell-missing": ({ cell }: { cell: string }) => ({
    message: `The technology's GDS files have no cell ${cell}.`,
    fix: "Add the GDS file that draws it.",
  }),
  "gds-name-taken": ({ cell }: { cell: string }) => ({
    message: `The design is named ${cell}, as is a cell that it uses.`,
    fix: "Rename the top module.",
  }),
  "gds-layer-unmapped": ({ layer }: { layer: string }) => ({
    message: `The technology gives no GDS number for the layer ${layer}.`,
    fix: "Add a layer map to the technology's files.",
  }),
  "file-too-large": ({ file, megabytes }: { file: string; megabytes: number }) => ({
    message: `${file} is over ${megabytes} MB, which is the most that Lateen reads.`,
  }),
  "file-bad-archive": ({ file }: { file: string }) => ({
    message: `${file} is compressed, but is damaged or cut short.`,
    fix: "Copy or download it again.",
  }),
});
