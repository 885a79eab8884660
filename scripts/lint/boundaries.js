// Lint rules that keep imports flowing one way. A package or a feature of the page may import only
// those in earlier rows of layers.json, so neither can form a cycle.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(ROOT + path, "utf8"));
const LAYERS = readJson("scripts/lint/layers.json");

/** A rule from a function that says what is wrong with one import, if anything is. */
function importRule(faultOf) {
  return {
    create(context) {
      const file = relative(ROOT, context.filename).replaceAll(sep, "/");
      const check = ({ source }) => {
        const specifier = source?.value ?? source?.quasis?.[0].value.cooked;
        if (typeof specifier !== "string") return;
        const target = specifier.startsWith(".")
          ? posix.join(posix.dirname(file), specifier)
          : undefined;
        const message = faultOf(file, specifier, target);
        if (message) context.report({ node: source, message });
      };
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportNamedDeclaration: check,
        ExportAllDeclaration: check,
        TSImportType: check,
        // This is how a worker is named.
        NewExpression({ callee, arguments: [source, base] }) {
          if (callee.name === "URL" && base?.object?.type === "MetaProperty") check({ source });
        },
      };
    },
  };
}

function layerFault(layers, from, to) {
  const [own, other] = [from, to].map((name) => layers.findIndex((row) => row.includes(name)));
  if (own < 0 || other < 0) return `Give ${own < 0 ? from : to} a row in scripts/lint/layers.json.`;
  return other < own
    ? undefined
    : `${from} may import only from earlier rows of scripts/lint/layers.json, and ${to} is not in one.`;
}

const homeOf = (path) => /^(?:packages|apps)\/[^/]+/.exec(path)?.[0];

function packageFault(file, specifier, target) {
  const home = homeOf(file);
  const isPastIndex =
    target === undefined
      ? /^@lateen\/.*\//.test(specifier)
      : homeOf(target) && homeOf(target) !== home;
  if (isPastIndex) return "Import another package only through its index.";
  const isOwnPackage = specifier.startsWith("@lateen/");
  if (home && isOwnPackage && !readJson(`${home}/package.json`).dependencies?.[specifier]) {
    return `Add ${specifier} to the dependencies of ${home}/package.json.`;
  }
  if (!home?.startsWith("packages/")) return undefined;
  if (isBuiltin(specifier) || /^(node:|react(-dom)?(\/|$))/.test(specifier))
    return "Packages run both in Node and in a worker.";
  if (/^lateen(\/|$)/.test(specifier) || target?.startsWith("api/"))
    return "The public entries are built on the packages, not the reverse.";
  return isOwnPackage
    ? layerFault(LAYERS.packages, posix.basename(home), posix.basename(specifier))
    : undefined;
}

const PAGE_ENTRIES = ["apps/web/src/main.tsx", "apps/web/src/features/index.ts"];
const featureOf = (path) => /^apps\/web\/src\/features\/([^/.]+)(?:\/|$)/.exec(path)?.[1];

function featureFault(file, _, target = "") {
  const [from, to] = [featureOf(file), featureOf(target)];
  if (!to || from === to || PAGE_ENTRIES.includes(file)) return undefined;
  return from
    ? layerFault(LAYERS.features, from, to)
    : "Features build on the rest of the page, not the reverse.";
}

export default {
  meta: { name: "lateen" },
  rules: {
    "package-boundaries": importRule(packageFault),
    "feature-layers": importRule(featureFault),
  },
};
