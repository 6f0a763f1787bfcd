/**
 * Turns JSON into a graph of `Schema`s. A document is read whole, so that all its `$id`s are known.
 * A `$ref` is resolved only if validation can reach it.
 */
import { isEqual, isObject, pointerStep, type JsonObject } from "../support/json.ts";
import { refuseEndlessLoops } from "./loops.ts";
import { META_SCHEMA } from "./meta-schema.ts";
import { malformed, readKeywords } from "./read-keywords.ts";
import { SchemaError, type Schema } from "./schema.ts";

export type Remotes = Readonly<Record<string, unknown>>;

/** A value in a document, with the base URL of the schema around it. */
interface Source {
  readonly value: unknown;
  readonly location: string;
  readonly base: string;
}

/** Stands in for the URL of a document that has none, so that relative references resolve. */
const DEFAULT_BASE = "schema:/";
/** Their new keywords would be ignored without a word, and bad data let through. */
const LATER_DRAFT = /^https?:\/\/json-schema\.org\/draft\/20\d\d-\d\d\//;

function resolveUrl(url: string, base: string, location: string): [url: string, fragment: string] {
  const hash = url.includes("#") ? url.indexOf("#") : url.length;
  try {
    return [
      hash ? new URL(url.slice(0, hash), base).href : base,
      decodeURIComponent(url.slice(hash + 1)),
    ];
  } catch {
    throw malformed(url, location, base === DEFAULT_BASE ? "a URL" : `a URL relative to ${base}`);
  }
}

const isAnchor = (fragment: string): boolean => fragment !== "" && !fragment.startsWith("/");

function idOf({ value, location, base }: Source): [url: string, fragment: string] | undefined {
  if (!isObject(value) || typeof value.$id !== "string") return undefined;
  // A `$ref` hides the `$id` beside it. The main document has no other URL, so it keeps that one.
  if (value.$ref !== undefined && location !== "#") return undefined;
  return resolveUrl(value.$id, base, `${location}/$id`);
}

function followPointer(start: Source, pointer: string): Source | undefined {
  let source = start;
  for (const step of pointer.split("/").slice(1)) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    const { value, location, base } = source;
    if (typeof value !== "object" || !value || !Object.hasOwn(value, key)) return undefined;
    source = {
      value: Reflect.get(value, key),
      location: location + pointerStep(key),
      base: idOf(source)?.[0] ?? base,
    };
  }
  return source;
}

/** Looks for an `$id` without reading the document, whose faults may be of no concern. */
function declares(document: Source, url: string): boolean {
  const sources = new Map([[document.value, document]]);
  for (const [value, source] of sources) {
    const base = idOf(source)?.[0] ?? source.base;
    if (base === url) return true;
    if (typeof value !== "object" || !value) continue;
    for (const [key, part] of Object.entries(value))
      sources.set(part, { value: part, base, location: source.location + pointerStep(key) });
  }
  return false;
}

export function load(document: unknown, remotes: Remotes = {}): Schema {
  const unopened = new Map<string, unknown>([[META_SCHEMA.$id.slice(0, -1), META_SCHEMA]]);
  for (const [url, remote] of Object.entries(remotes))
    unopened.set(resolveUrl(url, DEFAULT_BASE, "remotes")[0], remote);

  /** By `URL#anchor`, where the anchor may be empty. */
  const named = new Map<string, Source>();
  /** By base URL and object, so that objects may be shared and may even contain themselves. */
  const schemas = new Map<string, Map<unknown, Schema>>();
  const references = new Map<Schema, [reference: string, base: string]>();
  /** A queue rather than recursion, since a schema may nest deeper than the stack. */
  const unread: [object: JsonObject, base: string, schema: Schema][] = [];

  function register(name: string, source: Source): void {
    const other = named.get(name);
    if (!other) named.set(name, source);
    // Bundles repeat a document under its one `$id`; the first copy stands for all.
    else if (!isEqual(other.value, source.value))
      throw new SchemaError(`${source.location}/$id`, `${other.location} has the same $id`);
  }

  function schemaFor(source: Source): Schema {
    const { value, location } = source;
    if (typeof value !== "boolean" && !isObject(value))
      throw malformed(value, location, "a schema (an object, true or false)");
    const id = idOf(source);
    // An object with an `$id` is one schema wherever it stands.
    const scope = id ? "" : source.base;
    const known = schemas.get(scope) ?? new Map<unknown, Schema>();
    const shared = known.get(value);
    if (shared) {
      shared.isShared = true;
      return shared;
    }
    const schema = { location, keywords: {}, rejectsAll: !value, subschemas: [], isShared: false };
    if (typeof value === "boolean") return schema;
    schemas.set(scope, known.set(value, schema));
    const [base, fragment] = id ?? [source.base, ""];
    if (base !== source.base) register(`${base}#`, source);
    if (isAnchor(fragment)) register(`${base}#${fragment}`, source);
    unread.push([value, base, schema]);
    return schema;
  }

  function read(source: Source): Schema {
    const root = schemaFor(source);
    for (const [object, base, schema] of unread) {
      const { $schema, $ref } = object;
      if (typeof $schema === "string" && LATER_DRAFT.test($schema))
        throw malformed($schema, `${schema.location}/$schema`, "draft-07");
      if (typeof $ref === "string") references.set(schema, [$ref, base]);
      readKeywords(object, schema, (value, location) => schemaFor({ value, location, base }));
    }
    unread.length = 0;
    return root;
  }

  function open(url: string, value: unknown): Schema {
    const source = { value, location: url === DEFAULT_BASE ? "#" : `${url}#`, base: url };
    unopened.delete(url);
    named.set(`${url}#`, source);
    return read(source);
  }

  function findDocument(url: string): Source | undefined {
    const home = unopened.has(url)
      ? url
      : [...unopened].find(([base, value]) =>
          declares({ value, base, location: `${base}#` }, url),
        )?.[0];
    if (home) open(home, unopened.get(home));
    return named.get(`${url}#`);
  }

  function resolve(reference: string, base: string, location: string): Schema {
    const [url, fragment] = resolveUrl(reference, base, location);
    const start = named.get(`${url}#`) ?? findDocument(url);
    if (!start) {
      const missing = url.replace(DEFAULT_BASE, "");
      throw new SchemaError(location, `cannot resolve "${reference}"; add ${missing} to remotes`);
    }
    const target = isAnchor(fragment)
      ? named.get(`${idOf(start)?.[0] ?? url}#${fragment}`)
      : followPointer(start, fragment);
    if (!target) throw new SchemaError(location, `cannot resolve "${reference}"; nothing is there`);
    return read(target);
  }

  const root = open(DEFAULT_BASE, document);
  const reachable = new Set([root]);
  for (const schema of reachable) {
    const reference = references.get(schema);
    if (reference) {
      const target = resolve(...reference, `${schema.location}/$ref`);
      target.isShared = true;
      schema.keywords.$ref = target;
      schema.subschemas.push(["$ref", target]);
    }
    for (const [, subschema] of schema.subschemas) reachable.add(subschema);
  }
  refuseEndlessLoops(reachable);
  return root;
}
