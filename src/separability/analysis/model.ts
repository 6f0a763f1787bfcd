/**
 * What the flow analysis knows of a program: abstract values, and the contours that make them.
 *
 * Everything exists in two layers. The outside layer runs whole files and checks nothing. Each
 * time that it meets an escape under a binder, the inside layer runs that escape again. What the
 * inside layer allocates is therefore the escape's own, and whatever else it reaches is older, even
 * if recursion made both at one place in the source.
 */
import type { Node } from "../../plugin/syntax/nodes.ts";
import type { File } from "../imports/files.ts";
import type { Project } from "../imports/project.ts";
import type { Pool, Solver } from "./pools.ts";

/** The values that an expression or a location may have. Primitives are left out. */
export type Values = Pool<Value>;

export const CODE = { kind: "code" } as const;

export type Value = typeof CODE | Builtin | Thing;

/** A function whose effect the analysis knows without its source. */
export interface Builtin {
  readonly kind: "builtin";
  readonly model: Model;
  /** What can be had from it, if that may be the escape's own. */
  readonly holds?: Values;
}

export type Model = (site: Site, call: Call) => void;

/** A property's name, or one of the symbols below. */
export type Key = string | symbol;

/** Any computed key; the items of an array or a set; the values of a map. */
export const ANY = Symbol("any");
/** A computed key where a method may be meant, as in `this[name]`. It is only read. */
export const ANY_METHOD = Symbol("any method");
export const MAP_KEYS = Symbol("map keys");
/** Objects whose properties show through, unless the thing declares the same key. */
export const PROTOTYPES = Symbol("prototypes");
/** Objects whose properties show through in any case. */
export const MIXINS = Symbol("mixins");
/** What went into an unknown value. */
export const SOURCES = Symbol("sources");
/** A superclass without source, which lends its methods and nothing else. */
export const BASES = Symbol("bases");

export interface Properties {
  readonly isInside: boolean;
  readonly fields: Map<Key, Values>;
  /** What reading each key gives, inherited values included. */
  readonly reads: Map<Key, Values>;
  readonly declared: Set<Key>;
}

export interface Plain extends Properties {
  /** Iterators count as arrays. A prototype is that of a class or of a function. */
  readonly kind: "object" | "prototype" | "array" | "set" | "map";
  /** A module's exports are looked for only when they are read. It adds them to `values`. */
  readonly supply?: (key: Key, values: Values) => void;
}

export interface Closure extends Properties {
  readonly kind: "function";
  /** A function, a field or a static block. */
  readonly node: Node;
  readonly contour: Contour;
  readonly home?: Home;
}

/** The object or class that a method belongs to. */
export interface Home {
  readonly receivers: Values;
  /** What `super.name` reads. */
  readonly inherited: Values;
  /** What `super()` calls. */
  readonly superclass?: Values;
}

export interface Class extends Properties {
  readonly kind: "class";
  readonly instances: Values;
  readonly superclass: Values;
  readonly fieldInitializers: Closure[];
  initializer?: Closure;
}

/** Where a value without source comes from. A call in a path is written `()`. */
export type Origin =
  | { readonly from: "caller" }
  | { readonly from: "global"; readonly path: readonly string[] }
  | {
      readonly from: "import";
      readonly specifier: string;
      readonly importer?: string;
      readonly path: readonly string[];
    }
  /** A function of the project that is taken at its mark's word. */
  | {
      readonly from: "mark";
      readonly filename?: string;
      readonly givesData: boolean;
      readonly path: readonly string[];
    };

export interface Unknown extends Properties {
  readonly kind: "unknown";
  readonly origin: Origin;
  /** Whether nobody else can hold it. */
  readonly isFresh: boolean;
  /** True of what callers pass to a `@separable` function. */
  readonly mayBeCode: boolean;
}

export type Thing = Plain | Closure | Class | Unknown;

export const isThing = (value: Value): value is Thing =>
  value.kind !== "code" && value.kind !== "builtin";

export interface Call {
  readonly receiver: Values;
  readonly args: readonly Values[];
  /** The arguments from the first spread on. */
  readonly rest?: Values;
  readonly result: Values;
  readonly isNew?: boolean;
}

/** A part of the generator that must be weakly separable. */
export interface Region {
  readonly node: Node;
  /** What puts it under that duty, and where. */
  readonly reason: string;
  readonly reasonNode: Node;
  /** The name of the `@separable` declaration, if that is the reason. */
  readonly marked?: string;
}

/** The variables of one abstract run of a function, of the module, or of an escape. */
export interface Contour {
  readonly world: World;
  /** The file that its syntax is in. */
  readonly file: File;
  /** The file whose top level, or whose unseen caller, began the calls that lead here. */
  readonly startedIn: File;
  /** The node whose variables it holds. An escape has none. */
  readonly owner: Node | undefined;
  /** The stage that it runs in. */
  readonly level: number;
  readonly isInside: boolean;
  /** The contour around it in the source. One that is shared between calls can have several. */
  readonly parent: Contour | Pool<Contour> | undefined;
  readonly variables: Map<Node | string, Values>;
  readonly returned: Values;
  readonly thrown: Pool<Throw>;
  /** The contours that it enters; kept for the inside layer only. */
  readonly steps: Step[];
  readonly region?: Region;
  /** What a generator function gives. */
  iterator?: Plain;
  /** The call that a private contour was made for. */
  call?: { readonly closure: Closure; readonly caller: Contour; readonly depth: number };
}

export interface Place {
  readonly file: File;
  readonly node: Node;
}

export interface Step extends Place {
  readonly contour: Contour;
  /** Whether it goes under another binder, where there is a region of its own. */
  readonly isNested: boolean;
}

export interface Context {
  readonly contour: Contour;
  /** Where exceptions go: to the contour, or to a `catch`. */
  readonly thrown: Pool<Throw>;
}

export interface Site extends Context {
  readonly node: Node;
}

export interface Throw {
  readonly site: Site;
  readonly values: Values;
}

/** Something that the inside layer did, and that is a leak if its values turn out to carry code. */
export type Effect = { readonly site: Site; readonly values: Values } & (
  | { readonly kind: "assign" | "store" | "throw" | "yield" | "run" }
  | { readonly kind: "persist"; readonly isCalled: boolean }
  | { readonly kind: "call"; readonly origin: Origin; readonly isResolved: boolean }
  /** A call of what some caller passed in. That caller answers for it, unless a module kept it. */
  | { readonly kind: "callback"; readonly callee: Unknown }
);

export interface Definition {
  readonly file: File;
  readonly value: Closure | Class;
}

/** What one run of the analysis keeps for a file. */
export interface FileState {
  readonly top: Contour;
  /** How many more nodes the calls that begin here may analyse in private contours. */
  budget: number;
  /** The methods of its classes, by name. */
  readonly methods: Map<Key, Values>;
  /** False if it is only imported by the files that are being checked. */
  readonly isChecked: boolean;
  /** Whether unseen code is taken to call it. Until then, its definitions wait here. */
  isOpen: boolean;
  readonly definitions: Definition[];
  /** Whether it is being checked, or stages, itself or through its imports. */
  readonly isStaging: boolean;
  /** While the outside layer stays out of it: the calls to make if an escape comes to need it. */
  skipped: (() => void)[] | undefined;
}

export interface World {
  readonly project: Project;
  readonly files: Map<File, FileState>;
  readonly solver: Solver;
  /** The values of a primitive. Nothing is ever added. */
  readonly nothing: Values;
  readonly code: Values;
  /** Some function of another module. */
  readonly stranger: Unknown;
  /** Stands for what was skipped to save fuel. Like an unknown global, it must not be given code. */
  readonly opaque: Unknown;
  readonly effects: Effect[];
  /** The contours in which regions begin. */
  readonly roots: Contour[];
  readonly externals: Map<string, Unknown>;
  /** Every exception of the outside layer, where any `catch` may get any of them. */
  readonly thrown: Pool<Throw>;
  /** The names for which some file has a getter or a setter. */
  readonly accessors: Set<Key>;
  /** Functions and classes that may turn out to have no caller in their file. */
  readonly definitions: Definition[];
  readonly usages: Map<Node, Usage>;
  /** Whether the outside layer stays out of some files, to save fuel. */
  readonly skipsFiles: boolean;
  /** Whether calls share contours wherever they can, to save fuel. */
  readonly sharesAll: boolean;
  /** What unseen callers pass to the files that are only imported. */
  readonly unseenArguments: Set<Value>;
  /** The fields that the outside layer has written to, as opposed to made with their object. */
  readonly storedInto: Set<Values>;
  /** Only for the coarse analysis: the nodes that it enters, and what stands for all the rest. */
  readonly coarse?: { readonly staged: ReadonlySet<Node>; readonly rest: Unknown };
  /** Called with the values of each expression and declaration of the outside layer. */
  readonly observe: (site: Site, values: Values) => void;
}

export interface Usage {
  readonly size: number;
  /** The number of private contours, outside and inside, by the file in which their calls began. */
  readonly counts: Map<File, [number, number]>;
  readonly shared: Map<Node | undefined, Map<string, Invocation>>;
  isCalled: boolean;
}

export interface Invocation {
  readonly contour: Contour;
  readonly receiver: Values;
  readonly args: readonly Values[];
  readonly rest: Values;
  readonly closures: Set<Closure>;
}
