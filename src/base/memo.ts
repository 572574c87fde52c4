/** Wraps a function so that it runs once for each key. What it threw for a key is thrown again. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, { value: Value } | { error: unknown }>();
  return (key) => {
    let entry = known.get(key);
    if (!entry) {
      try {
        entry = { value: compute(key) };
      } catch (error) {
        entry = { error };
      }
      known.set(key, entry);
    }
    if ("error" in entry) throw entry.error;
    return entry.value;
  };
}
