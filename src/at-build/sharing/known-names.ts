/** The standard and customary names whose effect on an object is known. Any other may do anything. */

const oneOf = (names: string): RegExp => new RegExp(`^(${names.trim().split(/\s+/).join("|")})$`);

/** Methods, by what they give. */
export const Gives = {
  PRIMITIVE: oneOf(`includes indexOf lastIndexOf has join some every findIndex findLastIndex forEach
    push unshift delete clear test hasOwnProperty isPrototypeOf propertyIsEnumerable
    is(Subset|Superset)Of isDisjointFrom to(Locale)?(Date|Time|ISO|UTC)?String toJSON toFixed
    toPrecision to(Locale)?(Upper|Lower)Case trim(Start|End)? pad(Start|End) (starts|ends)With
    char(Code)?At codePointAt substr(ing)? repeat replace(All)? search normalize localeCompare
    get(UTC)?(Time|FullYear|Month|Date|Day|Hours|Minutes|Seconds)`),
  ITEM: oneOf("at get find findLast pop shift deref"),
  RECEIVER: oneOf("sort reverse fill copyWithin set add subarray valueOf"),
  COPY: oneOf("slice filter splice with toSorted toReversed toSpliced split match exec toArray"),
  FLAT_COPY: oneOf("concat flat union intersection difference symmetricDifference"),
  ITERATOR: oneOf("keys values entries matchAll take drop"),
  /** Each of these has a rule of its own. */
  OTHER: oneOf("map flatMap reduce reduceRight next return throw then catch finally"),
};

export const CHANGES_RECEIVER = oneOf(`push pop shift unshift splice sort reverse fill copyWithin
  set add delete clear next return throw`);
export const STORES_ARGUMENTS = oneOf("push unshift splice fill set add with toSpliced next");
export const CALLS_BACK = oneOf(`forEach map flatMap filter some every find findLast findIndex
  findLastIndex sort toSorted`);
export const USES_PATTERN = oneOf("replace replaceAll match");

/** Methods of loggers, streams, servers and assertions, which only read their arguments. */
export const OUTPUT_METHOD = oneOf(`log info warn error debug trace write end send json listen
  postMessage (append|prepend)Child setAttribute setItem to(Be|Equal|StrictEqual|Match|Contain|Have|Throw)\\w*`);

/** Methods that the language calls unasked. */
export const HOOK = oneOf("toString valueOf toJSON next return then");

/** Global functions that only read their arguments, and give a primitive. */
export const READS_ONLY =
  oneOf(`(console|Math|Number|String|Symbol|BigInt|Date)\\.\\w+ String Number
  Boolean BigInt Symbol parse(Int|Float) is(NaN|Finite) (en|de)codeURI(Component)? atob btoa alert
  JSON\\.stringify Array\\.isArray ArrayBuffer\\.isView Reflect\\.has process\\.[\\w.]+
  Object\\.(is|hasOwn|isFrozen|isSealed|isExtensible) (local|session)Storage\\.\\w+
  Object\\.prototype\\.(hasOwnProperty|toString)\\.call`);

/** Those that only read their arguments, and give an object that shares nothing with them. */
export const MAKES_NEW = oneOf(`JSON\\.parse structuredClone fetch Date URL URLSearchParams Response
  Request Headers Blob Intl\\.\\w+ Text(En|De)coder \\w*Error ArrayBuffer Buffer\\.(alloc|concat)
  Object\\.(keys|getOwnPropertyNames|getOwnPropertySymbols) Reflect\\.ownKeys`);

/** Assertions and test runners, whether they are global or imported. */
export const TESTS = oneOf("(expect|assert|describe|it|test|(before|after)(Each|All))(\\.\\w+)*");

/** The functions of Node's own modules that change an argument. The rest only read. */
export const NODE_CHANGES_ARGUMENT = oneOf(`read readSync readv readvSync randomFill randomFillSync
  getRandomValues inherits runIn\\w+ createContext`);

export const NODE_GIVES_TEXT = oneOf("join relative (base|dir|ext)name fileURLToPath");

/** What a module can add a global to, with the dot that leads to its name. */
export const GLOBAL_OWNER = oneOf(`globalThis global window self process\\.env Math JSON Reflect
  Object Array String Number Symbol Promise [A-Z]\\w*\\.prototype`);
