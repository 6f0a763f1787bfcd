/**
 * Spliced members without eval. Each list is compiled to two native classes, one for the instance
 * members and one for the static ones, which give their methods and fields to the real class.
 */

type Constructor = new (target: object) => object;
type Donors = readonly (readonly [instance: Constructor, statics: Constructor])[];
type Members = [key: PropertyKey, descriptor: PropertyDescriptor][];

/** A subclass defines its fields on the object that it is given. A lowered one cannot extend a `class`. */
export const Donor = function (target: object) {
  return target;
} as unknown as Constructor;

/** Converts a computed key now, as the class that it is taken out of would. */
export const toKey = (key: PropertyKey): PropertyKey => Reflect.ownKeys({ [key]: 0 })[0]!;

const waiting = /*#__PURE__*/ new Map<PropertyKey, Donors>();

/**
 * The donors' computed keys come before the class's own, and only a key runs that early. So the donors
 * are made in the key of a static method, which `addMembers` finds and removes.
 */
export function announceMembers(donors: Donors): symbol {
  const key = Symbol();
  waiting.set(key, donors);
  return key;
}

function takeAnnounced(target: object): Donors {
  const key = Object.getOwnPropertySymbols(target).find((symbol) => waiting.has(symbol))!;
  const donors = waiting.get(key)!;
  waiting.delete(key);
  Reflect.deleteProperty(target, key);
  return donors;
}

/** The methods and accessors. What the engine gives a class, such as its `name`, is read-only or fixed. */
function membersOf(owner: object): Members {
  const members: Members = [];
  for (const key of Reflect.ownKeys(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key)!;
    if (!descriptor.configurable || descriptor.writable === false) continue;
    // A getter must not remove the setter that an earlier member gave the key.
    if (!descriptor.get) delete descriptor.get;
    if (!descriptor.set) delete descriptor.set;
    if (!isConstructorOf(owner, descriptor.value)) members.push([key, descriptor]);
  }
  return members;
}

const isConstructorOf = (owner: object, value: unknown): boolean =>
  typeof value === "function" && value.prototype === owner;

/** The target's own members are written after the spliced ones, so they are listed last, and win. */
function addMethods(target: object, donors: Constructor[]): void {
  const own = membersOf(target);
  for (const [key] of own) {
    const isEngineKey = typeof target === "function" && (key === "name" || key === "length");
    if (!isEngineKey) Reflect.deleteProperty(target, key);
  }
  const given = donors.flatMap(({ prototype }) => membersOf(prototype));
  for (const [key, descriptor] of given.concat(own)) Object.defineProperty(target, key, descriptor);
}

/** Adds all but the instance fields, and gives the function that adds those. */
export function addMembers(
  target: { prototype: object },
  donors = takeAnnounced(target),
): (instance: object) => void {
  addMethods(
    target.prototype,
    donors.map(([instance]) => instance),
  );
  addMethods(
    target,
    donors.map(([, statics]) => statics),
  );
  for (const [, statics] of donors) new statics(target);
  return (instance) => {
    for (const [fields] of donors) new fields(instance);
  };
}
