import { type DragEvent, useState } from 'react';

/** Opens the system's dialog. If it is cancelled, nothing happens. */
export function chooseFiles(
  accept: string,
  multiple: boolean,
  onFiles: (files: File[]) => void,
): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  input.onchange = () => onFiles([...(input.files ?? [])]);
  input.click();
}

interface DropProps {
  'data-dropping': true | undefined;
  onDragOver(event: DragEvent): void;
  onDragLeave(): void;
  onDrop(event: DragEvent): void;
}

/** Props that let files be dropped on an element. Null takes none. */
export function useFileDrop(onFiles: ((files: File[]) => void) | null): DropProps {
  const [over, setOver] = useState(false);
  const claims = (event: DragEvent): boolean => {
    if (!onFiles || event.defaultPrevented || !event.dataTransfer.types.includes('Files'))
      return false;
    event.preventDefault();
    return true;
  };
  return {
    'data-dropping': over || undefined,
    onDragOver: (event) => setOver(claims(event)),
    onDragLeave: () => setOver(false),
    onDrop(event) {
      setOver(false);
      if (claims(event)) onFiles?.([...event.dataTransfer.files]);
    },
  };
}
