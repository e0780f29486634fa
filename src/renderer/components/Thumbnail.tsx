import { ImageOff } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { bytesOf } from '../connection/transfers.ts';

/** A small JPEG that came from the station, or the room for one. */
export function Thumbnail({ jpeg }: { jpeg: Uint8Array | string | null | undefined }): ReactNode {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!jpeg) return;
    const made = URL.createObjectURL(new Blob([bytesOf(jpeg)], { type: 'image/jpeg' }));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [jpeg]);
  return (
    <span className="thumbnail">
      {jpeg && url ? <img src={url} alt="" draggable={false} /> : <ImageOff />}
    </span>
  );
}
