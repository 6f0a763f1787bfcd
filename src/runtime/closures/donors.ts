/**
 * Spliced members without eval. Each list is compiled to two native classes, one for the instance
 * members and one for the static ones, which give their methods and fields to the real class.
 */

/** A subclass defines its fields on the object that it is given. */
export class Donor {
  constructor(target: object) {
    return target;
  }
}

type Donors = readonly (readonly [instance: typeof Donor, statics: typeof Donor])[];

/** The target's own members are written after the spliced ones, so they win. */
function addMethods(target: object, donor: typeof Donor): void {
  for (const key of Reflect.ownKeys(donor.prototype)) {
    if (key === "constructor") continue;
    const given = Object.getOwnPropertyDescriptor(donor.prototype, key)!;
    const own = Object.getOwnPropertyDescriptor(target, key);
    // A class's own `name` and `length` are the engine's, and any member replaces them.
    if (own && "value" in own ? !own.writable : !own) Object.defineProperty(target, key, given);
    else if ("get" in own! && "get" in given)
      Object.defineProperty(target, key, { get: own.get ?? given.get, set: own.set ?? given.set });
  }
}

/** Adds all but the instance fields, and gives the function that adds those. */
export function addMembers(
  target: { prototype: object },
  donors: Donors,
): (instance: object) => void {
  for (const [instance, statics] of [...donors].reverse()) {
    addMethods(target.prototype, instance);
    addMethods(target, statics);
  }
  for (const [, statics] of donors) new statics(target);
  return (instance) => {
    for (const [fields] of donors) new fields(instance);
  };
}
