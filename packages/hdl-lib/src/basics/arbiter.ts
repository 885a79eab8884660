import { component, mux, range } from "@lateen/hdl-core";
import { whenProvedAlone } from "../proofs/streams";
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

  whenProvedAlone(m, () => {
    m.assert(grant.and(requests.not()).eq(0), "grants only what is asked for");
    m.assert(grant.countOnes().eq(requests.any()), "grants exactly one while any ask");
    m.if(grant, () => m.assert(grant.bitSelect(index, 1), "index names the holder"));
    const holder = m.signal(count);
    m.sync(holder, mux(done, 0, grant));
    m.if(holder.and(requests), () => m.assert(grant.eq(holder), "the holder keeps the grant"));

    const watched = m.anyConstant(range(count));
    const turnsWaited = m.signal(range(count + 1));
    const isWaiting = requests.and(grant.not()).bitSelect(watched, 1);
    m.sync(turnsWaited, mux(isWaiting, turnsWaited.add(done), 0));
    const first = lowestBit(front);
    const turnsAhead = watched.sub(fromOneHot(first)).mod(count);
    m.assert(turnsWaited.add(turnsAhead).lt(count), "nobody waits more than count - 1 turns");
    const isOrderly = front.eq(first.neg().slice(0, count)).and(holder.eq(0).or(holder.eq(first)));
    m.assert(isOrderly, "the line starts at one place, the holder's if there is one");
    m.cover(turnsWaited.eq(count - 1), "somebody waits for all the others");
  });
  return { requests, done, grant, index };
});
