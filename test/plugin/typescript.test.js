// TypeScript in a bracket is erased, and leaves the code that JavaScript would.
import { run, show } from "staged-js";
import { compileAndLoad } from "../support/compile.js";

const codeOf = (expression) =>
  compileAndLoad(
    `import { $, bracket, type Code } from "staged-js";
     type Alias = number;
     export const code = ${expression};`,
    {
      filename: "example.ts",
      presets: [["@babel/preset-typescript", { allowDeclareFields: true }]],
    },
  ).code;

test.each([
  ["(a: number, b?: Alias, ...c: Code[]): void => {}", "(a, b, ...c) => {}"],
  ["<const T extends object = {}>({ a }: T, [b]: T[] = []) => a", "({ a }, [b] = []) => a"],
  ["function (this: Date, a: unknown): asserts a is string {}", "function (a) {}"],
  ["(a) => [a as Alias, <Alias>a, a!, a satisfies Alias, a as const]", "(a) => [a, a, a, a, a]"],
  [
    "(a) => [a<Alias>, a<Alias>(), new a<Alias>(), a<Alias>``, a?.<Alias>()]",
    "(a) => [a, a(), new a(), a``, a?.()]",
  ],
  [
    "(a) => [(a + 1 as Alias) * 2, (a.b as any)(), a?.b!.c, (a?.b)!.c, (a?.b as any).c]",
    "(a) => [(a + 1) * 2, a.b(), a?.b.c, (a?.b).c, (a?.b).c]",
  ],
  [
    "(a) => { (a as any) = 1; a!++; [(a as any)] = []; for ((a as any) of []); }",
    "(a) => { a = 1; a++; [a] = []; for (a of []); }",
  ],
  ["() => ({} as Alias)", "() => ({})"],
  [
    "() => { let a!: Alias; try {} catch (error: unknown) {} }",
    "() => { let a; try {} catch (error) {} }",
  ],
  [
    "() => { type A = 1; interface B {} declare const c: A; declare function d(): B; declare class E {} }",
    "() => {}",
  ],
  [
    "() => { function f(a: 1): 1; function f(a: 2): 2; function f(a: any) {} }",
    "() => { function f(a) {} }",
  ],
  [
    "(a) => { let b: typeof a; $(bracket.block((): void => { let c: typeof b; })); }",
    "(a) => { let b; $(bracket.block(() => { let c; })); }",
  ],
  ["(a: Alias) => $(bracket(a as Alias) as Code<typeof a>)!", "(a) => a"],
  ["(a: Alias) => { $([bracket(a++)] as Code[]) as void; }", "(a) => { a++; }"],
  ["(a: Alias) => ($.ref<Alias>(bracket(a))!.value as Alias) = 1", "(a) => a = 1"],
  [
    `class A<T> extends Map<T, T> implements Iterable<[T, T]> {
       declare a: T; private readonly b?: T; static override c!: T; [key: string]: any;
       constructor(); constructor(a?: T) { super(); }
       public d?<U>(): void; protected get e(): T { return this.a; }
     }`,
    "class A extends Map { b; static c; constructor(a) { super(); } get e() { return this.a; } }",
  ],
  [
    "() => { abstract class A { abstract a: 1; abstract b(): void; c() {} } }",
    "() => { class A { c() {} } }",
  ],
])("%s", (typed, plain) => {
  const code = codeOf(`bracket(${typed})`);
  expect(show(code)).toBe(show(codeOf(`bracket(${plain})`)));
  expect(run(code, { backend: "closures" })).toHaveLength(run(code, { backend: "eval" }).length);
});

describe.each(["eval", "closures"])("on %s", (backend) => {
  test("an enum, a namespace and a parameter property of the generator persist", () => {
    const code = codeOf(`(() => {
      class Maker { constructor(private size: number) {} make = () => bracket([Side.Right, Units.inch, this.size]); }
      return () => new Maker(3).make();
    })();
    enum Side { Left, Right }
    namespace Units { export const inch = 2.54; }`);
    expect(run(code(), { backend })).toEqual([1, 2.54, 3]);
  });

  test("an import that only a bracket uses is not dropped as a type", () => {
    const code = codeOf('bracket(posix.sep);\nimport { posix, type ParsedPath } from "node:path"');
    expect(run(code, { backend })).toBe("/");
  });

  test("a declared variable is a global", () => {
    const code = codeOf(
      "bracket([typeof missing, parseInt('7')]);\ndeclare const missing: 1;\ndeclare function parseInt(text: string): number",
    );
    expect(run(code, { backend })).toEqual(["undefined", 7]);
  });

  test("a macro may be named in a type, or cast", () => {
    const code = codeOf("(bracket as typeof bracket)(1 + 1);\ntype Splice = typeof $");
    expect(run(code, { backend })).toBe(2);
  });
});
