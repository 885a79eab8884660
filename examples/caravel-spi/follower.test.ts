import {
  Caravel,
  GPIO_MODE_MGMT_STD_BIDIRECTIONAL,
  GPIO_MODE_USER_STD_OUTPUT,
  housekeepingSpi,
} from "lateen/caravel";
import { test } from "lateen/sim";
import { Follower } from "./follower";

const design = Caravel(Follower(), { userProjectId: 0xc0ffee01 });

test("reads the ids and blinks pad 20", design, async (t, chip) => {
  const spi = housekeepingSpi(t);

  // 0x40 reads a stream, here from address 1: maker, product, and four bytes of project id.
  const answer = await spi.frame([0x40, 0x01, 0, 0, 0, 0, 0, 0, 0]);
  const ids = answer
    .slice(2)
    .map((byte) => byte?.toString(16).padStart(2, "0"))
    .join(" ");
  if (ids !== "04 56 11 c0 ff ee 01") throw new Error(`read ${ids}`);

  const counted = [24, 25, 26, 27].map((pad) => [pad, GPIO_MODE_USER_STD_OUTPUT]);
  await spi.configure({ 20: GPIO_MODE_MGMT_STD_BIDIRECTIONAL, ...Object.fromEntries(counted) });

  for (const level of [1, 0, 1, 0, 1]) {
    await spi.write("reg_mprj_datal", level << 20);
    t.expect(chip.pads.bit(20), level);
  }
  t.expect(chip.pads.slice(24, 28), 3);
});
