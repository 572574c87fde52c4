// Property tests are seeded, and short enough for every commit. `EFFORT=10 npm test` makes ten times as many runs, and
// `SEED=2` picks other inputs.

/** The parameters of `fc.assert` for some number of runs. */
export function runs(count) {
  const { EFFORT = 1, SEED = 1 } = process.env;
  return { seed: Number(SEED), numRuns: Math.ceil(count * Number(EFFORT)) };
}
