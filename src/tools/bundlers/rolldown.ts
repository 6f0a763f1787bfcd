/** `staged-js/rolldown`, for Rolldown and tsdown. Rollup's plugin tells for itself which of them runs it. */
export { default } from "./rollup.ts";
