import { hexOf, MOST_RECORDED } from "@lateen/isa";
import type { ReactNode } from "react";
import { setCursor } from "../../stores/selection";
import { Banner, Button, classes, ToneIcon } from "../../ui";
import type { Followed } from "./program.worker";
import { useProgram } from "./state";

export const countText = (count: number): string =>
  `${count.toLocaleString("en")} instruction${count === 1 ? "" : "s"}`;

function DifferenceCard({
  difference,
}: {
  difference: NonNullable<Followed["difference"]>;
}): ReactNode {
  const { index, pc, text, comparisons, time } = difference;
  const isOtherProgram = comparisons.some(
    ({ what, model, processor }) => what === "instruction" && model !== processor,
  );
  const show = (): void => {
    useProgram.setState({ listingAround: undefined });
    setCursor(time - 1n);
  };
  return (
    <>
      <Banner tone="danger" action={<Button onClick={show}>Go there</Button>}>
        The processor differs at instruction {(index + 1).toLocaleString("en")}, at {hexOf(pc)}:{" "}
        <code>{text}</code>
        {isOtherProgram && ". If this run has another program, choose that, or No program."}
      </Banner>
      <table className="program-difference">
        <thead>
          <tr>
            <td />
            <th>Description</th>
            <th>Processor</th>
          </tr>
        </thead>
        <tbody>
          {comparisons.map(({ what, model, processor }) => (
            <tr key={what} className={classes(model === processor && "muted")}>
              <th>
                {what} {model !== processor && <ToneIcon tone="danger" label="differs" />}
              </th>
              <td className="mono">{model}</td>
              <td className="mono">{processor}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

/** What stands between the processor and a clean result, if anything does. */
export function Verdict(): ReactNode {
  const followed = useProgram((state) => state.followed);
  const obstacle = useProgram((state) => state.obstacle);
  if (obstacle) return <Banner tone="warning">{obstacle}</Banner>;
  if (followed?.difference) return <DifferenceCard difference={followed.difference} />;
  if (!followed?.closed) return null;
  return (
    <Banner tone="warning">
      Only the first {countText(MOST_RECORDED)} are followed here. A bench can check more.
    </Banner>
  );
}
