/**
 * What only the bundler can load: an image, a style sheet, a component. A generator gets a stand-in for
 * each export, which it can pass around and name in a bracket. The residual code imports the real one.
 */
export interface AssetPart {
  /** The module's path, with its query. */
  readonly id: string;
  readonly imported: string;
  readonly path: readonly string[];
}

const parts = new WeakMap<object, AssetPart>();

export const assetPartOf = (value: unknown): AssetPart | undefined => parts.get(value as object);

function standIn(part: AssetPart, memberOf?: (key: string) => AssetPart): object {
  const members = new Map<string, object>();
  const refuse = (): never => {
    throw new Error(
      `The value of ${part.id} comes from the bundler, so a generator can only name it in a bracket. To get its contents, read it with node:fs.`,
    );
  };
  const proxy = new Proxy(
    {},
    {
      get(_, key) {
        if (key === Symbol.toPrimitive || key === "toJSON") return refuse;
        if (typeof key === "symbol" || key === "then") return undefined;
        if (!memberOf) return refuse();
        if (key === "__esModule") return true;
        if (!members.has(key)) members.set(key, exportOrClass(memberOf(key)));
        return members.get(key);
      },
      has: refuse,
      ownKeys: refuse,
      set: refuse,
    },
  );
  parts.set(proxy, part);
  return proxy;
}

/** The default export of a CSS module has a member for each class. */
function exportOrClass(part: AssetPart): object {
  const hasClasses =
    /\.module\.\w+$/.test(part.id) && part.imported === "default" && !part.path.length;
  return standIn(part, hasClasses ? (key) => ({ ...part, path: [key] }) : undefined);
}

export const assetExports = (id: string): object =>
  standIn({ id, imported: "*", path: [] }, (imported) => ({ id, imported, path: [] }));
