/** In two parts, or tools would take it for this file's own map. */
export const mapComment = (url: string): string => ["\n//# source", "MappingURL=", url].join("");

export const inlineMap = (map: object): string =>
  mapComment(`data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`);
