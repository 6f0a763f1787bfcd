/** What the `build-time` suite shares with the process that runs one round of it. */

export const FILES = 200;
export const FIELDS = 20;

export const TITLES = {
  baseline: "`run`: nothing is generated",
  first: "`run.atBuild`: first build",
  again: "`run.atBuild`: all files again",
  edited: "`run.atBuild`: after editing the generator",
};

/** The nanoseconds that each build took. */
export type Round = Record<keyof typeof TITLES, number>;
