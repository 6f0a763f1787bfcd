/**
 * The template format: what the plugin writes and the runtime reads.
 *
 * Libraries publish compiled code, so this is a stored format. A number here never changes its
 * meaning; anything else needs a new version, and a reader for the old one.
 */
export const FORMAT_VERSION = 1;

export interface TemplateData {
  readonly version: number;
  /** The bracket's `file:line:column`. */
  readonly place: string;
  /**
   * Source text alternating with references: `n` is slot n, and `~n` is name n.
   * Spaces and newlines are layout, which only `show` keeps; `~c` is the character c itself.
   */
  readonly text: readonly (string | number)[];
  readonly slots?: readonly SlotData[];
  /** Effect and shape bits. */
  readonly traits?: number;
  readonly precedence?: number;
  /** The outermost operator, when it is one that chains. */
  readonly operator?: string;
  /** The names that a plug could collide with; the assembler may change them. */
  readonly names?: readonly string[];
  /** The variables and labels that other templates refer to. */
  readonly binders?: readonly BinderData[];
  /** Names that no binder may take: globals, and anything spelled like a generated name. */
  readonly reserved?: readonly string[];
  /** How many variables it adds to the function that it lands in. */
  readonly locals?: number;
  /** The tree and dataflow summaries, which `staged-js/flow` decodes on first use. */
  readonly flow?: string;
  /**
   * For each piece of text, triples: how many of its characters come before, white space aside; and
   * the source's line and column there.
   */
  readonly origins?: readonly (readonly number[])[];
}

/** Slots are in source order, and a slot's index is its position. Trailing zeros are left out. */
export type SlotData = readonly [
  kind?: number,
  /** Which of the bracket's arguments fills the slot. */
  argument?: number,
  /** Context bits. */
  context?: number,
  /** The loosest precedence that needs no parentheses here. */
  precedence?: number,
  /** How much of the engine's stack the syntax around the slot uses; see `limits.ts`. */
  nesting?: number,
  /** A hole's operator, a persisted value's name, or the index of a variable's binder. */
  detail?: string | number,
  /** How many frames the template has added to the environment here. */
  level?: number,
  /** One more than the position of the site that declares temporaries for this slot. */
  site?: number,
  /** How many of the template's functions enclose the slot. */
  functions?: number,
];

export type BinderData = readonly [
  /** An index into `names`. */
  name: number,
  /** The positions of the first and last slot in its scope. */
  first: number,
  last: number,
  storage: number,
  /** The frame that holds a variable; for a label, the number of enclosing functions. */
  level: number,
  /** Its index in that frame. */
  index: number,
  /** One more than the position of the site that follows its initialization. */
  site: number,
];

// Slot kinds.
export const EXPRESSION = 0;
export const STATEMENTS = 1;
/** A persisted value. */
export const VALUE = 2;
/** A variable or label of another bracket; the argument is that bracket's code value. */
export const VARIABLE = 3;
/** Where hoisted values and temporaries can be declared. It has no argument until then. */
export const SITE = 4;
/** The end of the arrow body that a site turns into a block. Its argument follows the site's. */
export const SITE_END = 5;
/** Declares the name `this`, whose index is its `detail`, if the assembler has had to change it. */
export const THIS_ALIAS = 6;

// Storage of a binder in the closures form.
export const MUTABLE = 0;
export const CONSTANT = 1;
/** The variable stays native, and the frame holds an accessor for it. */
export const CELL = 2;
export const LABEL = 3;

// Effects. As traits they pass from plug to container; as context they say what a function allows.
export const AWAITS = 1;
export const YIELDS = 2;
export const RETURNS = 4;
export const CONTROL = 7;

// Shapes. As context, they are the shapes that a hole must hide behind `(0, …)`.
/** As a callee it would pass a receiver, or be a direct `eval`. */
export const RECEIVER = 8;
/** Under `typeof` it would not throw. */
export const GLOBAL = 16;
/** An anonymous function or class, which would take a name from its container. */
export const ANONYMOUS = 32;
export const REVEALING = 56;

// Other traits.
export const BLOCK = 64;
/** A block whose declarations need braces around them. */
export const DECLARES = 128;
/** A block that is one `if` statement. */
export const SINGLE_IF = 256;
/** At the start of a statement it would read as a block, a declaration or a directive. */
export const AMBIGUOUS_START = 512;
export const ASSIGNABLE = 1024;
/** Nothing but its only slot. */
export const TRIVIAL = 2048;
export const FUNCTION = 4096;

// Other context.
/** Inside one of the template's functions, so the effects stop here. */
export const BOUNDARY = 64;
/** The plug begins a statement or an arrow body. */
export const LEADING = 128;
/** The plug ends a pair of braces, so its declarations need none of their own. */
export const TAIL = 256;
/** Leading, or tail, if the template is. Two places to the left of those bits. */
export const INHERITS_LEADING = 512;
export const INHERITS_TAIL = 1024;
/** The plug adds no depth: a top-level statement, or the head of a chain of one operator. */
export const FLAT = 2048;
export const ELSE = 4096;
/** `escape.ref`. */
export const PLACE = 8192;
/** A computed key or member. The assembler writes the brackets, if it needs them. */
export const KEY = 16384;
export const MEMBER = 32768;
/** A spread of elements or of properties. The assembler writes the dots, if it needs them. */
export const ELEMENTS = 65536;
export const PROPERTIES = 131072;
/** A spread with more after it, which owns its comma because it may vanish. */
export const FOLLOWED = 262144;
/** It can be evaluated many times for one pass through its site, as a loop's test is. */
export const REPEATED = 524288;
/** A site at the start of an arrow function's expression body. */
export const CONCISE = 1048576;
/** A label that is the target of `continue`. */
export const CONTINUES = 2097152;
/** A place under `delete`, which a variable cannot fill. */
export const DELETED = 4194304;

// Precedence, loosest first. The binary operators lie between CONDITIONAL and UNARY.
export const SEQUENCE = 0;
export const ASSIGNMENT = 1;
export const CONDITIONAL = 2;
export const UNARY = 15;
export const UPDATE = 16;
/** Optional chains and numbers: tight, but not safe before a dot. */
export const CHAIN = 17;
export const CALL = 18;
export const PRIMARY = 19;

/**
 * The closures form of a template is a list of factories, indexed by the sum of these bits.
 *
 * A factory's parameters are: the signal of normal completion; whether the fragment lands in an
 * async generator; one input per slot; and a `break` and a `continue` signal per label.
 *
 * | Slot     | Input                                                                    |
 * | -------- | ------------------------------------------------------------------------ |
 * | hole     | a function of the environment; for a place, a pair: its object and key   |
 * | value    | the value                                                                |
 * | variable | a function from the environment to its frame; for a label, the signal    |
 * | site     | a function of the environment, or `undefined`                            |
 *
 * It returns a function of the environment. A block may return a list of them, to run in order,
 * and each gives a signal or the value that it returns. An environment is a frame: an array of the
 * enclosing frame and then variables.
 */
/** The functions are generators, because the fragment awaits or yields. */
export const SUSPENDING = 1;
/** The factory returns a pair of functions, for the object and the key. */
export const AS_PLACE = 2;

/** What a suspended fragment asks of the function that it lands in: `yield [request, value]`. */
export const AWAIT_REQUEST = 0;
export const YIELD_REQUEST = 1;
export const DELEGATE_REQUEST = 2;
