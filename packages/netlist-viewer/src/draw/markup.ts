import { escapeXml } from "@lateen/text";

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

type AttributeValues = Readonly<Record<string, string | number | undefined>>;

/** An element whose `content` is markup already. */
export function element(name: string, attributes: AttributeValues, content = ""): string {
  let markup = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    markup += ` ${key}="${typeof value === "number" ? round(value) : escapeXml(value)}"`;
  }
  return content ? `${markup}>${content}</${name}>` : `${markup}/>`;
}

export function text(
  className: string,
  x: number,
  y: number,
  content: string,
  more?: AttributeValues,
): string {
  return content ? element("text", { class: className, x, y, ...more }, escapeXml(content)) : "";
}

/** A template for path data that rounds its numbers. */
export function pathData(strings: TemplateStringsArray, ...numbers: number[]): string {
  return String.raw(strings, ...numbers.map(round));
}
