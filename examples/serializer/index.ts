export { array, boolean, date, lazy, nullable, number, optional, string } from "./descriptors.ts";
export { serializer, type Type } from "./descriptors.ts";
export { instance, object, type Fields } from "./objects.ts";
export { schemaless } from "./schemaless.ts";
