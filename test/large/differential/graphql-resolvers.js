// Resolvers for random schemas. Each logs its call, and the data alone decides how it ends.
"use specialize";
import { log } from "./observe.js";

/** A resolver fails where the data has this. */
export const FAILING = "failing";

export const FAILURES = {
  throws(name) {
    throw new RangeError(`${name} has failed`);
  },
  throwsText(name) {
    throw name;
  },
  throwsExtensions(name) {
    throw Object.assign(new Error(name), { extensions: { code: 7 } });
  },
  givesError: (name) => new Error(`${name} is an error`),
  givesWrongType: () => ({ wrong: [1] }),
};

/** Each turns a function into one that gives its result in some way. If that is later, a throw rejects. */
export const DELIVERIES = {
  plain: (compute) => compute,
  async:
    (compute) =>
    async (...args) =>
      compute(...args),
  slow:
    (compute) =>
    async (...args) => {
      await undefined;
      const value = await compute(...args);
      log("resumed");
      return value;
    },
  promise:
    (compute) =>
    (...args) =>
      new Promise((resolve) => resolve(compute(...args))),
  thenable:
    (compute) =>
    (...args) => ({
      then(onValue, onError) {
        log("then");
        return new Promise((resolve) => resolve(compute(...args))).then(onValue, onError);
      },
    }),
  items:
    (compute) =>
    (...args) => {
      const value = compute(...args);
      return Array.isArray(value) ? value.map(promiseItem) : value;
    },
};

/** Some items reject, and some are no promise. */
function promiseItem(item, at) {
  if (item === undefined || item === true) return Promise.reject(new Error(`item ${at}`));
  return at % 2 ? item : Promise.resolve(item);
}

const pathOf = (path) => (path ? `${pathOf(path.prev)}/${path.key}` : "");

export const fieldResolver = (failure) => (source, args, context, info) => {
  log("resolver", pathOf(info.path), info.parentType.name, args, context);
  const value = source[info.fieldName];
  if (value === FAILING) return FAILURES[failure](info.fieldName);
  return typeof value === "function" ? value(args, context, info) : value;
};

/** A function in the data, which the default resolver calls. */
export const methodOf = (value, delivery) =>
  DELIVERIES[delivery]((args, context, info) => {
    log("method", pathOf(info.path), args, context);
    return value === FAILING ? FAILURES.throws(info.fieldName) : value;
  });

export function resolveType(value, _context, info) {
  log("resolveType", pathOf(info.path));
  return value.__typename;
}

export const isTypeOf = (name) => (value, _context, info) => {
  log("isTypeOf", name, pathOf(info.path));
  return value.__typename === name;
};
