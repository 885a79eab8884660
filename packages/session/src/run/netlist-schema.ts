import { netlistFault, type Netlist } from "@lateen/netlist";
import * as v from "valibot";

export const netlistSchema: v.GenericSchema<unknown, Netlist> = v.pipe(
  v.custom<Netlist>(() => true),
  v.rawCheck(({ dataset, addIssue }) => {
    const fault = netlistFault(dataset.value);
    if (fault) addIssue({ message: `The design cannot be shown: ${fault}` });
  }),
);
