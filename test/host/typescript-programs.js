// TypeScript whose meaning compilers disagree on. Each program calls `log`, and tsc says what it should get.
const LEGACY = { experimentalDecorators: true };
const METADATA = { ...LEGACY, emitDecoratorMetadata: true };
const ASSIGNED = { useDefineForClassFields: false };

const DECORATOR = `const d = (target: any, key?: any, more?: any): any =>
  void log("d", typeof target, key, typeof more === "object" ? Object.keys(more) : more);
const key = (name = "k"): any => (log("key"), name);`;

const REFLECT = `(Reflect as any).metadata = (name: string, value: any) => () =>
  void log(name, [value].flat().map((type: any) => type?.name));
const d = (...args: any[]): any => {};`;

export const PROGRAMS = {
  "a decorated method's computed key": [
    `${DECORATOR} class A { @d [key()]() {} @d static [key("s")]() {} } log(Object.getOwnPropertyNames(A.prototype));`,
    LEGACY,
  ],
  "a decorated field's computed key": [
    `${DECORATOR} class A { @d [key()] = 1; [key("j")] = 2; } log(new A(), new A());`,
    LEGACY,
  ],
  "a decorated accessor field": [
    `${DECORATOR} class A { @d accessor z = 1; @d static accessor y = 2; } const a = new A(); a.z++; log(a.z, A.y);`,
    LEGACY,
  ],
  "an accessor field with a computed key": [
    `${DECORATOR} class A { @d accessor [key()] = 1; } log((new A() as any).k);`,
    LEGACY,
  ],
  "a computed key beside a parameter's decorator": [
    `${DECORATOR} class A { @d [key()]() {} m(@d a: number) {} @d [key("j")](@d b = 1) {} }`,
    LEGACY,
  ],
  "a decorated getter and setter": [
    `${DECORATOR} class A { @d get x() { return 1; } set x(v) {} get y() { return 2; } @d set y(@d v) {} }`,
    LEGACY,
  ],
  "the order of decorators": [
    `const d = (n: number): any => (log("made", n), () => void log("applied", n));
     @d(1) @d(2) class A { @d(3) static s = 1; @d(4) a = 1; constructor(@d(5) x?: any, @d(6) private y?: any) {} @d(7) m(@d(8) z: any) {} }`,
    LEGACY,
  ],
  "a decorator that replaces its class": [
    `const d = (c: any): any => class B extends c { static tag = "B"; };
     @d class A { static tag = "A"; static early = A.tag; static late() { return A.tag; } } log(A.name, A.early, A.late());`,
    LEGACY,
  ],
  "decorated fields that are only declared": [
    `${DECORATOR} abstract class A { @d a!: number; @d declare b: number; @d c?: string; } class B extends A {} log(Object.keys(new B()));`,
    LEGACY,
  ],
  "a decorator that names a private member": [
    `const d = (f: any): any => (target: any) => void log(f(new target.constructor()));
     class A { #x = 3; @d((a: A) => a.#x) m() {} }`,
    LEGACY,
  ],
  "a field's decorator that defines a setter": [
    `const d = (target: any, key: string) => void Object.defineProperty(target, key, { set: (v) => log("set", v) });
     class A { @d a = 1; } log(Object.keys(new A()));`,
    { ...LEGACY, ...ASSIGNED },
  ],
  metadata: [
    `${REFLECT} class B {} @d class A { @d a!: string; @d b!: B; @d c!: number[]; constructor(x: B, y: boolean) {} @d m(p: Date, f: () => void): Promise<B> { return null!; } }`,
    METADATA,
  ],
  "metadata of enums, interfaces and unions": [
    `${REFLECT} enum N { A } enum S { A = "a" } interface I {} class A { @d n!: N; @d s!: S; @d i!: I; @d u!: "a" | "b"; @d v!: string | number; @d async m() {} }`,
    METADATA,
  ],
  "metadata of a nullable type, under strict": [
    `${REFLECT} class A { @d a!: string | null; }`,
    { ...METADATA, strict: true },
  ],
  "metadata of a nullable type, without strict": [
    `${REFLECT} class A { @d a!: string | null; }`,
    { ...METADATA, strict: false },
  ],
  "standard decorators": [
    `const d = (value: any, { kind, name, addInitializer }: any): any => { log(kind, name); addInitializer(() => log("init", name)); };
     @d class A { @d a = 1; @d accessor b = 2; @d m() {} @d static s = 3; @d #p() {} @d c!: number; } log(new A().b);`,
  ],
  "standard decorators beside assigned fields": [
    `const d = (_: any, { kind }: any): any => (kind === "field" ? (v: number) => v + 1 : undefined);
     class A { @d a = 1; b?: number; constructor(public c = 3) {} } log({ ...new A() });`,
    ASSIGNED,
  ],
  "an accessor field": [
    `class A { accessor z = 1; } const a = new A(); a.z++; log(a.z, Object.keys(a));`,
  ],
  "merged namespaces": [
    "namespace A { export const x = 1 } namespace A { export const y = x + 1 } log(A);",
  ],
  "`export let` in a namespace": [
    "namespace A { export let n = 0, m; export const up = () => ++n; export var { p, q: [r] } = { p: 1, q: [2] }; } A.up(); A.n += 5; log(A.up(), A.p, A.r, Object.keys(A));",
  ],
  "nested and merged namespaces": [
    `namespace A.B { export function f() { return 1; } export enum E { X = 2 } }
     namespace A { export const g = () => B.f(); export namespace B { export const h = () => [f(), E.X, { f }.f(), g()]; } } log(A.B.h());`,
  ],
  "a namespace beside a function, a class and an enum": [
    `function f() { return f.n; } namespace f { export const n = 1; } class C {} namespace C { export const c = new C(); }
     enum E { A } namespace E { export const b = E.A + 1; } log(f(), C.c instanceof C, E);`,
  ],
  "a namespace's variable that is shadowed": [
    "const x = 0; namespace A { export const x = 1 } namespace A { const x = 2; export const y = x; export const f = (A: number) => A + y; } log(x, A.y, A.f(1));",
  ],
  "an alias": [
    "namespace A { export const x = 1; export type T = 1 } import y = A.x; import T = A.T; namespace B { export import z = A.x; } log(y, B.z);",
  ],
  "merged enums": [
    'enum E { A = 1, B = A << 1, S = "s", T = `${S}t` } enum E { C = B + 1, D = "abc".length, F = D + C } const enum K { X = 5 } log(E, K.X);',
  ],
  "an enum of constants": ['const p = "a", n = 2; enum E { A = `${p}b`, B = n, C } log(E);'],
  "parameter properties before assigned fields": [
    "class A { b = this.a + 1; c?: number; constructor(public a = 1) {} } log({ ...new A() });",
    ASSIGNED,
  ],
  "parameter properties beside defined fields": [
    "class B { set a(v: number) { log('set'); } } class A extends (B as any) { b = 2; c?: number; declare d: 1; constructor(public a = 1) { log('first'); super(); } } log(Object.keys(new A()));",
  ],
  "assigned fields beside private ones": [
    "class A { a = 1; #p = this.a + 1; b = this.#p; static s = 1; static { log(this.s); } static t = this.s + 1; } log({ ...new A() }, Object.getOwnPropertyNames(new A()), A.t);",
    ASSIGNED,
  ],
  "an old target": [
    "class B { set a(v: number) { log('set', v); } } class A extends (B as any) { a = 1; b!: number; } log(Object.keys(new A()));",
    { target: "es2020" },
  ],
  using: [
    "const r = (n: number) => ({ [Symbol.dispose]: () => log(n) }); { using a = r(1), b = r(2); log(0); }",
  ],
  "casts around a callee": [
    "const o = { m() { return this === o; } }; log((o.m as any)(), o.m!(), (<any>o?.m)(), (o.m satisfies any)());",
  ],
  "the name of a cast function": [
    "const f = (() => {}) as any, C = <any>class {}; log(f.name, C.name);",
  ],
};
