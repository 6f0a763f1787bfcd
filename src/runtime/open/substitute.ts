/**
 * Replaces fragments inside a tree. Open fragments and declarations are built once around
 * placeholders, and each splice substitutes its own, so the back ends never meet either.
 */
import { findDependencies, plugsOf, type Definition } from "../floating/dependencies.ts";
import { SlotKind, Trait } from "../format.ts";
import { CodeValue } from "../fragment.ts";
import type { Fragment } from "../model.ts";
import { fill } from "../quote.ts";

/**
 * `results` starts with the placeholders and what they become. The variables of `owner` pass to
 * `heir`, if there is one. Whatever holds neither is shared with the original.
 */
export function substitute(
  root: Fragment,
  results: Map<Fragment, Fragment>,
  owner: Fragment,
  heir = owner,
): Fragment {
  const dependencies = root.traits & Trait.HOISTS ? findDependencies(root) : undefined;
  const definitions = new Map<Definition, Definition>();
  const pending = [root];

  /** A hoisted value that depends on the variables is another value for each splice. */
  function copyUse(use: Fragment): Fragment {
    const definition = use.args[0] as Definition;
    if (!dependencies!.get(definition)!.free.has(owner)) return use;
    if (!definitions.has(definition)) definitions.set(definition, { ...definition });
    return Object.assign(new CodeValue(use.template, [definitions.get(definition)]), {
      traits: use.traits,
    });
  }

  function copy(fragment: Fragment): Fragment {
    const { template, identity } = fragment;
    if (template.kind === "floating") return copyUse(fragment);
    const args = template.each
      ? plugsOf(fragment).map((plug) => results.get(plug))
      : [...fragment.args];
    for (const { kind, argument } of template.each ? [] : template.slots) {
      if (kind < SlotKind.VALUE) args[argument] = results.get(fragment.args[argument] as Fragment);
      else if (kind === SlotKind.VARIABLE && args[argument] === owner) args[argument] = heir;
    }
    if (args.every((argument, index) => Object.is(argument, fragment.args[index]))) return fragment;
    return fill(
      Object.assign(new CodeValue(template, args), {
        identity: identity === owner ? heir : identity,
      }),
      args,
    );
  }

  function drain(): void {
    for (let fragment; (fragment = pending.at(-1));) {
      const { length } = pending;
      if (!results.has(fragment))
        for (const plug of plugsOf(fragment)) if (!results.has(plug)) pending.push(plug);
      if (pending.length > length) continue;
      if (!results.has(fragment)) results.set(fragment, copy(fragment));
      pending.pop();
    }
  }

  drain();
  for (const [original, definition] of definitions) {
    pending.push(original.code!);
    drain();
    definition.code = results.get(original.code!);
  }
  return results.get(root)!;
}
