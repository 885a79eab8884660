declare module "wavedrom" {
  const wavedrom: {
    renderAny(index: number, source: object, skins: object): unknown[];
    readonly waveSkin: object;
    readonly onml: { stringify(tree: unknown[]): string };
  };
  export default wavedrom;
}
