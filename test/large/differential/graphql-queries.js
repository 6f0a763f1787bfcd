// Random valid operations on a random schema.
import { LITERALS } from "./graphql-schemas.js";

/** `selected` is the tree of the fields that it may read, each as `{ field, selected }`. */
export function randomQuery({ chance, pick, several }, types) {
  const variables = [];
  const fragments = [];
  let aliases = 0;

  function variable(type, literals) {
    const known = variables.find((variable) => variable.type === type);
    if (known && chance(0.5)) return `$${known.name}`;
    const preset = chance(0.4) ? pick(literals) : undefined;
    variables.push({ name: `v${variables.length}`, type, preset });
    return `$${variables.at(-1).name}`;
  }

  function directive() {
    if (chance(0.8)) return "";
    const literals = ["true", "false"];
    const test = chance(0.7) ? variable("Boolean!", literals) : pick(literals);
    return ` @${pick(["skip", "include"])}(if: ${test})`;
  }

  function selectField(field, depth) {
    const args = field.parameters
      .filter(() => chance(0.6))
      .map(
        ({ name, type }) =>
          `${name}: ${chance(0.5) ? variable(type, LITERALS[type]) : pick(LITERALS[type])}`,
      )
      .join(", ");
    // Two selections under one name must have the same arguments.
    const alias = args || chance(0.2) ? `x${aliases++}: ` : "";
    const head = `${alias}${field.name}${args && `(${args})`}${directive()}`;
    const inner = types[field.named] && selectionSet(field.named, depth - 1);
    return {
      text: inner ? `${head} ${inner.text}` : head,
      selected: [{ field, selected: inner?.selected }],
    };
  }

  function selectFragment(parent, depth) {
    const overlaps = (name) =>
      types[name].members.some((member) => types[parent].members.includes(member));
    const known = fragments.find(({ on }) => overlaps(on));
    if (known && chance(0.4)) return { ...known, text: `...${known.name}${directive()}` };
    const on = pick(chance(0.7) ? types[parent].members : Object.keys(types).filter(overlaps));
    const { text, selected } = selectionSet(on, depth, { isInFragment: true });
    if (chance(0.5)) {
      const condition = on === parent && chance(0.5) ? "" : ` on ${on}`;
      return { text: `...${condition}${directive()} ${text}`, selected };
    }
    const name = `F${fragments.length}`;
    fragments.push({ name, on, selected, text: `fragment ${name} on ${on} ${text}` });
    return { text: `...${name}${directive()}`, selected };
  }

  function selectionSet(parent, depth, { isInFragment = false, least = 1 } = {}) {
    const fields = types[parent].fields.filter(({ named }) => depth > 0 || !types[named]);
    const isAbstract = types[parent].members.length > 1;
    const selections = several(least, isInFragment ? 2 : 3, () => {
      if (chance(isInFragment ? 0.08 : isAbstract ? 0.6 : 0.2) || (!fields.length && !isInFragment))
        return selectFragment(parent, depth);
      if (!fields.length || chance(0.1)) return { text: "__typename", selected: [] };
      return selectField(pick(fields), depth);
    });
    return {
      text: `{ ${selections.map(({ text }) => text).join(" ")} }`,
      selected: selections.flatMap(({ selected }) => selected),
    };
  }

  const root = chance(0.3) ? "Mutation" : "Query";
  const { text, selected } = selectionSet(root, 2, { least: 2 });
  const list = variables
    .map(({ name, type, preset }) => `$${name}: ${type}${preset ? ` = ${preset}` : ""}`)
    .join(", ");
  const operation = `${root.toLowerCase()} Main${list && `(${list})`} ${text}`;
  return {
    text: [operation, ...fragments.map(({ text }) => text)].join("\n"),
    root,
    selected,
    variables,
  };
}
