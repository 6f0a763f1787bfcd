/** Whether it is an import, an export or one of their specifiers with the word `type`. */
export const hasTypeKind = (node: object): boolean =>
  ("importKind" in node && node.importKind === "type") ||
  ("exportKind" in node && node.exportKind === "type");
