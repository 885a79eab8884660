import { component, mux, range } from "@lateen/hdl-core";
import { requireCount } from "../require";
import { fromOneHot, lowestBit } from "./encoders";

/**
 * Grants one of `count` requests, in the same cycle. The holder keeps the grant until `done` is high
 * or it stops asking. Then it goes to the back of the line, so nobody waits more than `count - 1` turns.
 */
export const RoundRobinArbiter = component("round_robin_arbiter", (m, count: number) => {
  requireCount(count, "the number of requests");
  const requests = m.input(count);
  const done = m.input(1, { init: 1 });
  const grant = m.output(count);
  const index = m.output(range(count));
  /** The requester at the front of the line and all that follow it before the wrap-around. */
  const front = m.signal(count);

  const preferred = requests.and(front);
  m.comb(grant, lowestBit(mux(preferred, preferred, requests)));
  m.comb(index, fromOneHot(grant));
  // The negation of one bit is that bit and all above it.
  m.if(grant, () => m.sync(front, mux(done, grant.shl(1), grant).neg()));
  return { requests, done, grant, index };
});
