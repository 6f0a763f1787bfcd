/** All that needs Babel's syntax trees. The entries load it through `load-compiler.ts`. */
export { compileFile } from "./compile-file.ts";
export { transformSource } from "./transform-source.ts";
export { transformComponent } from "./components/transform-component.ts";
