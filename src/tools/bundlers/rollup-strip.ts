/** Strips marks under Rollup, Rolldown and Vite, before a chunk is minified and gets its hash. */
import type { Plugin, PluginContext, RenderedChunk } from "rollup";
import { ASK } from "../../tree/marked.ts";
import { entry } from "../../tree/memo.ts";
import { applyEdits, editsFor, neededMarks } from "./strip-bundle.ts";

function externalsIn(context: PluginContext): string[] {
  const imported = Array.from(context.getModuleIds(), (id) => context.getModuleInfo(id)).flatMap(
    (info) => (info ? [...info.importedIds, ...info.dynamicallyImportedIds] : []),
  );
  // Rolldown has no `isExternal`.
  return [...new Set(imported)].filter((id) => typeof context.getModuleInfo(id)?.code !== "string");
}

const textsOf = (chunks: Record<string, RenderedChunk>): string[] =>
  Object.values(chunks).flatMap(({ modules }) =>
    Object.values(modules).map(({ code }) => code ?? ""),
  );

export function strippingHooks(
  isLibrary?: (context: PluginContext) => boolean,
): Pick<Plugin, "renderChunk"> {
  /** All the chunks of one output are given the same object. */
  const needed = new WeakMap<object, ReturnType<typeof neededMarks>>();
  return {
    renderChunk(code, _chunk, { sourcemap }, { chunks }) {
      if (!code.includes(ASK) || isLibrary?.(this)) return null;
      const names = entry(needed, chunks, () =>
        neededMarks(textsOf(chunks), () => externalsIn(this)),
      );
      const edits = names ? editsFor(code, names) : [];
      if (!edits.length) return null;
      const text = applyEdits(code, edits);
      return {
        code: text.toString(),
        map: sourcemap ? text.generateMap({ hires: "boundary" }) : null,
      };
    },
  };
}
