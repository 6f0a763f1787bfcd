// A generator's module means what it does to TypeScript, whose own output gives the expected values.
import ts from "typescript";
import { load } from "../support/compile.js";
import { program } from "../support/project.js";

const FACTORY = "const h = (tag, props, ...children) => ({ tag, props, children });";
const LEGACY = { experimentalDecorators: true };

const CASES = {
  "standard decorators": [
    {},
    `const log = [];
    const twice = (_, { name, kind }) => (log.push(kind, name), (x) => 2 * x);
    class M { @twice a = 2; accessor b = 1; @twice c!: number; declare d: 1; constructor(public e: number = 1) {} }
    export const value = [{ ...new M() }, new M().b, log];`,
  ],
  "a legacy decorator on a field with no value": [
    LEGACY,
    `const log = [];
    const F = (...args) => void log.push([args[1], typeof args[2]]);
    class M { @F a!: number; @F static s = 1; @F m() {} @F declare d: 1; @F ["c" + 1] = 2 }
    export const value = [log, Object.keys(new M())];`,
  ],
  "legacy decorators that replace a method and a class": [
    LEGACY,
    `const log = [];
    const at = (name) => (log.push("made " + name), (_, key, index) => void log.push([name, key ?? 0, index]));
    const loud = (_, __, { value }) => ({ value() { return value.call(this) + "!" } });
    const wrap = (Base) => class Wrapped extends Base { static is = "wrapped" };
    @wrap export default abstract class M {
      static first = M.name;
      constructor(@at("a") public a = 1, @at("b") b?: number) {}
      @loud m(@at("c") c?: number) { return (M as any).is }
    }
    export const value = [new (M as any)().m(), new (M as any)().a, M.first, log];`,
  ],
  "decorators' metadata": [
    { ...LEGACY, emitDecoratorMetadata: true },
    `const log = [], F = () => {};
    class Without { @F a!: number }
    Reflect.metadata = (key, type) => (_, name) => void log.push([key, name, type.name]);
    class M { @F a!: number; @F b!: Without }
    delete Reflect.metadata;
    export const value = log;`,
  ],
  "fields that an older target assigns": [
    { target: "es2020" },
    `class A { a = 1; set b(x) { this.seen = x } }
    class B extends A { a: number; b = 2; c = this.d + 1; #e() {} static {} constructor(public d = 3) { super() } }
    export const value = { ...new B() };`,
  ],
  "a JSX factory": [
    { jsx: "react", jsxFactory: "h", jsxFragmentFactory: "h.name" },
    `${FACTORY} export const value = <><p a="1" {...{ b: 2 }}>text</p></>;`,
  ],
  "merged enums and namespaces": [
    {},
    `enum K { A = 1 } enum K { Z = 9 } namespace N { export const a = 1 } namespace N { export const b = 2 }
    export const value = [K.A, K.Z, N.a, N.b];`,
  ],
  "import with require": [
    {},
    'import path = require("node:path"); export const value = path.posix.join("a", "b");',
  ],
};

const valueOf = (specifier, files) =>
  program(
    `import { value as v } from "${specifier}"; export const value = run.atBuild(lift(v));`,
    files,
  ).load().value;

const tsconfig = (compilerOptions) => JSON.stringify({ compilerOptions });

test.each(Object.entries(CASES))("%s", (_title, [options, source]) => {
  const compilerOptions = { target: "es2022", ...options, module: "commonjs" };
  const { outputText } = ts.transpileModule(source, { compilerOptions, fileName: "g.tsx" });
  const files = { "g.tsx": source, "tsconfig.json": tsconfig(options) };
  expect(valueOf("./g", files)).toEqual(load(outputText).value);
});

test("the automatic JSX runtime", () => {
  const files = {
    "g.tsx": "export const value = <p>text</p>;",
    "tsconfig.json": tsconfig({ jsx: "react-jsx" }),
    "node_modules/react/jsx-runtime.js": "exports.jsx = (tag, props) => [tag, props];",
  };
  expect(valueOf("./g", files)).toEqual(["p", { children: "text" }]);
});

test("`using`, and `export =`", () => {
  const source = `const value = [];
    { using a = { [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: () => value.push(2) }; value.push(1); }
    export = { value };`;
  expect(valueOf("./g.cjs", { "g.cts": source })).toEqual([1, 2]);
});

test("`paths` in a referenced tsconfig, through one that it extends", () => {
  const files = {
    "tsconfig.json":
      '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
    "tsconfig.node.json":
      '{ "include": ["vite.config.ts"], "compilerOptions": { "paths": { "@/*": ["./other/*"] } } }',
    "tsconfig.app.json": '{ "include": ["main.ts", "src"], "extends": "./base.json" } // the app',
    "base.json": tsconfig({ paths: { "@/*": ["./src/*"] } }),
    "src/g.ts": "export const value = 1;",
    "other/g.ts": "export const value = 2;",
  };
  const source = 'import { value as v } from "@/g"; export const value = run.atBuild(lift(v));';
  const { load, write } = program(source, files);
  expect(load().value).toBe(1);
  write("base.json", tsconfig({ paths: { "@/*": ["./other/*"] } }));
  expect(load().value).toBe(2);
});
