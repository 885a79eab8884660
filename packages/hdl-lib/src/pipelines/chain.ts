import { component, flipped, shapeOf } from "@lateen/hdl-core";
import type { Data, Design, Value } from "@lateen/hdl-core";
import { flow, stream, type Flow } from "../streams/stream";

/** What can be chained: a design with a stream or flow in, and one out. */
interface Link {
  readonly input: Flow<Data>;
  readonly output: Flow<Data>;
}

/** The input of one link and the output of another, with the lines that the links share. */
type Spanning<First extends Link, Last extends Link> = Omit<First & Last, "input" | "output"> & {
  readonly input: First["input"];
  readonly output: Last["output"];
};

type After<Previous extends Link> = Link & { readonly input: Previous["output"] };

/** The inputs of cancellable controls that go to every link. */
const SHARED_LINES = ["stop", "combinational"] as const;

/**
 * Controls one after another, as one control. Their latencies add up.
 *
 * @example
 * const design = Chain(Unbuffered(square), BufferedHandshake(round));
 */
export function Chain<A extends Link, B extends After<A>>(
  ...links: [Design<A>, Design<B>]
): Design<Spanning<A, B>>;
export function Chain<A extends Link, B extends After<A>, C extends After<B>>(
  ...links: [Design<A>, Design<B>, Design<C>]
): Design<Spanning<A, C>>;
export function Chain<A extends Link, B extends After<A>, C extends After<B>, D extends After<C>>(
  ...links: [Design<A>, Design<B>, Design<C>, Design<D>]
): Design<Spanning<A, D>>;
export function Chain<A extends Link>(...links: [Design<A>, ...Design<A>[]]): Design<A>;
export function Chain(...links: [Design<Link>, ...Design<Link>[]]): Design<Link> {
  return component("chain", (m) => {
    const added = links.map((link, index) => m.add(link, { name: `link${index}` }));
    const [first, last] = [added[0], added.at(-1)] as [Link, Link];
    const like = (end: Flow<Data>): ReturnType<typeof flow<Data>> =>
      ("ready" in end ? stream : flow)(shapeOf(end.data));
    const input = m.port(flipped(like(first.input)));
    const output = m.port(like(last.output));

    let previous = input;
    for (const link of added) {
      m.connect(previous, link.input);
      previous = link.output;
    }
    m.connect(previous, output);

    const shared: Partial<Record<(typeof SHARED_LINES)[number], Value>> = {};
    for (const link of added as (Link & typeof shared)[]) {
      for (const name of SHARED_LINES) {
        const line = link[name];
        if (line && line.width > 0) m.connect((shared[name] ??= m.input(line.width)), line);
      }
    }
    return { input, output, ...shared };
  })();
}
