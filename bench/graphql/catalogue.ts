/** A schema of records and their tracks, with queries of it and data for them. */
import type * as GraphQL from "graphql";
import { times } from "../times.ts";

const TYPES = `
  enum Format { VINYL CD STREAM }
  type Track { number: Int! title: String! seconds: Float }
  type Album { id: ID! title: String year: Int format: Format tracks(limit: Int = 20): [Track!] }
  type Query { featured: Album albums: [Album] }`;

export const QUERIES: Record<string, string> = {
  flat: "{ featured { id title year format } }",
  nested: `
    { albums { ...Sleeve tracks(limit: 3) { number title seconds } } }
    fragment Sleeve on Album { id title year format }`,
};

/** A schema works only with the copy of graphql that has built it. */
export function schemaIn({ buildSchema }: typeof GraphQL): GraphQL.GraphQLSchema {
  const schema = buildSchema(TYPES);
  const { tracks } = (schema.getType("Album") as GraphQL.GraphQLObjectType).getFields();
  tracks!.resolve = (album: { tracks?: object[] }, { limit }) => album.tracks?.slice(0, limit);
  return schema;
}

const album = (at: number): object => ({
  id: at % 2 ? at : `A${at}`,
  title: `Opus ${at}`,
  year: at % 7 ? 1960 + at : null,
  format: ["VINYL", "CD", "STREAM"][at % 3],
  ...(at % 11 > 0 && {
    tracks: times(at % 5, (track) => ({
      number: track + 1,
      title: `Movement ${track + 1}`,
      seconds: 150.5 + at * track,
    })),
  }),
});

/** Root values, with lists of several lengths, nulls and missing fields. */
export const ROOTS: object[] = times(32, (at) => ({
  featured: at % 16 === 15 ? null : album(at),
  albums: times(at % 9, (index) => album(at + index)),
}));
