import { bundle, input, output } from "lateen";

/** One transfer of a word at a time: `request` stays high until `ack` answers it. */
export const Bus = bundle({
  request: output(1),
  address: output(32),
  /** The bytes to write; none for a read. */
  writeMask: output(4),
  writeData: output(32),
  readData: input(32),
  ack: input(1),
});
