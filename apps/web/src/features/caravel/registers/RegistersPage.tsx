import { hexDigits, registersOf, spiAddresses, type Register } from "@lateen/caravel-model";
import { useState, type ReactNode } from "react";
import { PanelBody, Table, TextInput, Toolbar, type Column } from "../../../ui";
import { hexOf } from "../HexInput";
import { usePanel } from "../panel-state";
import type { ChipView } from "../use-chip";
import { RegisterDetail } from "./RegisterDetail";

function matches({ name, about, address, spi }: Register, query: string): boolean {
  const text = `${name} ${about} ${hexDigits(address, 8)}`.toLowerCase();
  const words = query.toLowerCase().replaceAll("0x", "").split(/\s+/);
  return words.every(
    (word) => text.includes(word) || spi.some((byte) => hexDigits(byte, 2) === word),
  );
}

export function RegistersPage({ chip }: { chip: ChipView }): ReactNode {
  const [query, setQuery] = useState("");
  const chosen = usePanel((panel) => panel.register);
  const registers = registersOf(chip.state.chip);
  const register = registers.find(({ name }) => name === chosen);
  const rows = registers.filter((known) => matches(known, query));
  const columns: Column<Register>[] = [
    { header: "Register", mono: true, cell: ({ name }) => name },
    { header: "SPI", mono: true, cell: spiAddresses },
    { header: "Wishbone", mono: true, cell: ({ address }) => hexDigits(address, 8) },
    {
      header: "Value",
      mono: true,
      numeric: true,
      cell: ({ name, width }) => hexOf(chip.state.register(name), width),
    },
  ];
  return (
    <div className="caravel-split">
      <div className="caravel-register-list">
        <Toolbar label="Registers">
          <TextInput
            type="search"
            aria-label="Find a register"
            placeholder="Find by name, purpose or address"
            value={query}
            onChange={(event) => setQuery(event.target.value)}
          />
        </Toolbar>
        <PanelBody>
          <Table
            label="Registers"
            columns={columns}
            rows={rows}
            isSelected={(row) => row === register}
            onSelect={({ name }) => usePanel.setState({ register: name })}
          />
          {rows.length === 0 && <p className="ui-heading">No register matches.</p>}
        </PanelBody>
      </div>
      {register && <RegisterDetail key={register.name} chip={chip} register={register} />}
    </div>
  );
}
