/** Wraps a function so that it runs once for each key. What it threw for a key is thrown again. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, { readonly value: Value }>();
  let errors: Map<Key, unknown> | undefined;
  return (key) => {
    const entry = known.get(key);
    if (entry) return entry.value;
    if (errors?.has(key)) throw errors.get(key);
    try {
      const value = compute(key);
      known.set(key, { value });
      return value;
    } catch (error) {
      (errors ??= new Map()).set(key, error);
      throw error;
    }
  };
}

/** Like `memoize`, but a result is kept only for as long as its key is, and errors are not kept. */
export function memoizeWeakly<Key extends object, Value extends object>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (!value) known.set(key, (value = compute(key)));
    return value;
  };
}
