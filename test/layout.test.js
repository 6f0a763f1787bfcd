// Imports in src/ point one way, toward the runtime, and make no circle. Imports of types count.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const LAYERS = [
  "runtime",
  "tree",
  "parse",
  "flow",
  "specialize",
  "host",
  "plugin",
  "separability",
  "at-build",
  "tools",
];

const files = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));

const imports = new Map(
  files.map((file) => [
    file,
    [...readFileSync(`src/${file}`, "utf8").matchAll(/ from "(\.[^"]+\.ts)"/g)].map(([, path]) =>
      posix.join(posix.dirname(file), path),
    ),
  ]),
);

const layerOf = (file) => LAYERS.indexOf(file.split("/")[0]);

function reachedFrom(file) {
  const reached = new Set(imports.get(file));
  for (const next of reached) for (const further of imports.get(next)) reached.add(further);
  return reached;
}

test("no file imports from a later layer", () => {
  const wrong = files.filter(
    (file) => layerOf(file) < 0 || imports.get(file).some((to) => layerOf(to) > layerOf(file)),
  );
  expect(wrong).toEqual([]);
});

test("the specializer imports nothing from flow", () => {
  const wrong = files.filter(
    (file) =>
      file.startsWith("specialize/") && imports.get(file).some((to) => to.startsWith("flow/")),
  );
  expect(wrong).toEqual([]);
});

test("no file imports itself through others", () => {
  // An interpreter's cases call each other.
  const checked = files.filter((file) => !file.startsWith("separability/analysis/"));
  expect(checked.filter((file) => reachedFrom(file).has(file))).toEqual([]);
});

test("only the part that loads on demand holds the separability check", () => {
  const built = readdirSync("dist", { recursive: true }).filter((file) => /\.c?js$/.test(file));
  const holdsCheck = (file) => readFileSync(`dist/${file}`, "utf8").includes("function findLeaks");
  expect(built.filter(holdsCheck)).toEqual(["separability.cjs"]);
});
