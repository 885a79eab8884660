import type { NetId, Netlist } from "@lateen/netlist";

/** The nets that carry a picture. A monochrome one has the same net for all three colours. */
export interface VideoSignals {
  readonly hsync: NetId;
  readonly vsync: NetId;
  readonly colours: readonly [red: NetId, green: NetId, blue: NetId];
  /** High for the pixels that are shown. */
  readonly visible: NetId | undefined;
  /** Where all share one word: the bits of it that each has, the most significant first. */
  readonly bits?: VideoBits | undefined;
}

export interface VideoBits {
  readonly hsync: readonly number[];
  readonly vsync: readonly number[];
  readonly colours: readonly (readonly number[])[];
}

/** The TinyVGA board, which Tiny Tapeout's designs drive from `uo_out`. */
const TINY_VGA: VideoBits = {
  hsync: [7],
  vsync: [3],
  colours: [
    [0, 4],
    [1, 5],
    [2, 6],
  ],
};

const ROLES = {
  hsync: "h_?sync|hs",
  vsync: "v_?sync|vs",
  red: "red|r",
  green: "green|g",
  blue: "blue|b",
  pixel: "pixel|video",
  visible: "visible|de|active|display_?on|video_?on",
};

/** Wider words are data that happens to be called `r` or `b`. */
const MAX_COLOUR_WIDTH = 16;

/** Every tile has a `uo_out`, so only one with a signal named like `hsync` is taken for video. */
function findTinyVga({ scopes, nets }: Netlist): VideoSignals | undefined {
  const net = scopes[0]?.ports.find(
    (port) => nets[port.net]?.name === "uo_out" && nets[port.net]?.width === 8,
  )?.net;
  if (net === undefined || !nets.some(({ name = "" }) => /h_?sync/i.test(name))) return undefined;
  return { hsync: net, vsync: net, colours: [net, net, net], visible: undefined, bits: TINY_VGA };
}

/** Finds video outputs by their usual names, such as `vga_hs` or `hSyncN`, as near the top as possible. */
export function findVideoSignals(netlist: Netlist): VideoSignals | undefined {
  return findNamedOutputs(netlist) ?? findTinyVga(netlist);
}

function findNamedOutputs({ scopes, nets }: Netlist): VideoSignals | undefined {
  for (const { ports } of scopes) {
    const find = (role: keyof typeof ROLES, maxWidth: number): NetId | undefined => {
      const pattern = new RegExp(`(^|_)(${ROLES[role]})(_?n|_o|_out)?$`);
      return ports.find(({ direction, net }) => {
        const { name = "", width = 0 } = nets[net] ?? {};
        const words = name.replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase();
        return direction === "output" && width <= maxWidth && pattern.test(words);
      })?.net;
    };
    const [hsync, vsync] = [find("hsync", 1), find("vsync", 1)];
    if (hsync === undefined || vsync === undefined) continue;
    const [red, green, blue] = (["red", "green", "blue"] as const).map(
      (role) => find(role, MAX_COLOUR_WIDTH) ?? find("pixel", MAX_COLOUR_WIDTH),
    );
    if (red === undefined || green === undefined || blue === undefined) continue;
    return { hsync, vsync, colours: [red, green, blue], visible: find("visible", 1) };
  }
  return undefined;
}
