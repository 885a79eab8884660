import { bitFieldDiagrams, cHeader, findRegisterMaps } from "@lateen/hdl-lib";
import { Download, Rows3 } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { Button, EmptyState, Select, Spacer, Toolbar, download, toastError } from "../../ui";
import { RegisterCard } from "./RegisterCard";
import "./registers.css";

function save(fileName: string, write: () => string): void {
  try {
    download(fileName, write());
  } catch (error) {
    toastError(`Could not write ${fileName}`, error);
  }
}

export default function RegisterMapsPanel(): ReactNode {
  const netlist = useDesign((design) => design.netlist);
  const maps = useMemo(() => (netlist ? findRegisterMaps(netlist) : []), [netlist]);
  const labels = maps.map(({ map, path }) => (path ? `${map.name} in ${path}` : map.name));
  const [chosen, choose] = useState<string>();
  const index = Math.max(0, labels.indexOf(chosen ?? ""));
  const placed = maps[index];
  if (!placed) {
    return (
      <EmptyState icon={Rows3} title="This design has no register map">
        Describe one with <code>registerMap</code> from <code>lateen/lib</code>, and its diagrams,
        values and C header appear here. The timer example shows how.
      </EmptyState>
    );
  }
  const { map } = placed;
  const diagrams = (): string => JSON.stringify(bitFieldDiagrams(map), null, 2);
  return (
    <>
      <Toolbar label="Register maps">
        <Select
          label="Register map"
          value={labels[index]}
          options={labels.map((label) => ({ value: label, label }))}
          onChange={choose}
        />
        <Spacer />
        <Button variant="ghost" icon={Download} onClick={() => save(`${map.name}.json`, diagrams)}>
          WaveJSON
        </Button>
        <Button
          variant="ghost"
          icon={Download}
          onClick={() => save(`${map.name}.h`, () => cHeader(map))}
        >
          C header
        </Button>
      </Toolbar>
      <div className="register-cards" tabIndex={0}>
        {map.registers.map((register) => (
          <RegisterCard key={register.name} placed={placed} register={register} />
        ))}
      </div>
    </>
  );
}
