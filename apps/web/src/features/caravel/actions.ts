import {
  FIRST_USER_DEFINED_PAD,
  activeAtPowerOn,
  stagingWrites,
  type PadModes,
  type Write,
} from "@lateen/caravel-model";
import { modeTexts, modeWords, type CaravelAction } from "@lateen/caravel-session";
import * as v from "valibot";
import { callSession } from "../../stores/session";
import { toast, toastError } from "../../ui";
import { act } from "../run/actions";
import { caravelSetup, changeSetup } from "./setup";

const obstacleSchema = v.optional(v.object({ cause: v.string(), fix: v.string() }));

const SUBJECTS: Record<CaravelAction["kind"], string> = {
  write: "The write",
  read: "The read",
  transfer: "The transfer",
  access: "The access",
  frame: "The frame",
  startUp: "Start-up",
  drive: "Driving the pad",
  switch: "Switching",
};

/** Does it at the present end of the run. Tells whether it had its effect, and if not, says why. */
export async function perform(action: CaravelAction): Promise<boolean> {
  const failure = `${SUBJECTS[action.kind]} failed`;
  try {
    await act("caravel.act", action);
    const obstacle = await callSession("caravel.obstacle", undefined, obstacleSchema);
    if (obstacle)
      toast(`${failure}: ${obstacle.cause}`, {
        tone: "warning",
        detail: `To mend it, ${obstacle.fix}.`,
      });
    return !obstacle;
  } catch (error) {
    toastError(failure, error);
    return false;
  }
}

/** Makes these the modes that the start-up firmware gives. */
export function planModes(words: PadModes): void {
  const { modes, userDefines } = caravelSetup.get();
  const powerOn = modeWords(userDefines);
  const planned = Object.entries({ ...modeWords(modes), ...words }).filter(
    ([pad, word]) => !(pad in words) || word !== activeAtPowerOn(Number(pad), powerOn),
  );
  changeSetup({ modes: modeTexts(Object.fromEntries(planned)) });
}

/** A mode that is staged by hand also goes into the hand-off's firmware. */
export async function write(writes: readonly Write[]): Promise<void> {
  if (!(await perform({ kind: "write", bus: caravelSetup.get().bus, writes }))) return;
  const staged = writes.flatMap(([name, word]) => {
    const pad = /^reg_mprj_io_(\d+)$/.exec(name)?.[1];
    return pad ? [[pad, word] as const] : [];
  });
  if (staged.length > 0) planModes(Object.fromEntries(staged));
}

function sameMode(pads: readonly number[], word: number): PadModes {
  return Object.fromEntries(pads.map((pad) => [pad, word]));
}

export function stage(pads: readonly number[], word: number): void {
  void write(stagingWrites(sameMode(pads, word)));
}

export function setPowerOnMode(pads: readonly number[], word: number): void {
  const choosable = pads.filter((pad) => pad >= FIRST_USER_DEFINED_PAD);
  changeSetup({
    userDefines: { ...caravelSetup.get().userDefines, ...modeTexts(sameMode(choosable, word)) },
  });
}

export function transfer(): void {
  void perform({ kind: "transfer", bus: caravelSetup.get().bus });
}

export function runStartUp(): void {
  void perform({ kind: "startUp", setup: caravelSetup.get() });
}
