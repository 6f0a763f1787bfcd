/** Arithmetic on the times of a contender. */

/** One value for each round, in the order of the rounds, so that two contenders' can be paired. */
export type Samples = readonly number[];

/** The value with this share of the others below it, interpolated between two neighbours. */
export function quantile(values: readonly number[], share: number): number {
  if (!values.length) throw new RangeError("There are no samples");
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
  return below + (above - below) * (place % 1);
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** How far the farther quartile is from the median, as a share of the median. */
export function spread(samples: Samples): number {
  const middle = median(samples);
  return Math.max(middle - quantile(samples, 0.25), quantile(samples, 0.75) - middle) / middle;
}

function byRound(series: readonly Samples[], combine: (round: number[]) => number): Samples {
  const first = series[0]!;
  if (series.some(({ length }) => length !== first.length))
    throw new RangeError("The samples differ in their number of rounds");
  return first.map((_, round) => combine(series.map((samples) => samples[round]!)));
}

/** Divides within each round, so that a slow spell of the machine cancels out. */
export const quotients = (dividends: Samples, divisors: Samples): Samples =>
  byRound([dividends, divisors], ([dividend, divisor]) => dividend! / divisor!);

/** For each round, the geometric mean over several workloads. */
export const meanByRound = (workloads: readonly Samples[]): Samples =>
  byRound(workloads, geometricMean);
