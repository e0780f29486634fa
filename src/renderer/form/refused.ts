import { useEffect, useId } from 'react';
import { create } from 'zustand';

/** The title of each field on the screen that holds a refused value, by an id of the field's own. */
const useRefused = create<{ titles: Record<string, string> }>(() => ({ titles: {} }));

/** Lists a field as refused for as long as it is, and is shown. */
export function useRefusedMark(title: string, refused: boolean): void {
  const id = useId();
  useEffect(() => {
    if (!refused) return;
    useRefused.setState(({ titles }) => ({ titles: { ...titles, [id]: title } }));
    return () => {
      useRefused.setState(({ titles: { [id]: _, ...others } }) => ({ titles: others }));
    };
  }, [id, title, refused]);
}

/** The titles of the fields that show a value which the recipe does not hold, as it was refused. */
export function refusedFields(): string[] {
  return Object.values(useRefused.getState().titles);
}
