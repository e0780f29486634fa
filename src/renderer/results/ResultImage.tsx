import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ResultRow, StoredResult } from '../../shared/contract/results.ts';
import { Pending } from '../components/Placeholder.tsx';
import { Thumbnail } from '../components/Thumbnail.tsx';
import { useWatch } from '../connection/watch.ts';
import { drawOverlay } from '../viewer/overlay.ts';

export function ResultThumbnail({ result: { id, hasImage } }: { result: ResultRow }): ReactNode {
  return <Thumbnail jpeg={useWatch('results.thumbnail', hasImage ? { id } : null).value} />;
}

interface Props {
  png: Blob | undefined;
  error: Error | undefined;
  shapes: StoredResult['shapes'];
  /** One pixel of the image for each of the screen. Otherwise all of it is shown. */
  enlarged: boolean;
}

/** A canvas cannot be much larger. */
const MOST_SIDE = 8192;

export function ResultImage({ png, error, shapes, enlarged }: Props): ReactNode {
  const { t } = useTranslation();
  const [image, setImage] = useState<ImageBitmap>();
  const [failure, setFailure] = useState<Error>();
  const [canvas, setCanvas] = useState<HTMLCanvasElement | null>(null);
  useEffect(() => {
    const decoding = png && createImageBitmap(png);
    decoding?.then(setImage, setFailure);
    return () => {
      setImage(undefined);
      decoding?.then(
        (bitmap) => bitmap.close(),
        () => undefined,
      );
    };
  }, [png]);

  useEffect(() => {
    const [context, well] = [canvas?.getContext('2d'), canvas?.parentElement];
    if (!image?.width || !canvas || !context || !well) return;
    const scale = enlarged
      ? Math.min(devicePixelRatio, MOST_SIDE / Math.max(image.width, image.height))
      : devicePixelRatio *
        Math.min(well.offsetWidth / image.width, well.offsetHeight / image.height);
    canvas.width = image.width * scale;
    canvas.height = image.height * scale;
    canvas.style.width = `${canvas.width / devicePixelRatio}px`;
    context.imageSmoothingQuality = 'high';
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    drawOverlay(context, shapes, { origin: { x: 0, y: 0 }, scale });
    well.scrollTo(
      (well.scrollWidth - well.clientWidth) / 2,
      (well.scrollHeight - well.clientHeight) / 2,
    );
  }, [canvas, image, shapes, enlarged]);

  return (
    <div className="result-image" data-theme="dark" tabIndex={enlarged ? 0 : undefined}>
      {image ? (
        <canvas ref={setCanvas} role="img" aria-label={t('results.image')} />
      ) : (
        <Pending error={error ?? failure} />
      )}
    </div>
  );
}
