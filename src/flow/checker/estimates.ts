/**
 * The types that a value may have. Within a template they may depend on its ports: the values that
 * only the whole program gives, such as a plug's.
 *
 *     $(a) * $(b)   →   port 0 as a numeric, or port 1 as a numeric
 *
 * However long the code that computes a value, its estimate names each port at most once.
 */

export const Type = {
  /** Of a variable whose declaration has not run, so that reading it throws. */
  UNDECLARED: 1,
  /** Of a variable that was declared without a value. */
  UNASSIGNED: 2,
  UNDEFINED: 4,
  NULL: 8,
  BOOLEAN: 16,
  NUMBER: 32,
  STRING: 64,
  BIGINT: 128,
  /** Or a symbol. */
  OBJECT: 256,
} as const;

/** A sum of `Type`s. */
export type Types = number;

const TYPE_LIST = Object.values(Type);
export const VALUELESS: Types = Type.UNDECLARED | Type.UNASSIGNED;
export const NULLISH: Types = Type.UNDEFINED | Type.NULL;
export const ANY: Types = (2 * Type.OBJECT - 1) & ~VALUELESS;

/** What each `Type` becomes. */
export type Conversion = readonly Types[];

export const conversion = (convert: (type: Types) => Types): Conversion => TYPE_LIST.map(convert);

const IDENTITY = conversion((type) => type);

/** From what a variable holds to what reading it gives. */
export const READ = conversion((type) => (type === Type.UNASSIGNED ? Type.UNDEFINED : type & ANY));

function imageOf(types: Types, through: Conversion): Types {
  let image = 0;
  for (let bit = 0; types >> bit; bit++) if (types & (1 << bit)) image |= through[bit]!;
  return image;
}

interface Source {
  readonly port: number;
  readonly through: Conversion;
}

export interface Estimate {
  /** What it may be, whatever the ports are. */
  readonly types: Types;
  readonly sources: readonly Source[];
}

/** Past this many, a port is taken to be anything. That can lose a finding, but never make one. */
const MOST_SOURCES = 32;

const NO_SOURCES: Source[] = [];
const exact: Estimate[] = [];

export const exactly = (types: Types): Estimate =>
  (exact[types] ??= { types, sources: NO_SOURCES });

/** Of code that no path reaches. */
export const NOTHING = exactly(0);

export const ofPort = (port: number): Estimate => ({
  types: 0,
  sources: [{ port, through: IDENTITY }],
});

export const isWithin = ({ types, sources }: Estimate, allowed: Types): boolean =>
  !sources.length && !(types & ~allowed);

export function resolve({ types, sources }: Estimate, typesAt: (port: number) => Types): Types {
  for (const { port, through } of sources) types |= imageOf(typesAt(port), through);
  return types;
}

const widest = ({ through }: Source): Types => imageOf(ANY | VALUELESS, through);

/** Leaves out the sources that could add nothing. */
function simplified(types: Types, all: readonly Source[]): Estimate {
  if (all.length > MOST_SOURCES) types |= all.reduce((sum, each) => sum | widest(each), 0) & ANY;
  const sources = all.filter((source) => widest(source) & ~types);
  return sources.length ? { types, sources } : exactly(types);
}

export function convert({ types, sources }: Estimate, by: Conversion): Estimate {
  if (!sources.length) return exactly(imageOf(types, by));
  return simplified(
    imageOf(types, by),
    sources.map(({ port, through }) => ({ port, through: through.map((to) => imageOf(to, by)) })),
  );
}

/** Gives `a` itself if `b` adds nothing. */
export function join(a: Estimate, b: Estimate): Estimate {
  const types = a.types | b.types;
  if (!a.sources.length && !b.sources.length) return exactly(types);
  const sources = [...a.sources];
  let hasGrown = types !== a.types;
  for (const source of b.sources) {
    const at = sources.findIndex(({ port }) => port === source.port);
    const known = sources[at]?.through;
    if (source.through.every((to, bit) => !(to & ~types & ~(known?.[bit] ?? 0)))) continue;
    hasGrown = true;
    if (!known) sources.push(source);
    else sources[at] = { ...source, through: known.map((to, bit) => to | source.through[bit]!) };
  }
  return hasGrown ? simplified(types, sources) : a;
}

const BY_TYPEOF: Record<string, Types | undefined> = {
  undefined: Type.UNDEFINED,
  boolean: Type.BOOLEAN,
  number: Type.NUMBER,
  string: Type.STRING,
  bigint: Type.BIGINT,
};

export const typeOf = (value: unknown): Types =>
  value === null ? Type.NULL : (BY_TYPEOF[typeof value] ?? Type.OBJECT);
