import * as v from "valibot";

/** A setting of this browser, or `undefined` if it is absent, unreadable or of another version. */
export function loadPreference<T>(key: string, schema: v.GenericSchema<unknown, T>): T | undefined {
  try {
    return v.parse(schema, JSON.parse(localStorage.getItem(`lateen.1.${key}`) ?? ""));
  } catch {
    return undefined;
  }
}

export function savePreference(key: string, value: unknown): void {
  try {
    localStorage.setItem(`lateen.1.${key}`, JSON.stringify(value));
  } catch {
    // Without storage the setting lasts for this visit, which is not worth an alarm.
  }
}
