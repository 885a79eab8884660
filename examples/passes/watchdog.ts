import { component, struct } from "lateen";

const Settings = struct({ period: 5, spare: 3 });

/** Raises `expired` unless it is kicked in time. See the Passes panel. */
export const Watchdog = component("watchdog", (m) => {
  const kick = m.input(1);
  const settings = m.input(Settings, { init: { period: 20 } });
  const expired = m.output(1);
  const heartbeat = m.output(1);

  const left = m.signal(5, { init: 31 });
  m.if(kick, () => m.sync(left, settings.period))
    .elif(left, () => m.sync(left, left.sub(1)))
    .else(() => m.sync(expired, 1));

  const ticks = m.signal(8);
  m.sync(ticks, ticks.add(1));
  m.comb(heartbeat, ticks.bit(2));
  return { kick, settings, expired, heartbeat };
});

export default Watchdog();
