/** All that needs Babel's syntax trees. The entries load it through `load-compiler.ts`. */
export { stripMarks } from "../plugin/strip/strip.ts";
export { compileInBabel } from "./compile-in-babel.ts";
export { transformSource } from "./transform-source.ts";
export { transformComponent } from "./components/transform-component.ts";
