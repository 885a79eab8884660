import { USER_SPACE, hexDigits, parseFrame, parseHex } from "@lateen/caravel-model";
import type { CaravelAction } from "@lateen/caravel-session";
import { ChevronDown } from "lucide-react";
import { useState, type FormEvent, type ReactNode } from "react";
import { create } from "zustand";
import { Button, errorMessage, Menu, TextInput } from "../../../ui";
import { perform } from "../actions";

const FRAMES = {
  "Read the maker, product and project ids": "40 01 00 00 00 00 00 00 00",
  "Read the supplies": "48 1a 00",
  "Stage pad 8 as a user output": "90 2d 18 08",
  "Start one transfer": "88 13 01 00",
  "Hold the SoC in reset": "88 0b 01",
  "Release the SoC": "88 0b 00",
  "Pass through to the user flash: JEDEC id": "c2 9f 00 00 00",
};

/** What is typed outlasts a visit to another page. */
const useDrafts = create(() => ({
  frame: FRAMES["Read the maker, product and project ids"],
  address: hexDigits(USER_SPACE, 8),
  data: "",
}));

function useSender(): [error: ReactNode, send: (parse: () => CaravelAction) => void] {
  const [error, setError] = useState<string>();
  const send = (parse: () => CaravelAction): void => {
    try {
      void perform(parse());
      setError(undefined);
    } catch (thrown) {
      setError(errorMessage(thrown));
    }
  };
  const notice = error && (
    <small className="ui-input-error" role="alert">
      {error}
    </small>
  );
  return [notice, send];
}

function Draft({
  name,
  ...rest
}: {
  name: "frame" | "address" | "data";
  "aria-label": string;
  placeholder: string;
}): ReactNode {
  const value = useDrafts((drafts) => drafts[name]);
  return (
    <TextInput
      mono
      {...rest}
      className={name}
      value={value}
      onChange={(event) => useDrafts.setState({ [name]: event.target.value })}
    />
  );
}

export function SpiConsole(): ReactNode {
  const [error, send] = useSender();
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    send(() => ({ kind: "frame", bytes: parseFrame(useDrafts.getState().frame) }));
  };
  const items = Object.entries(FRAMES).map(([label, frame]) => ({
    label,
    onSelect: () => useDrafts.setState({ frame }),
  }));
  return (
    <form aria-label="SPI console" onSubmit={submit}>
      <span>SPI</span>
      <Draft
        name="frame"
        aria-label="Bytes of the frame, in hex"
        placeholder="command address data…"
      />
      <Button type="submit">Send</Button>
      <Menu items={items}>
        <Button variant="ghost">
          Common frames <ChevronDown aria-hidden />
        </Button>
      </Menu>
      {error}
    </form>
  );
}

export function WishboneConsole(): ReactNode {
  const [error, send] = useSender();
  const { address, data } = useDrafts();
  const access = (writes: boolean): void =>
    send(() => ({
      kind: "access",
      address: parseHex(address, 32),
      data: writes ? parseHex(data, 32) : undefined,
    }));
  return (
    <form aria-label="Wishbone console" onSubmit={(event) => event.preventDefault()}>
      <span>Wishbone</span>
      <Draft name="address" aria-label="Address, in hex" placeholder="address" />
      <Button type={data ? "button" : "submit"} onClick={() => access(false)}>
        Read
      </Button>
      <Draft name="data" aria-label="Data, in hex" placeholder="data" />
      <Button type={data ? "submit" : "button"} onClick={() => access(true)}>
        Write
      </Button>
      {error}
    </form>
  );
}
