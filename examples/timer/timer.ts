import { component, flipped } from "lateen";
import { WishboneRegisters, registerMap, wishbone } from "lateen/lib";

/** Open the Register maps panel for the diagrams, the values at the cursor and the C header. */
export const REGISTERS = registerMap("timer", {
  control: {
    description: "Starts the timer and sets its pace.",
    fields: {
      run: { access: "rw", description: "Counts while 1." },
      notify: { access: "rw", description: "Raises irq while expired is set." },
      period: { access: "rw", width: 16, offset: 16, init: 1000, description: "In cycles." },
    },
  },
  status: {
    fields: {
      expired: { access: "w1c", description: "Set at the end of each period." },
      count: { access: "ro", width: 16, offset: 16, description: "Cycles into this period." },
    },
  },
});

export const Timer = component("timer", (m) => {
  const bus = m.port(flipped(wishbone({ addressWidth: 8 })));
  const irq = m.output(1);
  const count = m.signal(16);

  const registers = m.add(WishboneRegisters(REGISTERS, { addressWidth: 8 }));
  const { control, status } = registers.fields;
  m.connect(bus, registers.bus);
  m.comb(status.count, count);
  m.comb(irq, control.notify.and(status.expired.value));

  m.if(control.run, () => {
    m.sync(count, count.add(1));
    m.if(count.add(1).ge(control.period), () => {
      m.sync(count, 0);
      m.comb(status.expired.set, 1);
    });
  });
  return { bus, irq };
});

export default Timer();
