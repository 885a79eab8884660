import { problemCatalogue } from "@lateen/netlist";

export const pdkProblem = problemCatalogue({
  "pdk-lacks": ({ what }: { what: string }) => ({
    message: `These files are not a whole PDK: they have no ${what}.`,
    fix: "Give an installed PDK, a platform folder of OpenROAD-flow-scripts, or a folder with the technology LEF and the cells' LEF, GDS and Liberty files.",
  }),
  "pdk-no-liberty": ({ cell }: { cell: string }) => ({
    message: `No Liberty file among these describes this PDK's cells, such as ${cell}.`,
    fix: "Add the cells' .lib file to the folder, or name it with --liberty.",
  }),
  "pdk-download-failed": ({ url, cause }: { url: string; cause: string }) => ({
    message: `Could not download ${url}: ${cause}.`,
    fix: "Try again, or drop the PDK's folder on the page.",
  }),
  "pdk-download-differs": ({ url }: { url: string }) => ({
    message: `${url} is not the file that Lateen expects: its hash differs. Nothing was kept.`,
  }),
  "pdk-bad-description": ({ file, cause }: { file: string; cause: string }) => ({
    message: `${file} does not describe a process: ${cause}.`,
  }),
});
