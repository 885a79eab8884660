import type { Scene } from "@lateen/layout";
import { Layers } from "lucide-react";
import type { CSSProperties, ReactNode } from "react";
import { useTokens } from "../../theme";
import { Button, Checkbox, EmptyState, PanelBody, Toolbar } from "../../ui";
import { hexOf, layerLook } from "./draw/look";
import "./layout.css";
import { isLayerShown, sceneOf, useLayoutView } from "./state";

function showWhere({ layers }: Scene, shows: (layer: Scene["layers"][number]) => boolean): void {
  const layerChoices = Object.fromEntries(layers.map((layer) => [layer.name, shows(layer)]));
  useLayoutView.setState({ layerChoices });
}

function LayerRow({ scene, index }: { scene: Scene; index: number }): ReactNode {
  const isShown = useLayoutView(({ layerChoices }) => isLayerShown(scene, index, layerChoices));
  const tokens = useTokens();
  const layer = scene.layers[index];
  if (!layer) return null;
  const { name, numbers } = layer;
  const toggle = (shows: boolean): void =>
    useLayoutView.setState(({ layerChoices }) => ({
      layerChoices: { ...layerChoices, [name]: shows },
    }));
  const style = { "--layer": hexOf(layerLook(layer, tokens).colour) } as CSSProperties;
  return (
    <li style={style}>
      <Checkbox label={name} checked={isShown} onChange={toggle} />
      {numbers !== name && <small className="mono">{numbers}</small>}
      <Button
        variant="ghost"
        aria-label={`Only ${name}`}
        onClick={() => showWhere(scene, (one) => one === layer)}
      >
        Only
      </Button>
    </li>
  );
}

export default function LayersPanel(): ReactNode {
  const scene = useLayoutView(sceneOf);
  if (!scene) return <EmptyState icon={Layers} title="No layout yet" />;
  const topDown = scene.layers.map((layer, index) => ({ ...layer, index })).reverse();
  const list = (layers: typeof topDown): ReactNode => (
    <ul className="layout-layers">
      {layers.map(({ name, index }) => (
        <LayerRow key={name} scene={scene} index={index} />
      ))}
    </ul>
  );
  const minor = topDown.filter(({ isMinor }) => isMinor).reverse();
  return (
    <>
      <Toolbar label="Layers">
        <Button variant="ghost" onClick={() => useLayoutView.setState({ layerChoices: {} })}>
          Usual
        </Button>
        <Button
          variant="ghost"
          onClick={() =>
            showWhere(scene, ({ kind, rank }) => (kind === "metal" || kind === "cut") && rank > 0)
          }
        >
          Wires
        </Button>
        <Button variant="ghost" onClick={() => showWhere(scene, () => false)}>
          None
        </Button>
      </Toolbar>
      <PanelBody>
        {list(topDown.filter(({ isMinor }) => !isMinor))}
        {minor.length > 0 && (
          <details className="layout-minor">
            <summary>Implants, pins and markers</summary>
            {list(minor)}
          </details>
        )}
      </PanelBody>
    </>
  );
}
