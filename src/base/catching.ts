/** Runs an action, and returns an error of the given class in place of throwing it. */
export function catching<Failure extends Error, Value>(
  failure: new (...args: never[]) => Failure,
  action: () => Value,
): Value | Failure {
  try {
    return action();
  } catch (error) {
    if (error instanceof failure) return error;
    throw error;
  }
}
