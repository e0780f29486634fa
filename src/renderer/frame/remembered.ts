import { useState } from 'react';

const memory = new Map<string, unknown>();

/**
 * State that outlasts a look at another screen, until the page is closed. `name` must not change
 * while the component lives. Without one, nothing is remembered.
 */
export function useRemembered<Value>(
  name: string | undefined,
  initial: Value,
): [Value, (value: Value) => void] {
  const [value, setValue] = useState(
    name !== undefined && memory.has(name) ? (memory.get(name) as Value) : initial,
  );
  const remember = (next: Value): void => {
    if (name !== undefined) memory.set(name, next);
    setValue(next);
  };
  return [value, remember];
}
