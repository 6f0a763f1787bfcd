/** The thread serves other files next, so what a job stores in a standard object is undone. */

const STANDARD =
  "Object Function Array String Number Boolean Symbol BigInt RegExp Date Map Set Promise Error Math JSON Reflect console";

const standardValues = (): { prototype?: object }[] =>
  STANDARD.split(" ").map((name) => Reflect.get(globalThis, name));

export const standardPrototypes = (): object[] =>
  standardValues().flatMap(({ prototype }) => (prototype ? [prototype] : []));

/** Gives the function that undoes it. */
export function saveGlobals(): () => void {
  const owners: object[] = [globalThis, ...standardValues(), ...standardPrototypes()];
  const saved = owners.map((owner) => [owner, Object.getOwnPropertyDescriptors(owner)] as const);
  return () => {
    for (const [owner, properties] of saved) {
      for (const key of Reflect.ownKeys(owner))
        if (!Object.hasOwn(properties, key)) Reflect.deleteProperty(owner, key);
      for (const key of Reflect.ownKeys(properties))
        Reflect.defineProperty(owner, key, properties[key as string]!);
    }
  };
}
