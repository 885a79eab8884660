import type { LoadListener } from "@lateen/yosys";
import type { CallContext } from "../../rpc";

/** In a worker: shows the download of Yosys as the call's progress, a percent at a time. */
export function loadReporter({ progress }: CallContext): LoadListener {
  let shown = -1;
  return (fraction) => {
    const percent = Math.floor(fraction * 100);
    if (percent === shown) return;
    shown = percent;
    progress(fraction < 1 ? { message: "Loading Yosys", fraction } : { message: "" });
  };
}
