import { verilogIdentifier } from "@lateen/hdl-core";
import { Editor } from "../database/editor";
import type { Layout } from "../database/layout";

/** A name as one word of DEF or LEF. Only the index of a port's bit stays unescaped. */
export function escapeName(name: string, isBit = false): string {
  const [, stem = name, index = ""] = (isBit && /^(.+)(\[\d+\])$/s.exec(name)) || [];
  const escaped = stem.replace(/[\\[\]/#;()*"+%]/g, "\\$&").replace(/\s/g, "_");
  return (escaped === "-" ? "\\-" : escaped) + index;
}

/**
 * The layout with its instances and nets named as a Verilog file will name them, which cannot hold
 * every character. All the files that are written from it then agree.
 */
export function withPortableNames(layout: Layout): Layout {
  const editor = new Editor(layout);
  const ports = new Set(layout.ports.map(({ name }) => name));
  const renamed = <Named extends { name: string }>(item: Named): Named => {
    const spelt = verilogIdentifier(item.name).replace(/^\\(.*) $/s, "$1");
    return spelt === item.name || ports.has(item.name)
      ? item
      : { ...item, name: editor.freshName(spelt) };
  };
  return { ...layout, instances: layout.instances.map(renamed), nets: layout.nets.map(renamed) };
}
