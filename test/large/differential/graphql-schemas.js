// Random GraphQL schemas. A field has one type wherever it is, so that any two selections can be merged.

export const LEAF_TYPES = ["Int", "Float", "String", "Boolean", "ID", "Colour"];

/** For each type of argument, some literals. */
export const LITERALS = {
  Int: ["1", "2"],
  String: ['"x"', '""'],
  Colour: ["RED", "BLUE"],
  "[Int!]": ["[1, 2]", "3"],
  Range: ["{ from: 1 }", "{ from: 2, to: 3 }"],
};

const OBJECTS = ["A", "B", "C"];
const COMPOSITES = [...OBJECTS, "Node", "Either"];
const WRAPPINGS = ["T", "T", "T", "T!", "T!", "[T]", "[T!]", "[T!]!", "[[T]!]"];

function printField({ name, type, parameters }) {
  const list = parameters.map(({ name, type, preset }) => `${name}: ${type}${preset}`).join(", ");
  return `${name}${list && `(${list})`}: ${type}`;
}

/** `types` gives each composite type's `fields`, and the object types that are its `members`. */
export function randomSchema({ chance, pick, several }) {
  let count = 0;
  function parameter(at) {
    const type = pick(Object.keys(LITERALS));
    const preset = chance(0.6) ? `${pick(["", "!"])} = ${pick(LITERALS[type])}` : "";
    return { name: `p${at}`, type, preset };
  }
  const fields = (least, most, names) =>
    several(least, most, () => {
      const named = pick(names);
      const parameters = chance(0.35) ? several(1, 2, parameter) : [];
      return { name: `f${count++}`, named, type: pick(WRAPPINGS).replace("T", named), parameters };
    });

  const shared = [...fields(1, 2, LEAF_TYPES), ...fields(0, 1, COMPOSITES)];
  const types = {
    Node: { fields: shared, members: ["A", "B"] },
    Either: { fields: [], members: [pick(["A", "B"]), "C"] },
  };
  const lines = [
    "enum Colour { RED GREEN BLUE }",
    "input Range { from: Int! to: Int = 9 }",
    `interface Node { ${shared.map(printField).join(" ")} }`,
    `union Either = ${types.Either.members.join(" | ")}`,
  ];
  for (const name of [...OBJECTS, "Query", "Mutation"]) {
    const isNode = types.Node.members.includes(name);
    const own = OBJECTS.includes(name)
      ? [...fields(2, 3, LEAF_TYPES), ...fields(1, 1, COMPOSITES)]
      : [...fields(1, 1, LEAF_TYPES), ...fields(3, 4, COMPOSITES)];
    types[name] = { fields: isNode ? [...shared, ...own] : own, members: [name] };
    const body = types[name].fields.map(printField).join(" ");
    lines.push(`type ${name}${isNode ? " implements Node" : ""} { ${body} }`);
  }
  return { text: lines.join("\n"), types };
}
